/* jscc lift: builds a code file from a protograph. */
#include "analysis.h"

#include "ldpc/shipped.h"

#include <inttypes.h>

/* A shipped name has several protographs, and the length picks one, as it does in NAME:K. */
static jscc_code *lift(const arguments *given, size_t k, const jscc_lifting_settings *settings,
                       jscc_error *error)
{
    if (jscc_is_shipped(given->operand) && !option_text(given, "columns")) {
        char name[200];
        const bool usual = !option_text(given, "lifting") && !option_text(given, "seed");
        const int used = snprintf(name, sizeof name, "%s:%zu", given->operand, k);
        if (!usual)
            snprintf(name + used, sizeof name - (size_t)used, ",lifting=%.40s,seed=%" PRIu64,
                     settings->method, settings->seed);
        return jscc_code_open(name, error);
    }
    jscc_protograph *protograph = open_protograph(given, error);
    jscc_code *code = protograph ? jscc_protograph_lift(protograph, k, settings, error) : NULL;
    jscc_protograph_destroy(protograph);
    return code;
}

static bool run(const arguments *given, jscc_error *error)
{
    jscc_lifting_settings settings = jscc_lifting_defaults();
    uint64_t k = 0;
    if (!option_count(given, "length", 0, SIZE_MAX, &k, error) ||
        !option_count(given, "seed", 0, UINT64_MAX, &settings.seed, error))
        return false;
    settings.method = option_or(given, "lifting", settings.method);

    jscc_code *code = lift(given, k, &settings, error);
    bool ok = code && jscc_code_save(code, option_text(given, "output"), error);
    if (ok && given->json)
        ok = print_json(given, code_json(code), error);
    else if (ok)
        fprintf(stderr, "%s: k = %zu, n = %zu, fingerprint %s\n", jscc_code_name(code),
                jscc_code_k(code), jscc_code_n(code), jscc_code_fingerprint(code));
    jscc_code_destroy(code);
    return ok;
}

const command lift_command = {
    .name = "lift",
    .operand = "PROTOGRAPH",
    .summary = "Build a code file from a catalogue name, or a JSON or matrix file",
    .options =
        {
            {"length", 'k', "K", "source bits in a frame", true},
            {"output", 'o', "FILE", "the code file (default: standard output)", false},
            COLUMNS_OPTION,
            {"lifting", 0, "METHOD", "qc (default), or the papers' peg", false},
            {"seed", 0, "N", "another lifting (default 0; for a jc code, its table)", false},
        },
    .run = run,
};
