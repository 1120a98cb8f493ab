/* The project's own codes. */
#include "ldpc/shipped.h"

#include "base/embedded.h"
#include "base/error.h"
#include "code/code_file.h"
#include "ldpc/files/load.h"

typedef struct {
    const char *name;
    const char *summary;
    double design_p;
    size_t lengths[3]; /* of its tables, in rising order; 0 stands for none */
} shipped_name;

static const shipped_name names[] = {
    {"jc01", "our own, at rate 1", 0.01, {800, 3200, 12800}},
    {"jc01-r2", "jc01 with a lower error floor", 0.01, {3200, 12800}},
    {"jc02", "our own, at rate 1", 0.02, {800, 3200, 12800}},
    {"jc02-r2", "jc02 with a lower error floor", 0.02, {3200, 12800}},
    {"jc04", "our own, at rate 1", 0.04, {800, 3200, 12800}},
    {"jc04-short", "our own, for short frames", 0.04, {128, 256, 512}},
    {"jc08", "our own, at rate 1", 0.08, {800, 3200, 12800}},
    {"jc08-r2", "jc08 with a lower error floor", 0.08, {3200, 12800}},
    {"jc16", "our own, at rate 1", 0.16, {800, 3200, 12800}},
    {"jc16-r2", "jc16 with a lower error floor", 0.16, {3200, 12800}},
    {"jc04-half", "our own, at rate 1/2", 0.04, {800, 3200, 12800}},
    {"jc04-double", "our own, at rate 2", 0.04, {800, 3200, 12800}},
};

size_t jscc_shipped_count(void)
{
    return JSCC_COUNT(names);
}

jscc_catalogue_entry jscc_shipped_entry(size_t index)
{
    return (jscc_catalogue_entry){names[index].name, "ldpc", names[index].summary,
                                  names[index].design_p};
}

static const shipped_name *find(const char *name)
{
    for (size_t i = 0; i < JSCC_COUNT(names); i++)
        if (strcmp(names[i].name, name) == 0)
            return &names[i];
    return NULL;
}

bool jscc_is_shipped(const char *name)
{
    return find(name) != NULL;
}

/* Returns the length that is nearest by its ratio to k. */
static size_t nearest_length(const char *name, size_t k)
{
    const shipped_name *own = find(name);
    size_t nearest = own->lengths[0];
    for (size_t i = 1; i < JSCC_COUNT(own->lengths) && own->lengths[i]; i++)
        if ((double)k * (double)k >= (double)(nearest * own->lengths[i]))
            nearest = own->lengths[i];
    return nearest;
}

bool jscc_is_shipped_table(const char *name, size_t k)
{
    return jscc_is_shipped(name) && k == nearest_length(name, k);
}

bool jscc_is_revised(const char *name, size_t k)
{
    char revision[64];
    snprintf(revision, sizeof revision, "%s-r2", name);
    return jscc_is_shipped(name) && jscc_is_shipped_table(revision, nearest_length(name, k));
}

jscc_code *jscc_shipped_open(const char *name, size_t k, jscc_error *error)
{
    const size_t length = nearest_length(name, k);
    char file[64];
    snprintf(file, sizeof file, "%s-%zu.code", name, length);
    const char *text = jscc_embedded_text(file);
    if (!text) {
        jscc_fail(error, "this build lacks the table %s", file);
        return NULL;
    }
    const jscc_factory ldpc = {.family = "ldpc", .load = jscc_ldpc_load};
    jscc_code *code = jscc_code_parse(text, (jscc_factories){&ldpc, 1}, error);
    if (code)
        snprintf(code->name, sizeof code->name, "%s:%zu", name, length);
    return code;
}

jscc_protograph *jscc_shipped_protograph(const char *name, size_t k, jscc_error *error)
{
    jscc_code *table = jscc_shipped_open(name, k, error);
    jscc_protograph *protograph = table ? jscc_protograph_of_code(table, error) : NULL;
    jscc_code_destroy(table);
    return protograph;
}
