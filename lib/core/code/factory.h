/* How the codes of one family are made. family.h has what can be done with them afterwards. */
#ifndef JSCC_CODE_FACTORY_H
#define JSCC_CODE_FACTORY_H

#include "code/family.h"
#include "code/spec.h"

typedef struct {
    const char *family;

    /* Fills `entry` with the family's catalogue entry at `index`. Returns false past the last. */
    bool (*catalogue)(size_t index, jscc_catalogue_entry *entry);

    /* Builds the code that `spec` names. */
    jscc_code *(*open)(const jscc_spec *spec, jscc_error *error);

    /* Builds a code from the family's part of a code file, with the name, k and design_p of
     * `common`. */
    jscc_code *(*load)(const jscc_code *common, json_t *stored, jscc_error *error);
} jscc_factory;

typedef struct {
    const jscc_factory *list;
    size_t count;
} jscc_factories;

#endif
