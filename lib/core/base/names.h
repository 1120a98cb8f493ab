/* Looking up the names that users type, with help when they mistype. */
#ifndef JSCC_BASE_NAMES_H
#define JSCC_BASE_NAMES_H

#include <jscc/error.h>
#include <stdbool.h>
#include <stddef.h>

/* Returns the edit distance between two names, ignoring case. */
size_t jscc_name_distance(const char *typed, const char *name);

/* Finds `typed` among a few `names`, or lists them all in the error. `kind` says what they name. */
bool jscc_name_find(const char *kind, const char *typed, const char *const *names, size_t count,
                    size_t *index, jscc_error *error);

#endif
