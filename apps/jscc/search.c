/* jscc search: its subcommands, and their options. */
#include "search.h"

#include "base/numbers.h"

#include <math.h>
#include <string.h>

/* The default and the largest number of source columns. Lifted by 3, nine fill the decoder's
 * vectors at k = 3200 and 12800. */
enum {
    USUAL_SIZE = 9,
    LARGEST_SIZE = 32
};

static bool read_probabilities(const arguments *given, jscc_search_settings *settings,
                               jscc_error *error)
{
    number_list list = {0};
    if (!option_list(given, "probability", jscc_check_p, &list, error))
        return false;
    if (list.count > 1 + JSCC_MAX_OTHER_P)
        return jscc_reject(error, "a search takes at most %d values of p, and not %zu",
                           1 + JSCC_MAX_OTHER_P, list.count);
    for (size_t i = 0; i < list.count; i++)
        *(i == 0 ? &settings->p : &settings->other_p[i - 1]) = list.values[i];
    return true;
}

static bool read_counts(jscc_search_settings *settings, const arguments *given, jscc_error *error)
{
    jscc_constraints *limits = &settings->constraints;
    const struct {
        const char *name;
        int *value;
    } counts[] = {
        {"iterations", &settings->analysis.max_iterations},
        {"max-entry", &limits->max_entry},
        {"max-edges", &limits->max_edges},
        {"min-row-degree", &limits->min_row_degree},
        {"max-row-degree", &limits->max_row_degree},
        {"max-column-degree", &limits->max_column_degree},
        {"min-source-degree", &limits->min_source_degree},
        {"max-degree-one", &limits->max_degree_one},
        {"max-degree-two", &limits->max_degree_two},
        {"keep-columns", &limits->kept_columns},
        {"source-rows", &limits->source_rows},
        {"population", &settings->population},
        {"generations", &settings->generations},
        {"finalists", &settings->finalists},
        {"threads", &settings->threads},
    };
    for (size_t i = 0; i < JSCC_COUNT(counts); i++) {
        uint64_t value = 0;
        if (!option_count(given, counts[i].name, 0, INT32_MAX, &value, error))
            return false;
        if (option_text(given, counts[i].name))
            *counts[i].value = (int)value;
    }
    return option_count(given, "seed", 0, INT64_MAX, &settings->seed, error);
}

/* `shape` has the roles and the source matrix that all candidates share. */
static bool read_settings(search_job *job, const arguments *given, const jscc_protograph *shape,
                          jscc_error *error)
{
    jscc_search_settings *settings = &job->settings;
    jscc_constraints *limits = &settings->constraints;
    *settings = jscc_search_defaults();
    settings->analysis = read_analysis(given);
    settings->strategy = option_or(given, "strategy", settings->strategy);
    settings->checkpoint = option_text(given, "checkpoint");
    settings->check_density = !option_text(given, "skip-density");
    limits->puncture_any = option_text(given, "puncture-any");
    limits->link_any = option_text(given, "link-any");
    if (!read_target(given, &settings->analysis, error) || !read_counts(settings, given, error) ||
        !read_probabilities(given, settings, error) ||
        !option_real(given, "min-source-threshold", &limits->min_source_threshold, error) ||
        !option_real(given, "min-distance-ratio", &limits->min_distance_ratio, error) ||
        !option_real(given, "max-threshold", &limits->max_threshold_db, error) ||
        !read_snr_unit(given, shape, &job->unit, error))
        return false;
    limits->max_threshold_db += job->unit.offset_db;
    return true;
}

/* Returns a protograph of one full row. That has the rate of the roles, which is all that an SNR's
 * unit needs. */
static jscc_protograph *open_shape(const char *roles, jscc_error *error)
{
    double row[JSCC_MAX_DEGREE];
    for (size_t i = 0; i < JSCC_COUNT(row); i++)
        row[i] = 1;
    if (strlen(roles) <= JSCC_COUNT(row) && *roles)
        return jscc_protograph_create(row, 1, strlen(roles), roles, JSCC_USUAL_P, error);
    jscc_reject(error, "--columns takes 2 to %zu letters; a larger search is too large to finish",
                JSCC_COUNT(row));
    return NULL;
}

static bool run_fstct(const arguments *given, jscc_error *error)
{
    const char *roles = option_text(given, "columns");
    uint64_t rows = 0;
    search_job job = {.given = given};
    jscc_protograph *shape = open_shape(roles, error);
    const bool ok = shape && option_count(given, "rows", 1, INT32_MAX, &rows, error) &&
                    read_settings(&job, given, shape, error) && begin_search(&job, error) &&
                    end_search(&job, jscc_search_fstct(rows, roles, &job.settings, error), error);
    jscc_protograph_destroy(shape);
    return ok;
}

/* Makes the roles for --rate, where --size counts the source columns. By default about as many
 * columns are punctured as the source would compress to, but at most a quarter as many. */
static bool compose_roles(const arguments *given, char roles[JSCC_MAX_DEGREE + 1],
                          jscc_error *error)
{
    jscc_search_settings sources = jscc_search_defaults();
    double rate = 1;
    uint64_t size = USUAL_SIZE;
    if (!read_probabilities(given, &sources, error))
        return false;
    const double p = sources.p;
    if (!option_real(given, "rate", &rate, error) || !jscc_check_rate(p, rate, error) ||
        !option_count(given, "size", 1, LARGEST_SIZE, &size, error))
        return false;
    double sent = (double)size / rate;
    while (!option_text(given, "size") && fabs(sent - round(sent)) > 0.01 && size < LARGEST_SIZE)
        sent = (double)++size / rate;
    if (fabs(sent - round(sent)) > 0.01 || sent < 0.5 || sent > 2 * LARGEST_SIZE)
        return jscc_reject(error,
                           "at rate %g, %zu source columns need %g sent ones; choose a --size "
                           "that makes it a whole number up to %d",
                           rate, (size_t)size, sent, 2 * LARGEST_SIZE);
    uint64_t punctured = (uint64_t)fmax(round((double)size * fmin(jscc_entropy(p), 0.25)), 1);
    if (!option_count(given, "punctured", 0, LARGEST_SIZE, &punctured, error))
        return false;
    memset(roles, 's', size);
    memset(roles + size, 'p', punctured);
    memset(roles + size + punctured, 't', (size_t)lround(sent));
    return true;
}

static bool run_anneal(const arguments *given, jscc_error *error)
{
    char composed[JSCC_MAX_DEGREE + 1] = "";
    const char *roles = option_or(given, "columns", composed);
    if (roles != composed && (option_text(given, "rate") || option_text(given, "size") ||
                              option_text(given, "punctured")))
        return jscc_reject(error, "--columns takes the place of --rate, --size and --punctured");
    if (roles == composed && !compose_roles(given, composed, error))
        return false;
    search_job job = {.given = given};
    jscc_protograph *shape = open_shape(roles, error);
    const bool ok = shape && read_settings(&job, given, shape, error) &&
                    begin_search(&job, error) &&
                    end_search(&job, jscc_search_anneal(roles, &job.settings, error), error);
    jscc_protograph_destroy(shape);
    return ok;
}

static bool improve(const arguments *given,
                    jscc_search_result *(*search)(const jscc_protograph *,
                                                  const jscc_search_settings *, jscc_error *),
                    jscc_error *error)
{
    search_job job = {.given = given};
    jscc_protograph *protograph = open_protograph(given, error);
    const bool ok = protograph && read_settings(&job, given, protograph, error) &&
                    begin_search(&job, error) &&
                    end_search(&job, search(protograph, &job.settings, error), error);
    jscc_protograph_destroy(protograph);
    return ok;
}

static bool run_link(const arguments *given, jscc_error *error)
{
    return improve(given, jscc_search_link, error);
}

static bool run_complexity(const arguments *given, jscc_error *error)
{
    return improve(given, jscc_search_complexity, error);
}

// clang-format off
#define PROBABILITY_OPTION {"probability", 'p', "P[,P...]", "that a source bit is 1; one code then serves all", true}
#define ITERATIONS_OPTION {"iterations", 0, "N", "the limit on iterations (default 200)", false}
#define DOUBLE_OPTIONS \
    {"source-rows", 0, "N", "the source matrix's (default: rows with a source edge)", false}, \
    COLUMNS_OPTION
#define STRATEGY_OPTIONS \
    {"strategy", 0, "NAME", "auto (default), exhaustive, differential or genetic", false}, \
    {"population", 0, "N", "for the last two (default 160)", false}, \
    {"generations", 0, "N", "likewise (default 4000)", false}
#define SEARCH_OPTIONS(entry, edges, row, column, ones, twos) \
    {"output", 'o', "FILE", "also write the winner, for \"jscc lift\"", false}, \
    {"min-source-threshold", 0, "T", "the least source threshold", false}, \
    {"min-distance-ratio", 0, "D", "the least typical minimum distance ratio", false}, \
    {"max-threshold", 0, "DB", "the highest channel threshold worth reporting", false}, \
    {"max-entry", 0, "N", "parallel edges (default: " entry ")", false}, \
    {"max-edges", 0, "N", "in the whole protograph (default: " edges ")", false}, \
    {"min-row-degree", 0, "N", "edges in a row (default: " row ")", false}, \
    {"max-column-degree", 0, "N", "edges in a column (default: " column ")", false}, \
    {"max-degree-one", 0, "N", "columns of degree 1 (default: " ones ")", false}, \
    {"max-degree-two", 0, "N", "columns of degree 2 (default: " twos ")", false}, \
    {"finalists", 0, "N", "how many to check and report (default 4)", false}, \
    {"skip-density", 0, NULL, "do not check them by density evolution", false}, \
    {"method", 0, "METHOD", "pexit (default), or exact for its true J function", false}, \
    CHANNEL_OPTIONS, \
    {"seed", 0, "N", "(default 1)", false}, \
    THREADS_OPTION
// clang-format on

static const command fstct_command = {
    .name = "search fstct",
    .summary = "Search generic protographs: first the source threshold, then the channel's",
    .options =
        {
            {"rows", 0, "M", "one for each p or t column", true},
            {"columns", 0, "ROLES", "a letter a column: s source, p punctured, t sent, b s and t",
             true},
            PROBABILITY_OPTION,
            {"puncture-any", 0, NULL, "punctured columns need not have the highest degrees", false},
            ITERATIONS_OPTION,
            TARGET_OPTION("2e-4"),
            STRATEGY_OPTIONS,
            SEARCH_OPTIONS("3", "any", "3", "3 M - 1", "1", "source less punctured columns"),
        },
    .run = run_fstct,
    .output_is_extra = true,
};

static const command link_command = {
    .name = "search link",
    .operand = "PROTOGRAPH",
    .summary = "Search a double protograph's linking matrix",
    .options =
        {
            PROBABILITY_OPTION,
            {"link-any", 0, NULL, "link to any channel column, not only those linked now", false},
            ITERATIONS_OPTION,
            DOUBLE_OPTIONS,
            TARGET_OPTION("2e-4"),
            STRATEGY_OPTIONS,
            SEARCH_OPTIONS("2", "any", "2", "any", "any", "any"),
        },
    .run = run_link,
    .output_is_extra = true,
};

static const command complexity_command = {
    .name = "search complexity",
    .operand = "PROTOGRAPH",
    .summary = "Search a double protograph's channel matrix, for few iterations and edges",
    .options =
        {
            PROBABILITY_OPTION,
            {"iterations", 0, "N", "the limit on iterations", true},
            {"keep-columns", 0, "N", "leave the first N channel columns as they are", false},
            DOUBLE_OPTIONS,
            TARGET_OPTION("2e-4"),
            STRATEGY_OPTIONS,
            SEARCH_OPTIONS("as now", "as now", "2", "any", "as now", "as now"),
        },
    .run = run_complexity,
    .output_is_extra = true,
};

static const command anneal_command = {
    .name = "search anneal",
    .summary = "Search large protographs for a given p and rate",
    .options =
        {
            PROBABILITY_OPTION,
            {"rate", 0, "R", "source bits for each channel bit (default 1)", false},
            {"size", 0, "N", "source columns (default 9, or the next that fits the rate)", false},
            {"punctured", 0, "N", "punctured columns (default: by the entropy)", false},
            {"columns", 0, "ROLES", "a letter a column, in place of those three", false},
            ITERATIONS_OPTION,
            TARGET_OPTION("all"),
            {"population", 0, "N", "chains that run side by side (default 16)", false},
            {"generations", 0, "N", "steps of each (default 10000)", false},
            {"min-source-degree", 0, "N", "edges in a source column (default 3)", false},
            {"max-row-degree", 0, "N", "edges in a row (default 16)", false},
            CHECKPOINT_OPTION,
            SEARCH_OPTIONS("3", "4.5 a column", "3", "16", "any", "any"),
        },
    .run = run_anneal,
    .output_is_extra = true,
};

const command search_command = {
    .name = "search",
    .summary = "Search for protographs with a low threshold, and refine codes",
    .members = (const command *const[]){&fstct_command, &link_command, &complexity_command,
                                        &anneal_command, &refine_command, NULL},
};
