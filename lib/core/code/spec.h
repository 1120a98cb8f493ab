/* Code names as users type them: "NAME:K,key=value,...". */
#ifndef JSCC_CODE_SPEC_H
#define JSCC_CODE_SPEC_H

#include <jscc/error.h>
#include <stdbool.h>
#include <stddef.h>

enum {
    JSCC_SPEC_MAX_OPTIONS = 16
};

typedef struct {
    const char *key;
    const char *value;
} jscc_spec_option;

typedef struct {
    const char *name;
    size_t k;
    jscc_spec_option options[JSCC_SPEC_MAX_OPTIONS];
    size_t option_count;
} jscc_spec;

/* Reads "K,key=value,...". Cuts `text` up in place, and points into it. */
bool jscc_spec_parse_arguments(char *text, jscc_spec *spec, jscc_error *error);

/* Sets values[i] to the option called keys[i], or NULL. Any other option is an error. */
bool jscc_spec_options(const jscc_spec *spec, const char *const *keys, size_t count,
                       const char **values, jscc_error *error);

#endif
