/* Evaluates a search's candidates, with the cheapest tests first. */
#include "design/search/evaluator.h"

#include "base/error.h"
#include "base/random.h"
#include "design/distance.h"
#include "design/search/constraints.h"

#include <jscc/channel.h>
#include <math.h>
#include <stdlib.h>

#define TOLERANCE_DB 0.001

/* A candidate that converges at the cutoff is seldom far below it, so the search for its threshold
 * starts with small steps. */
#define FIRST_STEP_DB 0.016
#define STEP_GROWTH 4

/* Rounds in which each node's hash takes in its neighbours'. */
#define HASH_ROUNDS 4

struct jscc_evaluator {
    const jscc_space *space;
    jscc_design_points points;
    double lower_bound_db;
    jscc_protograph protograph;

    /* One for each p, since a change of p takes far longer than a test. */
    jscc_analyser *channels[1 + JSCC_MAX_OTHER_P];
    jscc_analyser *source;
};

bool jscc_find_design_points(const jscc_space *space, const jscc_search_settings *settings,
                             jscc_design_points *points, jscc_error *error)
{
    *points = (jscc_design_points){.count = 1, .p = {settings->p}};
    for (size_t i = 0; i < JSCC_MAX_OTHER_P && settings->other_p[i] != 0; i++)
        points->p[points->count++] = settings->other_p[i];
    for (size_t i = 0; i < points->count; i++)
        if (!jscc_shannon_limit(settings->analysis.channel, points->p[i],
                                jscc_protograph_rate(&space->base), &points->limits_db[i], error))
            return false;
    return true;
}

jscc_evaluator *jscc_evaluator_create(const jscc_space *space, const jscc_search_settings *settings,
                                      double lower_bound_db, jscc_error *error)
{
    jscc_evaluator *self = jscc_allocate(1, sizeof *self, error);
    if (!self)
        return NULL;
    self->space = space;
    self->lower_bound_db = lower_bound_db;
    self->protograph = space->base;
    self->source = jscc_analyser_create(&self->protograph, &settings->analysis, error);
    bool ok = self->source && jscc_find_design_points(space, settings, &self->points, error);
    for (size_t i = 0; ok && i < self->points.count; i++) {
        self->channels[i] = jscc_analyser_create(&self->protograph, &settings->analysis, error);
        ok = self->channels[i] != NULL;
    }
    if (ok)
        return self;
    jscc_evaluator_destroy(self);
    return NULL;
}

void jscc_evaluator_destroy(jscc_evaluator *self)
{
    if (!self)
        return;
    for (size_t i = 0; i < self->points.count; i++)
        jscc_analyser_destroy(self->channels[i]);
    jscc_analyser_destroy(self->source);
    free(self);
}

static double source_equivocation(jscc_evaluator *self)
{
    const double p = self->space->constraints.min_source_threshold;
    if (p == 0)
        return 0;
    jscc_analyser_reload(self->source);
    return jscc_analyser_equivocation(self->source, p, INFINITY);
}

bool jscc_evaluator_passes_source(jscc_evaluator *self, const jscc_genome *genome)
{
    jscc_space_fill(self->space, genome, &self->protograph);
    return source_equivocation(self) < JSCC_CONVERGED;
}

/* Returns the SNR at a design point that is as far from its Shannon limit as `snr_db` at the first.
 */
static double snr_at(const jscc_evaluator *self, size_t point, double snr_db)
{
    return snr_db + (self->points.limits_db[point] - self->points.limits_db[0]);
}

/* Returns the equivocation at the first design point that does not converge, or else the last. */
static double channel_equivocation(jscc_evaluator *self, double snr_db)
{
    double equivocation = 0;
    for (size_t i = 0; i < self->points.count && equivocation < JSCC_CONVERGED; i++) {
        jscc_analyser_reload(self->channels[i]);
        equivocation = jscc_analyser_equivocation(self->channels[i], self->points.p[i],
                                                  fmin(snr_at(self, i, snr_db), JSCC_MAX_SNR_DB));
    }
    return equivocation;
}

/* Returns one design point's threshold as an SNR at the first, but no less than `least`. */
static double find_threshold(jscc_evaluator *self, size_t point, double least, double working)
{
    jscc_analyser *analyser = self->channels[point];
    const double p = self->points.p[point];
    const double offset = snr_at(self, point, 0);
    jscc_bracket bracket = {least + offset, working + offset};
    if (point > 0 && jscc_analyser_converges(analyser, p, bracket.failing))
        return least;
    double step = FIRST_STEP_DB;
    while (bracket.working - step > bracket.failing) {
        const double lower = bracket.working - step;
        *(jscc_analyser_converges(analyser, p, lower) ? &bracket.working : &bracket.failing) =
            lower;
        step *= STEP_GROWTH;
    }
    jscc_analyser_narrow(analyser, p, TOLERANCE_DB, &bracket);
    return bracket.working - offset;
}

static double score(jscc_evaluator *self, double cutoff)
{
    const int excess = jscc_constraints_excess(self->space, &self->protograph);
    if (excess > 0)
        return JSCC_FAILS_DEGREES + excess;
    if (!jscc_protograph_check_encodable(&self->protograph, NULL))
        return JSCC_FAILS_ENCODING;
    /* One test at the cutoff settles most candidates, at a tenth of a threshold's cost. */
    const double snr_db = fmin(cutoff, JSCC_MAX_SNR_DB);
    const double channel = channel_equivocation(self, snr_db);
    if (channel >= JSCC_CONVERGED && jscc_has_threshold(cutoff))
        return INFINITY;
    const double source = source_equivocation(self);
    if (source >= JSCC_CONVERGED)
        return JSCC_FAILS_SOURCE + source;
    if (channel >= JSCC_CONVERGED)
        return JSCC_FAILS_CHANNEL + channel;
    const double ratio = self->space->constraints.min_distance_ratio;
    if (ratio > 0 && !jscc_distance_may_reach(&self->protograph, ratio))
        return JSCC_FAILS_DISTANCE;
    double threshold = self->lower_bound_db;
    for (size_t i = 0; i < self->points.count; i++)
        threshold = find_threshold(self, i, threshold, snr_db);
    return threshold;
}

/* Hashes a graph by colour refinement (Weisfeiler and Leman). Sums make the hash independent of the
 * order of rows and columns. */
static uint64_t hash_graph(const jscc_ensemble *ensemble)
{
    const jscc_protograph *protograph = ensemble->protograph;
    uint64_t columns[JSCC_MAX_PROTOGRAPH_COLUMNS] = {0};
    for (size_t column = 0; column < protograph->columns; column++)
        columns[column] = jscc_hash(0, (uint64_t)protograph->roles[column]);
    for (int round = 0; round < HASH_ROUNDS; round++) {
        uint64_t rows[JSCC_MAX_PROTOGRAPH_ROWS] = {0};
        const jscc_bundle *end = ensemble->bundles + ensemble->bundle_count;
        for (const jscc_bundle *edges = ensemble->bundles; edges < end; edges++)
            rows[edges->row] += jscc_hash(columns[edges->column], edges->count);
        for (const jscc_bundle *edges = ensemble->bundles; edges < end; edges++)
            columns[edges->column] += jscc_hash(rows[edges->row], edges->count);
    }
    uint64_t hash = 0;
    for (size_t column = 0; column < protograph->columns; column++)
        hash += jscc_hash(columns[column], 0);
    return hash;
}

void jscc_evaluator_run(jscc_evaluator *self, jscc_candidate *candidate)
{
    jscc_space_fill(self->space, &candidate->genome, &self->protograph);
    candidate->score = score(self, candidate->cutoff);
    candidate->graph_hash =
        jscc_has_threshold(candidate->score) ? hash_graph(&self->channels[0]->ensemble) : 0;
}
