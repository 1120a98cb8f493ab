/* The properties that a code of any family has. */
#include "base/error.h"
#include "base/random.h"
#include "code/family.h"

#include <inttypes.h>
#include <jscc/modes.h>
#include <jscc/output.h>
#include <math.h>

void jscc_code_destroy(jscc_code *code)
{
    if (code)
        code->family->destroy(code);
}

void jscc_code_set_fingerprint(jscc_code *code, uint64_t structure_hash)
{
    uint64_t hash = jscc_hash(structure_hash, code->k);
    hash = jscc_hash(hash, code->n);
    /* Packing depends on the design's p. Parts per billion survive a trip through text. */
    hash = jscc_hash(hash, (uint64_t)llround(code->design_p * 1e9));
    snprintf(code->fingerprint, sizeof code->fingerprint, "%016" PRIx64, hash);
}

const char *jscc_code_name(const jscc_code *code)
{
    return code->name;
}

const char *jscc_code_family(const jscc_code *code)
{
    return code->family->name;
}

size_t jscc_code_k(const jscc_code *code)
{
    return code->k;
}

size_t jscc_code_n(const jscc_code *code)
{
    return code->n;
}

double jscc_code_rate(const jscc_code *code)
{
    return (double)code->k / (double)code->n;
}

size_t jscc_code_word_length(const jscc_code *code)
{
    return code->word_length;
}

double jscc_code_design_p(const jscc_code *code)
{
    return code->design_p;
}

const char *jscc_code_fingerprint(const jscc_code *code)
{
    return code->fingerprint;
}

bool jscc_code_is_auto(const jscc_code *code)
{
    return code->fixed != NULL;
}

const jscc_code *jscc_code_fixed(const jscc_code *code)
{
    return code->fixed ? code->fixed : code;
}

bool jscc_check_fixed(const jscc_code *code, jscc_error *error)
{
    return !jscc_code_is_auto(code) ||
           jscc_reject(error,
                       "%s is a set of codes for messages and bursts; here name one code, such as "
                       "%s",
                       code->name, jscc_code_fixed(code)->name);
}

bool jscc_code_export(const jscc_code *code, const char *format, const char *path,
                      jscc_error *error)
{
    if (!jscc_check_fixed(code, error))
        return false;
    jscc_output *output = jscc_output_open(path, error);
    if (output && code->family->export_as(code, format, jscc_output_stream(output), error))
        return jscc_output_commit(output, error);
    jscc_output_discard(output);
    return false;
}
