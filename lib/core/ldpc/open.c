/* Opens LDPC codes and protographs by name: a catalogue entry, or else a protograph file. */
#include "ldpc/open.h"

#include "base/error.h"
#include "base/numbers.h"
#include "ldpc/catalogue.h"
#include "ldpc/code.h"
#include "ldpc/files/protograph_file.h"
#include "ldpc/shipped.h"

#include <stdio.h>
#include <string.h>

jscc_protograph *jscc_ldpc_open_protograph(const char *name, const char *roles, jscc_error *error)
{
    const bool shipped = jscc_is_shipped(name);
    jscc_protograph *protograph = shipped ? jscc_shipped_protograph(name, SIZE_MAX, error)
                                          : jscc_allocate(1, sizeof *protograph, error);
    if (!protograph)
        return NULL;
    const bool ok = shipped || jscc_ldpc_catalogue_find(name, protograph)
                        ? !roles || jscc_protograph_set_roles(protograph, roles, error)
                        : jscc_protograph_read_file(protograph, name, roles, error);
    if (ok)
        return protograph;
    jscc_protograph_destroy(protograph);
    return NULL;
}

jscc_code *jscc_ldpc_lift_named(const char *name, const char *roles, size_t k,
                                const jscc_lifting_settings *settings, jscc_error *error)
{
    if (!settings && !roles && jscc_is_shipped_table(name, k))
        return jscc_shipped_open(name, k, error);
    const jscc_lifting_settings usual = jscc_lifting_defaults();
    jscc_protograph *protograph = jscc_is_shipped(name) && !roles
                                      ? jscc_shipped_protograph(name, k, error)
                                      : jscc_ldpc_open_protograph(name, roles, error);
    jscc_code *code = protograph
                          ? jscc_protograph_lift(protograph, k, settings ? settings : &usual, error)
                          : NULL;
    jscc_protograph_destroy(protograph);
    return code;
}

jscc_code *jscc_ldpc_open(const jscc_spec *spec, jscc_error *error)
{
    enum {
        LIFTING,
        SEED,
        COLUMNS,
        OPTIONS
    };
    static const char *const keys[OPTIONS] = {"lifting", "seed", "columns"};
    const char *values[OPTIONS];
    jscc_lifting_settings settings = jscc_lifting_defaults();
    if (!jscc_spec_options(spec, keys, OPTIONS, values, error))
        return NULL;
    if (values[SEED] && !jscc_parse_count("the seed", values[SEED], &settings.seed, error))
        return NULL;
    if (values[LIFTING])
        settings.method = values[LIFTING];
    jscc_code *code = jscc_ldpc_lift_named(spec->name, values[COLUMNS], spec->k,
                                           spec->option_count ? &settings : NULL, error);
    if (code && values[COLUMNS]) {
        const size_t used = strlen(code->name);
        snprintf(code->name + used, sizeof code->name - used, ",columns=%s", values[COLUMNS]);
    }
    return code;
}
