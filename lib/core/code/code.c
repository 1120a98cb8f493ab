/* Opening a code of any family by name, and reading its properties. */
#include "base/error.h"
#include "base/numbers.h"
#include "base/random.h"
#include "code/code_file.h"
#include "code/families.h"
#include "code/rate_adaptive.h"

#include <inttypes.h>
#include <jscc/output.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static jscc_code *open_shifts(const char *path, const char *size, jscc_error *error)
{
    uint64_t circulant;
    if (!jscc_parse_count("the circulant size z", size, &circulant, error))
        return NULL;
    if (circulant >= 1 && circulant <= UINT16_MAX)
        return jscc_code_load(path, (size_t)circulant, error);
    jscc_reject(error, "z=%.20s is out of range: 1 to %d", size, UINT16_MAX);
    return NULL;
}

bool jscc_is_catalogue_name(const char *name)
{
    char entry[64];
    snprintf(entry, sizeof entry, "%.*s", (int)strcspn(name, ":"), name);
    const char *rest = name + strlen(entry);
    return jscc_family_of_entry(entry) && (!*rest || !strchr(rest, '/'));
}

/* Cuts `text` up in place. */
static jscc_code *open_spec(char *text, jscc_error *error)
{
    char *arguments = strrchr(text, ':');
    if (arguments)
        *arguments++ = '\0';
    const jscc_family *family = jscc_family_of_entry(text);
    if (!family && access(text, F_OK) == 0)
        family = jscc_family_of_designs();
    if (!family) {
        jscc_reject_unknown_name("code", text, error);
        return NULL;
    }
    if (!arguments) {
        jscc_reject(error, "the code \"%.80s\" needs a length, as in \"%.80s:3200\"", text, text);
        return NULL;
    }
    if (!jscc_family_of_entry(text) && strncasecmp(arguments, "z=", 2) == 0)
        return open_shifts(text, arguments + 2, error);
    jscc_spec spec = {.name = text};
    return jscc_spec_parse_arguments(arguments, &spec, error) ? family->open(&spec, error) : NULL;
}

jscc_code *jscc_code_open(const char *name, jscc_error *error)
{
    if (!name || !*name) {
        jscc_reject(error, "no code is named; try \"jc04:3200\"");
        return NULL;
    }
    jscc_isa isa; /* or else the code would get the blame for a bad JSCC_KERNEL */
    if (!jscc_isa_select(NULL, &isa, error))
        return NULL;
    if (jscc_is_auto_name(name))
        return jscc_auto_open(name, error);
    if (access(name, F_OK) == 0 && !jscc_is_catalogue_name(name))
        return jscc_code_load(name, 0, error);
    const size_t size = strlen(name) + 1;
    char *text = jscc_allocate(size, 1, error);
    if (!text)
        return NULL;
    jscc_code *code = open_spec(memcpy(text, name, size), error);
    free(text);
    return code;
}

void jscc_code_destroy(jscc_code *code)
{
    if (code)
        code->family->destroy(code);
}

void jscc_code_seal(jscc_code *code, uint64_t structure_hash)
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
