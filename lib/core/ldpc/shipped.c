/* The project's own codes. */
#include "ldpc/shipped.h"

#include "base/embedded.h"
#include "base/error.h"
#include "code/code_file.h"
#include "code/family.h"

const jscc_catalogue_entry jscc_shipped_entries[JSCC_SHIPPED_NAMES] = {
    {"jc01", "ldpc", "our own, at rate 1", 0.01},
    {"jc02", "ldpc", "our own, at rate 1", 0.02},
    {"jc04", "ldpc", "our own, at rate 1", 0.04},
    {"jc08", "ldpc", "our own, at rate 1", 0.08},
    {"jc16", "ldpc", "our own, at rate 1", 0.16},
    {"jc04-half", "ldpc", "our own, at rate 1/2", 0.04},
    {"jc04-double", "ldpc", "our own, at rate 2", 0.04},
};

bool jscc_is_shipped(const char *name)
{
    for (size_t i = 0; i < JSCC_SHIPPED_NAMES; i++)
        if (strcmp(jscc_shipped_entries[i].name, name) == 0)
            return true;
    return false;
}

static size_t nearest_length(size_t k)
{
    return k < 1600 ? 800 : k < 6400 ? 3200 : 12800;
}

bool jscc_is_shipped_table(const char *name, size_t k)
{
    return jscc_is_shipped(name) && k == nearest_length(k);
}

jscc_code *jscc_shipped_open(const char *name, size_t k, jscc_error *error)
{
    const size_t length = nearest_length(k);
    char file[64];
    snprintf(file, sizeof file, "%s-%zu.code", name, length);
    const char *text = jscc_embedded_text(file);
    if (!text) {
        jscc_fail(error, "this build lacks the table %s", file);
        return NULL;
    }
    jscc_code *code = jscc_code_parse(text, error);
    if (code)
        snprintf(code->name, sizeof code->name, "%s:%zu", name, length);
    return code;
}

jscc_protograph *jscc_shipped_protograph(const char *name, jscc_error *error)
{
    jscc_code *table = jscc_shipped_open(name, SIZE_MAX, error);
    jscc_protograph *protograph = table ? jscc_protograph_of_code(table, error) : NULL;
    jscc_code_destroy(table);
    return protograph;
}
