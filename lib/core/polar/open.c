/* Makes double polar codes from their names and options, or from code files. */
#include "polar/open.h"

#include "base/error.h"
#include "base/names.h"
#include "base/numbers.h"
#include "base/random.h"
#include "polar/construction.h"
#include "polar/family.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define PAPERS_P 0.07

enum {
    N,
    P,
    RATE,
    ERRORS,
    MAPPING,
    GUESSES,
    OPTIONS
};

static const char *const keys[OPTIONS] = {"n", "p", "rate", "errors", "mapping", "guesses"};

bool jscc_polar_catalogue_get(size_t index, jscc_catalogue_entry *entry)
{
    static const jscc_catalogue_entry entries[] = {
        {"dpc", "polar", "double polar code, for short frames", PAPERS_P},
        {"sdpc", "polar", "the same with a systematic channel code", PAPERS_P},
    };
    if (index < JSCC_COUNT(entries))
        *entry = entries[index];
    return index < JSCC_COUNT(entries);
}

static bool check_design(const jscc_polar_design *design, jscc_error *error)
{
    if (design->k < JSCC_POLAR_MIN_LENGTH || design->k > JSCC_POLAR_MAX_K)
        return jscc_reject(
            error, "the length k = %zu is out of range; the nearest that can work is %d", design->k,
            design->k > JSCC_POLAR_MAX_K ? JSCC_POLAR_MAX_K : JSCC_POLAR_MIN_LENGTH);
    size_t n = JSCC_POLAR_MIN_LENGTH;
    while (n < JSCC_POLAR_MAX_N && design->n >= n + n / 2)
        n *= 2;
    if (design->n != n)
        return jscc_reject(error,
                           "n = %zu must be a power of two from %d to %d; the nearest is n=%zu",
                           design->n, JSCC_POLAR_MIN_LENGTH, JSCC_POLAR_MAX_N, n);
    if (design->slots > JSCC_POLAR_MAX_SLOTS)
        return jscc_reject(error, "%ld errors are out of range: 0 to %d", design->slots,
                           JSCC_POLAR_MAX_SLOTS);
    return true;
}

static uint64_t hash_structure(const jscc_polar_code *code)
{
    uint64_t hash = jscc_hash(code->design.systematic, code->design.bp_guesses);
    for (size_t i = 0; i < code->kept; i++)
        hash = jscc_hash(hash, code->kept_bits[i]);
    for (size_t i = 0; i < jscc_polar_payload_bits(code, code->slots); i++)
        hash = jscc_hash(hash, code->positions[i]);
    return hash;
}

static jscc_code *build(const char *name, const jscc_polar_design *design, jscc_error *error)
{
    jscc_polar_code *code =
        check_design(design, error) ? jscc_allocate(1, sizeof *code, error) : NULL;
    if (!code || !jscc_polar_construct(code, design, error)) {
        free(code);
        return NULL;
    }
    code->common = (jscc_code){.family = &jscc_polar_family,
                               .k = design->k,
                               .n = design->n,
                               .word_length = design->n,
                               .compression = (double)code->kept / (double)design->k,
                               .design_p = design->p / 1e9};
    snprintf(code->common.name, sizeof code->common.name, "%s", name);
    jscc_code_set_fingerprint(&code->common, hash_structure(code));
    return &code->common;
}

static bool read_choice(const char *const *values, size_t option, const char *no, const char *yes,
                        bool *choice, jscc_error *error)
{
    size_t index = *choice;
    const bool ok = !values[option] || jscc_name_find(keys[option], values[option],
                                                      (const char *[]){no, yes}, 2, &index, error);
    *choice = index;
    return ok;
}

static bool read_options(const char *const *values, jscc_polar_design *design, jscc_error *error)
{
    uint64_t n = JSCC_POLAR_MIN_LENGTH;
    while (n < JSCC_POLAR_MAX_N && n / 2 < design->k)
        n *= 2;
    uint64_t slots = 0;
    double p = PAPERS_P;
    double rate = 0;
    if ((values[N] && !jscc_parse_count("n", values[N], &n, error)) ||
        (values[ERRORS] && !jscc_parse_count("errors", values[ERRORS], &slots, error)) ||
        (values[P] && !(jscc_parse_real("p", values[P], &p, error) && jscc_check_p(p, error))) ||
        (values[RATE] && !jscc_parse_real("rate", values[RATE], &rate, error)))
        return false;
    design->n = (size_t)n;
    design->p = (uint32_t)lround(p * 1e9);
    design->kept = values[RATE] ? lround(fmin(fmax(rate, 0), 100) * fmin((double)design->k, 1e6))
                                : JSCC_POLAR_USUAL;
    design->slots = values[ERRORS] ? (long)fmin((double)slots, 1e9) : JSCC_POLAR_USUAL;
    design->mapped = !design->systematic;
    return read_choice(values, MAPPING, "off", "on", &design->mapped, error) &&
           read_choice(values, GUESSES, "sc", "bp", &design->bp_guesses, error);
}

jscc_code *jscc_polar_open(const jscc_spec *spec, jscc_error *error)
{
    const char *values[OPTIONS];
    jscc_polar_design design = {.k = spec->k, .systematic = strcmp(spec->name, "sdpc") == 0};
    if (!jscc_spec_options(spec, keys, OPTIONS, values, error) ||
        !read_options(values, &design, error))
        return NULL;
    char name[sizeof((jscc_code){0}).name];
    int used = snprintf(name, sizeof name, "%s:%zu", spec->name, spec->k);
    for (size_t i = 0; i < OPTIONS && used < (int)sizeof name; i++)
        if (values[i])
            used += snprintf(name + used, sizeof name - (size_t)used, ",%s=%s", keys[i], values[i]);
    return build(name, &design, error);
}

jscc_code *jscc_polar_load(const jscc_code *common, json_t *stored, jscc_error *error)
{
    int sizes[3];
    int flags[3];
    json_error_t cause;
    if (json_unpack_ex(stored, &cause, 0, "{si si si sb sb sb}", "n", &sizes[0], "kept_bits",
                       &sizes[1], "error_slots", &sizes[2], "systematic", &flags[0], "mapping",
                       &flags[1], "bp_guesses", &flags[2])) {
        jscc_reject(error, "in \"polar\": %s", cause.text);
        return NULL;
    }
    if (sizes[0] < 0 || sizes[1] < 0 || sizes[1] > JSCC_POLAR_MAX_K || sizes[2] < 0) {
        jscc_reject(error, "in \"polar\": a size is out of range");
        return NULL;
    }
    const jscc_polar_design design = {
        common->k, (size_t)sizes[0], (uint32_t)lround(common->design_p * 1e9),
        sizes[1],  sizes[2],         flags[0],
        flags[1],  flags[2]};
    return build(common->name, &design, error);
}
