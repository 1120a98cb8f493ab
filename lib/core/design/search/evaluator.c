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
    double p;
    double lower_bound_db;
    jscc_protograph protograph;

    /* One for each p, since a change of p takes far longer than a test. */
    jscc_analyser *channel;
    jscc_analyser *source;
};

jscc_evaluator *jscc_evaluator_create(const jscc_space *space, const jscc_search_settings *settings,
                                      double lower_bound_db, jscc_error *error)
{
    jscc_evaluator *self = jscc_allocate(1, sizeof *self, error);
    if (!self)
        return NULL;
    self->space = space;
    self->p = settings->p;
    self->lower_bound_db = lower_bound_db;
    self->protograph = space->base;
    self->channel = jscc_analyser_create(&self->protograph, &settings->analysis, error);
    self->source = jscc_analyser_create(&self->protograph, &settings->analysis, error);
    if (self->channel && self->source)
        return self;
    jscc_evaluator_destroy(self);
    return NULL;
}

void jscc_evaluator_destroy(jscc_evaluator *self)
{
    if (!self)
        return;
    jscc_analyser_destroy(self->channel);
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

static double find_threshold(jscc_evaluator *self, double working)
{
    jscc_bracket bracket = {self->lower_bound_db, working};
    double step = FIRST_STEP_DB;
    while (bracket.working - step > bracket.failing) {
        const double lower = bracket.working - step;
        *(jscc_analyser_converges(self->channel, self->p, lower) ? &bracket.working
                                                                 : &bracket.failing) = lower;
        step *= STEP_GROWTH;
    }
    jscc_analyser_narrow(self->channel, self->p, TOLERANCE_DB, &bracket);
    return bracket.working;
}

static double score(jscc_evaluator *self, double cutoff)
{
    const int excess = jscc_constraints_excess(self->space, &self->protograph);
    if (excess > 0)
        return JSCC_FAILS_DEGREES + excess;
    if (!jscc_protograph_check_encodable(&self->protograph, NULL))
        return JSCC_FAILS_ENCODING;
    jscc_analyser_reload(self->channel);
    /* One test at the cutoff settles most candidates, at a tenth of a threshold's cost. */
    const double snr_db = fmin(cutoff, JSCC_MAX_SNR_DB);
    const double channel = jscc_analyser_equivocation(self->channel, self->p, snr_db);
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
    return find_threshold(self, snr_db);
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
        jscc_has_threshold(candidate->score) ? hash_graph(&self->channel->ensemble) : 0;
}
