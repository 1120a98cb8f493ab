/* What a search shows: its progress, and its result. */
#include "search.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

/* Seconds between reports: on a terminal, which redraws one line, and in a log. */
#define TERMINAL_SECONDS 0.2
#define LOG_SECONDS 10.0

bool progress_is_due(double *last_shown)
{
    if (now() - *last_shown < (isatty(STDERR_FILENO) ? TERMINAL_SECONDS : LOG_SECONDS))
        return false;
    *last_shown = now();
    return true;
}

void end_progress_line(void)
{
    fputs(isatty(STDERR_FILENO) ? "\033[K\r" : "\n", stderr);
}

void clear_progress_line(void)
{
    if (isatty(STDERR_FILENO))
        fputs("\033[K", stderr);
}

static bool show_progress(const jscc_search_progress *progress, void *context)
{
    search_job *job = context;
    if (progress_is_due(&job->last_shown)) {
        fprintf(stderr, "%s: %.0f%%, %.0f s, %" PRIu64 " candidates",
                progress->checking ? "checking the finalists" : progress->strategy,
                100 * progress->done, now() - job->started, progress->candidates);
        if (!isnan(progress->best_db))
            fprintf(stderr, ", best %.3f dB", progress->best_db - job->unit.offset_db);
        end_progress_line();
    }
    return !is_interrupted();
}

bool begin_search(search_job *job, jscc_error *error)
{
    if (!try_output("-o", option_text(job->given, "output"), error) ||
        !try_output("--checkpoint", job->settings.checkpoint, error))
        return false;
    catch_interrupts();
    job->settings.progress = show_progress;
    job->settings.context = job;
    job->started = now();
    job->last_shown = -INFINITY;
    return true;
}

static json_t *matrix_json(const jscc_protograph *protograph)
{
    json_t *rows = json_array();
    for (size_t row = 0; row < jscc_protograph_rows(protograph); row++) {
        json_t *entries = json_array();
        for (size_t column = 0; column < jscc_protograph_columns(protograph); column++)
            json_array_append_new(entries,
                                  json_integer(jscc_protograph_entry(protograph, row, column)));
        json_array_append_new(rows, entries);
    }
    return rows;
}

static json_t *finalist_json(const search_job *job, const jscc_finalist *finalist)
{
    const jscc_protograph *protograph = finalist->protograph;
    json_t *json = json_pack(
        "{ss so sf sI so? so? so?}", "columns", jscc_protograph_roles(protograph), "matrix",
        matrix_json(protograph), "design_p", jscc_protograph_design_p(protograph), "edges",
        (json_int_t)jscc_protograph_edge_count(protograph), "channel_threshold_db",
        json_real(finalist->channel_threshold_db - job->unit.offset_db), "density_threshold_db",
        json_real(finalist->density_threshold_db - job->unit.offset_db), "source_threshold",
        json_real(finalist->source_threshold));
    json_object_set_new(json, "largest_gap_db", json_real(finalist->largest_gap_db));
    if (!isnan(finalist->tmdr))
        json_object_set_new(json, "tmdr", json_real(finalist->tmdr));
    return json;
}

static json_t *result_json(const search_job *job, const jscc_search_result *result)
{
    const jscc_search_settings *settings = &job->settings;
    json_t *best = json_array();
    for (size_t i = 0; i < result->count; i++)
        json_array_append_new(best, finalist_json(job, &result->best[i]));
    json_t *history = json_array();
    for (size_t i = 0; i < result->milestone_count; i++) {
        const jscc_milestone moment = result->milestones[i];
        json_array_append_new(history,
                              json_pack("{sI sf}", "candidates", (json_int_t)moment.candidates,
                                        "channel_threshold_db",
                                        moment.channel_threshold_db - job->unit.offset_db));
    }
    const double limit = shannon_limit_or_nan(settings->analysis.channel, settings->p,
                                              jscc_protograph_rate(result->best->protograph));
    json_t *json = analysis_json(&settings->analysis, job->unit);
    json_object_update_new(
        json, json_pack("{ss ss sf si sI sI sb so? so so}", "search",
                        strchr(job->given->command->name, ' ') + 1, "strategy", result->strategy,
                        "p", settings->p, "iterations", settings->analysis.max_iterations, "seed",
                        (json_int_t)settings->seed, "candidates", (json_int_t)result->candidates,
                        "interrupted", result->interrupted, "shannon_limit_db",
                        json_real(limit - job->unit.offset_db), "best", best, "history", history));
    json_t *others = json_array();
    for (size_t i = 0; i < JSCC_MAX_OTHER_P && settings->other_p[i] != 0; i++)
        json_array_append_new(others, json_real(settings->other_p[i]));
    json_object_set_new(json, "other_p", others);
    return json;
}

static void print_finalist(const search_job *job, size_t place, const jscc_finalist *finalist)
{
    const jscc_protograph *protograph = finalist->protograph;
    printf("\n%zu. %.3f dB", place, finalist->channel_threshold_db - job->unit.offset_db);
    if (!isnan(finalist->density_threshold_db))
        printf(" (%.2f by density evolution)",
               finalist->density_threshold_db - job->unit.offset_db);
    if (job->settings.other_p[0] != 0)
        printf(", within %.3f dB of the limit at every p", finalist->largest_gap_db);
    printf(", source threshold %.4f", finalist->source_threshold);
    if (!isnan(finalist->tmdr))
        printf(", distance ratio %.3g", finalist->tmdr);
    printf(", %zu edges\n  ", jscc_protograph_edge_count(protograph));
    for (size_t column = 0; column < jscc_protograph_columns(protograph); column++)
        printf(" %2c", jscc_protograph_roles(protograph)[column]);
    for (size_t row = 0; row < jscc_protograph_rows(protograph); row++) {
        printf("\n  ");
        for (size_t column = 0; column < jscc_protograph_columns(protograph); column++)
            printf(" %2u", jscc_protograph_entry(protograph, row, column));
    }
    putchar('\n');
}

static void print_result(const search_job *job, const jscc_search_result *result)
{
    const jscc_search_settings *settings = &job->settings;
    print_analysis(job->given->command->name, result->best->protograph, &settings->analysis,
                   job->unit);
    printf("p = %g", settings->p);
    for (size_t i = 0; i < JSCC_MAX_OTHER_P && settings->other_p[i] != 0; i++)
        printf("%s %g", i == 0 ? ", and also" : ",", settings->other_p[i]);
    printf(", %d iterations; %s, %" PRIu64 " candidates\n", settings->analysis.max_iterations,
           result->strategy, result->candidates);
    for (size_t i = 0; i < result->count; i++)
        print_finalist(job, i + 1, &result->best[i]);
}

bool end_search(search_job *job, jscc_search_result *result, jscc_error *error)
{
    clear_progress_line();
    if (!result)
        return false;
    if (result->interrupted)
        fputs("jscc: the search was interrupted; these are the best so far\n", stderr);
    bool ok = true;
    if (job->given->json)
        ok = print_json(job->given, result_json(job, result), error);
    else
        print_result(job, result);
    const char *path = option_text(job->given, "output");
    ok = ok && (!path || jscc_protograph_save(result->best->protograph, path, error));
    jscc_search_result_destroy(result);
    return ok;
}
