/* jscc search refine: improves a lifted code with its real decoder. */
#include "search.h"

#include "base/numbers.h"

#include <math.h>

/* The best code so far is written this often, so that even a killed process leaves it. */
#define SAVE_SECONDS 10.0

typedef struct {
    const char *path;
    int rounds;
    double started;
    double last_shown;
    double last_saved;
} watch;

static void print_state(FILE *stream, const jscc_refinement *state)
{
    fprintf(stream, "%d changes; tried at %.2f dB; floor %.1e at %.2f dB", state->changes,
            state->snr_db, state->floor_fer, state->floor_db);
}

/* A failure to save shows at the end, when the same file is written again. */
static bool take_progress(const jscc_code *best, const jscc_refinement *so_far, void *context)
{
    watch *self = context;
    if (progress_is_due(&self->last_shown)) {
        fprintf(stderr, "round %d of %d, %.0f s: ", so_far->rounds, self->rounds,
                now() - self->started);
        print_state(stderr, so_far);
        end_progress_line();
    }
    if (now() - self->last_saved >= SAVE_SECONDS) {
        jscc_code_save(best, self->path, NULL);
        self->last_saved = now();
    }
    return !is_interrupted();
}

static bool read_settings(const arguments *given, jscc_refine_settings *settings, jscc_error *error)
{
    uint64_t rounds = (uint64_t)settings->rounds;
    uint64_t effort = (uint64_t)settings->floor_effort;
    uint64_t threads = 0;
    const bool ok = option_real(given, "probability", &settings->p, error) &&
                    (!option_text(given, "probability") || jscc_check_p(settings->p, error)) &&
                    option_real(given, "max-floor", &settings->max_floor, error) &&
                    option_count(given, "rounds", 1, INT32_MAX - 1, &rounds, error) &&
                    option_count(given, "floor-effort", 0, INT32_MAX, &effort, error) &&
                    option_real(given, "floor-price", &settings->floor_price, error) &&
                    option_count(given, "threads", 1, JSCC_MAX_THREADS, &threads, error) &&
                    option_count(given, "seed", 0, INT64_MAX, &settings->seed, error);
    settings->rounds = (int)rounds;
    settings->floor_effort = (int)effort;
    settings->threads = (int)threads;
    settings->checkpoint = option_text(given, "checkpoint");
    return ok && try_output("-o", option_text(given, "output"), error) &&
           try_output("--checkpoint", settings->checkpoint, error);
}

static bool report(const arguments *given, const jscc_code *code, const jscc_refinement *outcome,
                   jscc_error *error)
{
    if (outcome->interrupted)
        fputs("jscc: the search was interrupted; this is the best so far\n", stderr);
    if (!given->json) {
        printf("%s: fingerprint %s, after %d rounds and ", option_text(given, "output"),
               jscc_code_fingerprint(code), outcome->rounds);
        print_state(stdout, outcome);
        putchar('\n');
        return true;
    }
    json_t *result = code_json(code);
    json_object_update_new(
        result, json_pack("{sf si si sf sf sf sb}", "p", jscc_code_design_p(code), "rounds",
                          outcome->rounds, "changes", outcome->changes, "snr_db", outcome->snr_db,
                          "floor_fer", outcome->floor_fer, "floor_db", outcome->floor_db,
                          "interrupted", outcome->interrupted));
    return print_json(given, result, error);
}

static bool refine(const arguments *given, const jscc_code *code, jscc_error *error)
{
    jscc_refine_settings settings = jscc_refine_defaults();
    if (!read_settings(given, &settings, error))
        return false;
    watch watching = {option_text(given, "output"), settings.rounds, now(), -INFINITY, now()};
    settings.progress = take_progress;
    settings.context = &watching;
    catch_interrupts();
    jscc_refinement outcome;
    jscc_code *refined = jscc_refine(code, &settings, &outcome, error);
    clear_progress_line();
    const bool ok = refined && jscc_code_save(refined, watching.path, error) &&
                    report(given, refined, &outcome, error);
    jscc_code_destroy(refined);
    return ok;
}

static bool run(const arguments *given, jscc_error *error)
{
    jscc_code *code = jscc_code_open(given->operand, error);
    const bool ok = code && refine(given, code, error);
    jscc_code_destroy(code);
    return ok;
}

const command refine_command = {
    .name = "search refine",
    .operand = "CODE",
    .summary = "Improve a lifted code, by trying small changes in the real decoder",
    .options =
        {
            {"output", 'o', "FILE", "the code file; it holds the best so far meanwhile", true},
            {"probability", 'p', "P", "that a source bit is 1 (default: the code's)", false},
            {"rounds", 0, "N", "each tries 64 changes, and keeps at most one (default 300)", false},
            {"max-floor", 0, "FER", "of weak sets, 0.9 dB above FER 0.01 (default 2e-5)", false},
            {"floor-effort", 0, "N", "search N times as long for weak sets (default 1)", false},
            {"floor-price", 0, "N", "how much a floor above --max-floor weighs (default 6)", false},
            CHECKPOINT_OPTION,
            {"seed", 0, "N", "(default 1)", false},
            THREADS_OPTION,
        },
    .run = run,
    .format = "refine",
};
