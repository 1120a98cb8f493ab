/* jscc lift: builds a code file from a protograph. */
#include "analysis.h"

static bool run(const arguments *given, jscc_error *error)
{
    jscc_lifting_settings settings = jscc_lifting_defaults();
    uint64_t k = 0;
    if (!option_count(given, "length", 0, SIZE_MAX, &k, error) ||
        !option_count(given, "seed", 0, UINT64_MAX, &settings.seed, error))
        return false;
    settings.method = option_or(given, "lifting", settings.method);

    const bool is_usual = !option_text(given, "lifting") && !option_text(given, "seed");
    jscc_code *code = jscc_code_lift(given->operand, option_text(given, "columns"), k,
                                     is_usual ? NULL : &settings, error);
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
