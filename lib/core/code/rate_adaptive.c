/* The rate-adaptive codes "auto:K", which stand for all modes of one frame length. */
#include "code/rate_adaptive.h"

#include "base/error.h"
#include "base/random.h"
#include "code/family.h"
#include "ldpc/shipped.h"

#include <stdlib.h>
#include <string.h>

/* The first is the one that "auto" means. */
static const struct {
    const char *name;
    size_t k;
} lengths[] = {{"auto:12800", 12800}, {"auto:3200", 3200}};

static json_t *describe(const jscc_code *code)
{
    json_t *rows = json_array();
    const jscc_mode *mode;
    for (size_t i = 0; (mode = jscc_mode_get(i)); i++)
        if (mode->k == code->k)
            json_array_append_new(rows,
                                  json_pack("{sf ss sI sI si}", "snr_db", mode->snr_db, "code",
                                            mode->code, "weight", (json_int_t)mode->weight, "bytes",
                                            (json_int_t)mode->bytes, "copies", (int)mode->copies));
    return json_pack("{ss so}", "fixed_code", jscc_code_fixed(code)->name, "modes", rows);
}

static void destroy(jscc_code *code)
{
    jscc_code_destroy(code->fixed);
    free(code);
}

/* jscc_check_fixed() guards every use of the functions that this leaves out. */
static const jscc_family auto_family = {.name = "auto", .describe = describe, .destroy = destroy};

bool jscc_is_auto_name(const char *name)
{
    return strcmp(name, "auto") == 0 || strncmp(name, "auto:", strlen("auto:")) == 0;
}

static jscc_code *open_length(size_t index, jscc_error *error)
{
    jscc_code *code = jscc_allocate(1, sizeof *code, error);
    jscc_code *fixed = code ? jscc_shipped_open("jc04", lengths[index].k, error) : NULL;
    if (!fixed) {
        free(code);
        return NULL;
    }
    *code = *fixed;
    code->family = &auto_family;
    code->fixed = fixed;
    snprintf(code->name, sizeof code->name, "%s", lengths[index].name);
    uint64_t hash = 0;
    const jscc_mode *mode;
    for (size_t i = 0; (mode = jscc_mode_get(i)); i++)
        hash = jscc_hash(jscc_hash(hash, mode->word), mode->weight);
    jscc_code_set_fingerprint(code, hash);
    return code;
}

jscc_code *jscc_auto_open(const char *name, jscc_error *error)
{
    for (size_t i = 0; i < JSCC_COUNT(lengths); i++)
        if (strcmp(name, lengths[i].name) == 0 || strcmp(name, "auto") == 0)
            return open_length(i, error);
    jscc_reject(error,
                "there is no code \"%.80s\"; use auto:12800 for files, or auto:3200 for short "
                "messages",
                name);
    return NULL;
}

const char *jscc_auto_name(size_t index)
{
    return index < JSCC_COUNT(lengths) ? lengths[index].name : NULL;
}

const char *jscc_auto_name_of(size_t k)
{
    for (size_t i = 0; i < JSCC_COUNT(lengths); i++)
        if (lengths[i].k == k)
            return lengths[i].name;
    return NULL;
}
