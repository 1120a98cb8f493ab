/* Codes as JSON: code files, and descriptions. */
#include "code/code_file.h"

#include "base/error.h"
#include "base/numbers.h"
#include "base/text.h"

#include <jscc/output.h>
#include <stdlib.h>
#include <string.h>

#define FILE_FORMAT "jscc-code"
#define FILE_VERSION 1
#define DESCRIPTION_FORMAT "jscc-info"
#define DESCRIPTION_VERSION 1
#define DUMP_FLAGS JSON_REAL_PRECISION(15)

/* The common fields, with `own`, which it takes over, under the family's name. */
static json_t *to_json(const jscc_code *code, const char *format, int version, json_t *own)
{
    return json_pack("{ss si ss ss sI sI sf sf ss so}", "format", format, "version", version,
                     "name", code->name, "family", code->family->name, "k", (json_int_t)code->k,
                     "n", (json_int_t)code->n, "rate", jscc_code_rate(code), "design_p",
                     code->design_p, "fingerprint", code->fingerprint, code->family->name, own);
}

char *jscc_code_describe(const jscc_code *code, jscc_error *error)
{
    json_t *json =
        to_json(code, DESCRIPTION_FORMAT, DESCRIPTION_VERSION, code->family->describe(code));
    char *text = json_dumps(json, DUMP_FLAGS);
    json_decref(json);
    if (!text)
        jscc_fail(error, "out of memory");
    return text;
}

bool jscc_code_save(const jscc_code *code, const char *path, jscc_error *error)
{
    if (!jscc_check_fixed(code, error))
        return false;
    json_t *json = to_json(code, FILE_FORMAT, FILE_VERSION, code->family->store(code));
    if (!json)
        return jscc_fail(error, "out of memory");
    jscc_output *output = jscc_output_open(path, error);
    if (output) {
        json_dumpf(json, jscc_output_stream(output), DUMP_FLAGS);
        fputc('\n', jscc_output_stream(output));
    }
    json_decref(json);
    return output && jscc_output_commit(output, error);
}

static bool check_format(json_t *json, jscc_error *error)
{
    const char *format = json_string_value(json_object_get(json, "format"));
    if (json_object_get(json, "matrix") || json_object_get(json, "best"))
        return jscc_reject(error, "this is a protograph, not a code; add a length to its name, as "
                                  "in FILE:3200, or lift it with \"jscc lift\"");
    if (!format || strcmp(format, FILE_FORMAT) != 0)
        return jscc_reject(error, "not a code file, or a damaged one: \"format\" is not \"%s\"",
                           FILE_FORMAT);
    const json_int_t version = json_integer_value(json_object_get(json, "version"));
    if (version < 1)
        return jscc_reject(error, "damaged code file: \"version\" is not a positive number");
    if (version > FILE_VERSION)
        return jscc_reject(error, "the code file has version %lld, and this release reads up to %d",
                           (long long)version, FILE_VERSION);
    return true;
}

static bool check_identity(const jscc_code *code, json_int_t n, const char *fingerprint,
                           jscc_error *error)
{
    if (strcmp(code->fingerprint, fingerprint) != 0)
        return jscc_reject(error, "its contents have the fingerprint %s, not the stated %.32s",
                           code->fingerprint, fingerprint);
    if ((json_int_t)code->n != n)
        return jscc_reject(error, "its contents give n = %zu, not the stated %lld", code->n,
                           (long long)n);
    return true;
}

static const jscc_factory *find_factory(jscc_factories factories, const char *family)
{
    for (size_t i = 0; i < factories.count; i++)
        if (strcmp(factories.list[i].family, family) == 0)
            return &factories.list[i];
    return NULL;
}

static jscc_code *from_json(json_t *json, jscc_factories factories, jscc_error *error)
{
    jscc_code common = {0};
    const char *name;
    const char *family;
    const char *fingerprint;
    json_int_t k;
    json_int_t n;
    json_error_t cause;
    if (json_unpack_ex(json, &cause, 0, "{ss ss sI sI sF ss}", "name", &name, "family", &family,
                       "k", &k, "n", &n, "design_p", &common.design_p, "fingerprint",
                       &fingerprint)) {
        jscc_reject(error, "%s", cause.text);
        return NULL;
    }
    const jscc_factory *factory = find_factory(factories, family);
    if (!factory || k < 1 || k > INT32_MAX || strlen(name) >= sizeof common.name) {
        jscc_reject(error, "no code has the family \"%.40s\", k = %lld and the name \"%.40s\"",
                    family, (long long)k, name);
        return NULL;
    }
    if (!jscc_check_p(common.design_p, error))
        return NULL;
    common.k = (size_t)k;
    snprintf(common.name, sizeof common.name, "%s", name);
    jscc_code *code = factory->load(&common, json_object_get(json, family), error);
    if (!code || check_identity(code, n, fingerprint, error))
        return code;
    jscc_code_destroy(code);
    return NULL;
}

jscc_code *jscc_code_parse(const char *text, jscc_factories factories, jscc_error *error)
{
    json_t *json = jscc_text_parse_json(text, error);
    jscc_code *code = NULL;
    if (json && check_format(json, error)) {
        code = from_json(json, factories, error);
        if (!code && error && error->status == JSCC_BAD_INPUT)
            jscc_error_prefix(error, "damaged code file");
    }
    json_decref(json);
    return code;
}
