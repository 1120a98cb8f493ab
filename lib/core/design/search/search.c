/* The searches: choosing a strategy for a space, and running it. */
#include <jscc/search.h>

#include "base/error.h"
#include "base/names.h"
#include "base/numbers.h"
#include "design/search/finalists.h"
#include "design/search/spaces.h"
#include "design/search/strategies.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Work is counted in candidates times matrix entries times iterations, of which a core does about
 * 10^12 in an hour. "auto" is exhaustive up to SMALL_WORK. MOST_WORK takes a week, and more is
 * refused. */
#define SMALL_WORK 2e11
#define MOST_WORK 2e14

enum {
    MIN_POPULATION = 4,
    MAX_POPULATION = 100000,
    USUAL_POPULATION = 160,
    USUAL_GENERATIONS = 4000,
    USUAL_CHAINS = 16,
    USUAL_STEPS = 10000
};

enum {
    AUTO,
    EXHAUSTIVE,
    DIFFERENTIAL,
    GENETIC,
    ANNEAL,
    STRATEGIES
};

static const char *const strategy_names[STRATEGIES] = {"auto", "exhaustive", "differential",
                                                       "genetic", "anneal"};

static bool (*const strategies[STRATEGIES])(jscc_search_state *search, jscc_error *error) = {
    [EXHAUSTIVE] = jscc_search_exhaustively,
    [DIFFERENTIAL] = jscc_evolve_differentially,
    [GENETIC] = jscc_evolve_genetically,
    [ANNEAL] = jscc_anneal,
};

jscc_search_settings jscc_search_defaults(void)
{
    return (jscc_search_settings){
        .p = JSCC_USUAL_P,
        .analysis = jscc_analysis_defaults(),
        .constraints = {.max_entry = JSCC_USUAL,
                        .max_edges = JSCC_USUAL,
                        .min_row_degree = JSCC_USUAL,
                        .max_row_degree = JSCC_USUAL,
                        .max_column_degree = JSCC_USUAL,
                        .min_source_degree = JSCC_USUAL,
                        .max_degree_one = JSCC_USUAL,
                        .max_degree_two = JSCC_USUAL,
                        .max_threshold_db = INFINITY,
                        .source_rows = JSCC_USUAL},
        .strategy = "auto",
        .population = JSCC_USUAL,
        .generations = JSCC_USUAL,
        .finalists = 4,
        .check_density = true,
        .seed = 1,
    };
}

static bool check_count(const char *what, int value, int least, int most, jscc_error *error)
{
    return (value >= least && value <= most) ||
           jscc_reject(error, "%d %s are out of range: %d to %d", value, what, least, most);
}

static bool check_settings(const jscc_search_settings *settings, jscc_error *error)
{
    const double least_source = settings->constraints.min_source_threshold;
    jscc_method method;
    if (!jscc_check_p(settings->p, error) ||
        (least_source != 0 && !jscc_check_p(least_source, error)) ||
        !jscc_check_iterations(settings->analysis.max_iterations, error) ||
        !jscc_method_find(settings->analysis.method, &method, error))
        return false;
    if (method == JSCC_METHOD_DENSITY)
        return jscc_reject(error, "density evolution is too slow to search with, and checks only "
                                  "the finalists; use pexit or exact");
    return check_count("finalists", settings->finalists, 1, JSCC_MAX_FINALISTS, error);
}

static bool settle_effort(jscc_search_settings *settings, size_t strategy, jscc_error *error)
{
    if (settings->population == JSCC_USUAL)
        settings->population = strategy == ANNEAL ? USUAL_CHAINS : USUAL_POPULATION;
    if (settings->generations == JSCC_USUAL)
        settings->generations = strategy == ANNEAL ? USUAL_STEPS : USUAL_GENERATIONS;
    if (settings->checkpoint && strategy != ANNEAL)
        return jscc_reject(error, "only the anneal strategy keeps a checkpoint");
    return check_count("members", settings->population, MIN_POPULATION, MAX_POPULATION, error) &&
           check_count("generations", settings->generations, 1, INT32_MAX, error);
}

static bool choose_strategy(const jscc_space *space, jscc_search_settings *settings,
                            size_t *strategy, jscc_error *error)
{
    const double work_each =
        (double)(space->base.rows * space->base.columns) * settings->analysis.max_iterations;
    const double all = jscc_exhaustive_count(space);
    const char *name = settings->strategy;
    if (strcmp(name, strategy_names[AUTO]) == 0)
        name = all * work_each <= SMALL_WORK ? strategy_names[EXHAUSTIVE] : space->large_strategy;
    if (!jscc_name_find("strategy", name, strategy_names, STRATEGIES, strategy, error) ||
        !settle_effort(settings, *strategy, error))
        return false;
    const double candidates =
        *strategy == EXHAUSTIVE ? all : (double)settings->population * settings->generations;
    if (candidates * work_each <= MOST_WORK)
        return true;
    return jscc_reject(error,
                       "the search is too large to finish: it has %s%.1g candidates, and the limit "
                       "at this size is %.1g; %s",
                       isfinite(candidates) ? "" : "over ", fmin(candidates, 1e300),
                       MOST_WORK / work_each,
                       *strategy == EXHAUSTIVE ? "use the differential or genetic strategy"
                                               : "use fewer members or generations");
}

/* Runs a search, and frees its space. That is NULL if it could not be made. */
static jscc_search_result *run_search(jscc_space *space, const jscc_search_settings *given,
                                      jscc_error *error)
{
    jscc_search_settings settings = *given;
    size_t strategy = AUTO;
    jscc_search_state *search = NULL;
    jscc_search_result *result = NULL;
    if (space && check_settings(&settings, error) &&
        choose_strategy(space, &settings, &strategy, error))
        search = jscc_search_state_create(space, &settings, strategy_names[strategy], error);
    if (search && strategies[strategy](search, error) && jscc_choose_finalists(search, error)) {
        result = search->result;
        search->result = NULL;
    }
    jscc_search_state_destroy(search);
    free(space);
    return result;
}

jscc_search_result *jscc_search_fstct(size_t rows, const char *roles,
                                      const jscc_search_settings *settings, jscc_error *error)
{
    return run_search(jscc_fstct_space(rows, roles, &settings->constraints, error), settings,
                      error);
}

jscc_search_result *jscc_search_anneal(const char *roles, const jscc_search_settings *settings,
                                       jscc_error *error)
{
    jscc_search_settings own = *settings;
    own.strategy = strategy_names[ANNEAL];
    if (own.analysis.target == 0)
        own.analysis.target = JSCC_TARGET_ALL;
    return run_search(jscc_open_space(roles, &settings->constraints, error), &own, error);
}

jscc_search_result *jscc_search_link(const jscc_protograph *protograph,
                                     const jscc_search_settings *settings, jscc_error *error)
{
    return run_search(jscc_linking_space(protograph, &settings->constraints, error), settings,
                      error);
}

jscc_search_result *jscc_search_complexity(const jscc_protograph *protograph,
                                           const jscc_search_settings *settings, jscc_error *error)
{
    return run_search(jscc_complexity_space(protograph, &settings->constraints, error), settings,
                      error);
}
