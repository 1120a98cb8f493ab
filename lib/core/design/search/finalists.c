/* The last checks on a search's shortlist. A search exploits any gap in its objective, so each
 * protograph must also lift to a code, and converge under density evolution. */
#include "design/search/finalists.h"

#include "base/bits.h"
#include "base/error.h"

#include <jscc/distance.h>
#include <math.h>
#include <stdio.h>

/* The length of the trial lifting. */
#define TRIAL_K 3200

/* Density evolution may be this much worse than PEXIT. For the papers' protographs it is better.
 * Under a tight limit on iterations, it was up to 0.25 dB worse for winners that then did well in
 * simulation. */
#define DENSITY_MARGIN_DB 0.5
#define DENSITY_TOLERANCE_DB 0.01

typedef struct {
    jscc_finalist finalist; /* its protograph is NULL once it has failed */
    jscc_error fault;
    jscc_analyser *density;
    jscc_bracket bracket;
} pending_finalist;

static void dismiss(pending_finalist *self)
{
    jscc_analyser_destroy(self->density);
    jscc_protograph_destroy(self->finalist.protograph);
    self->density = NULL;
    self->finalist.protograph = NULL;
}

static bool check_distance(const jscc_search_state *search, jscc_finalist *finalist,
                           jscc_error *fault)
{
    const double least = search->space->constraints.min_distance_ratio;
    jscc_weight_distribution weights;
    if (least == 0)
        return true;
    if (!jscc_distribute_weights(finalist->protograph, NULL, &weights, fault))
        return false;
    finalist->tmdr = weights.tmdr;
    return weights.tmdr >= least || jscc_reject(fault, "its distance ratio is too small");
}

static bool find_thresholds(const jscc_search_state *search, jscc_finalist *finalist,
                            jscc_error *fault)
{
    jscc_design_points points;
    if (!jscc_find_design_points(search->space, search->settings, &points, fault))
        return false;
    for (size_t i = points.count; i-- > 0;) {
        if (!jscc_channel_threshold(finalist->protograph, points.p[i], &search->settings->analysis,
                                    &finalist->channel_threshold_db, fault))
            return false;
        finalist->largest_gap_db =
            fmax(finalist->largest_gap_db, finalist->channel_threshold_db - points.limits_db[i]);
    }
    return true;
}

static bool admit(const jscc_search_state *search, const jscc_candidate *leader,
                  pending_finalist *self)
{
    const jscc_search_settings *settings = search->settings;
    jscc_protograph *protograph = jscc_allocate(1, sizeof *protograph, &self->fault);
    self->finalist = (jscc_finalist){protograph, NAN, NAN, NAN, NAN, NAN};
    if (!protograph)
        return false;
    *protograph = search->space->base;
    jscc_space_fill(search->space, &leader->genome, protograph);
    snprintf(protograph->name, sizeof protograph->name, "found");
    protograph->design_p = settings->p;

    const jscc_lifting_settings lifting = jscc_lifting_defaults();
    jscc_code *code = jscc_protograph_lift(protograph, TRIAL_K, &lifting, &self->fault);
    const bool lifts = code != NULL;
    jscc_code_destroy(code);
    return lifts && check_distance(search, &self->finalist, &self->fault) &&
           find_thresholds(search, &self->finalist, &self->fault) &&
           jscc_source_threshold(protograph, &settings->analysis, &self->finalist.source_threshold,
                                 &self->fault);
}

/* Takes one step of the bisection by density evolution, so that the user never waits for more than
 * one. Returns false if none was left. */
static bool step_density(const jscc_search_state *search, pending_finalist *self)
{
    const jscc_search_settings *settings = search->settings;
    jscc_finalist *finalist = &self->finalist;
    if (!finalist->protograph || !isnan(finalist->density_threshold_db))
        return false;
    if (self->density) {
        const double width = self->bracket.working - self->bracket.failing;
        jscc_analyser_narrow(self->density, settings->p, 0.75 * width, &self->bracket);
        if (width / 2 <= 2 * DENSITY_TOLERANCE_DB)
            finalist->density_threshold_db = (self->bracket.working + self->bracket.failing) / 2;
        return true;
    }
    jscc_analysis analysis = settings->analysis;
    analysis.method = "density";
    self->bracket =
        (jscc_bracket){search->lower_bound_db, finalist->channel_threshold_db + DENSITY_MARGIN_DB};
    self->density = jscc_analyser_create(finalist->protograph, &analysis, &self->fault);
    if (self->density && jscc_analyser_converges(self->density, settings->p, self->bracket.working))
        return true;
    if (self->density)
        jscc_reject(&self->fault,
                    "density evolution does not confirm its %.3f dB (that check can be skipped)",
                    finalist->channel_threshold_db);
    dismiss(self);
    return false;
}

static void check_densities(jscc_search_state *search, pending_finalist *pending, size_t count)
{
    const double rounds = 9; /* about as many steps as a bisection takes */
    bool busy = search->settings->check_density;
    for (int round = 0; busy && jscc_search_state_report(search, true, fmin(round / rounds, 1));
         round++) {
        busy = false;
#pragma omp parallel for num_threads(search->threads) schedule(dynamic) reduction(|| : busy)
        for (size_t i = 0; i < count; i++)
            busy |= step_density(search, &pending[i]);
    }
}

/* Inserts a finalist in order. The search's own thresholds are coarser, so the order can differ
 * from the shortlist's. */
static void insert_finalist(jscc_search_result *result, jscc_finalist finalist)
{
    size_t rank = result->count++;
    for (; rank > 0 && result->best[rank - 1].largest_gap_db > finalist.largest_gap_db; rank--)
        result->best[rank] = result->best[rank - 1];
    result->best[rank] = finalist;
}

/* Checks a part of the shortlist. If the first of them fails, `fault` gets the cause. */
static void check_shortlist(jscc_search_state *search, size_t first, size_t count,
                            jscc_error *fault)
{
    pending_finalist pending[JSCC_MAX_FINALISTS] = {0};
#pragma omp parallel for num_threads(search->threads) schedule(dynamic)
    for (size_t i = 0; i < count; i++)
        if (!admit(search, &search->shortlist[first + i], &pending[i]))
            dismiss(&pending[i]);
    check_densities(search, pending, count);
    for (size_t i = 0; i < count; i++) {
        jscc_analyser_destroy(pending[i].density);
        if (pending[i].finalist.protograph)
            insert_finalist(search->result, pending[i].finalist);
    }
    *fault = pending->fault;
}

/* Rejects a search that found nothing, and names the first test that its best candidate failed. */
static bool reject_search(const jscc_search_state *search, jscc_error *error)
{
    const jscc_constraints *limits = &search->space->constraints;
    const double score = search->best_score;
    if (search->result->interrupted)
        return jscc_fail(error, "the search was ended before it had found anything");
    if (score >= JSCC_FAILS_DEGREES)
        jscc_reject(error, "no candidate is within the limits on degrees and edges");
    else if (score >= JSCC_FAILS_ENCODING)
        jscc_reject(error, "no candidate within the limits on degrees and edges can encode");
    else if (score >= JSCC_FAILS_SOURCE)
        jscc_reject(error, "no candidate has a source threshold of %g",
                    limits->min_source_threshold);
    else if (score >= JSCC_FAILS_CHANNEL)
        jscc_reject(error, "no candidate converges at p = %g within %d iterations, at any SNR",
                    search->settings->p, search->settings->analysis.max_iterations);
    else if (score >= JSCC_FAILS_DISTANCE)
        jscc_reject(error, "no candidate has a distance ratio of %g", limits->min_distance_ratio);
    else
        jscc_reject(error, "the best threshold, %.3f dB per source bit, is above the limit of %.3f",
                    score, limits->max_threshold_db);
    jscc_error_prefix(error, "the search found nothing");
    return false;
}

bool jscc_choose_finalists(jscc_search_state *search, jscc_error *error)
{
    size_t eligible = 0;
    while (eligible < search->shortlist_count &&
           search->shortlist[eligible].score <= search->space->constraints.max_threshold_db)
        eligible++;
    if (eligible == 0)
        return reject_search(search, error);
    /* A large protograph's distance takes long, and a user who ended the search is waiting. */
    const bool wants_only_one =
        search->result->interrupted && search->space->constraints.min_distance_ratio > 0;
    const size_t wanted = wants_only_one ? 1 : (size_t)search->settings->finalists;
    jscc_error fault;
    for (size_t next = 0; next < eligible && search->result->count < wanted;) {
        const size_t count = jscc_min(wanted - search->result->count, eligible - next);
        check_shortlist(search, next, count, &fault);
        next += count;
    }
    return search->result->count > 0 ||
           jscc_fail(error, "the search's %zu best all failed their last checks, as in: %s",
                     eligible, fault.message);
}
