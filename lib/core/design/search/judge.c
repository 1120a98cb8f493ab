/* Scores a search's candidates, with the cheapest tests first. */
#include "design/search/judge.h"

#include "base/error.h"
#include "base/random.h"
#include "design/distance.h"
#include "design/search/constraints.h"

#include <jscc/channel.h>
#include <math.h>
#include <stdlib.h>

#define TOLERANCE_DB 0.001

/* One that matches the bar is seldom far below it, so the steps down start small. */
#define FIRST_STEP_DB 0.016
#define STEP_GROWTH 4

/* Rounds in which each node's hash takes in its neighbours'. */
#define HASH_ROUNDS 4

struct jscc_judge {
    const jscc_space *space;
    double p;
    double floor_db;
    jscc_protograph protograph;

    /* One for each p, since a change of p takes far longer than a test. */
    jscc_analyser *channel;
    jscc_analyser *source;
};

jscc_judge *jscc_judge_create(const jscc_space *space, const jscc_search_settings *settings,
                              double floor_db, jscc_error *error)
{
    jscc_judge *self = jscc_allocate(1, sizeof *self, error);
    if (!self)
        return NULL;
    self->space = space;
    self->p = settings->p;
    self->floor_db = floor_db;
    self->protograph = space->base;
    self->channel = jscc_analyser_create(&self->protograph, &settings->analysis, error);
    self->source = jscc_analyser_create(&self->protograph, &settings->analysis, error);
    if (self->channel && self->source)
        return self;
    jscc_judge_destroy(self);
    return NULL;
}

void jscc_judge_destroy(jscc_judge *self)
{
    if (!self)
        return;
    jscc_analyser_destroy(self->channel);
    jscc_analyser_destroy(self->source);
    free(self);
}

static double source_doubt(jscc_judge *self)
{
    const double p = self->space->constraints.min_source_threshold;
    if (p == 0)
        return 0;
    jscc_analyser_reload(self->source);
    return jscc_analyser_doubt(self->source, p, INFINITY);
}

bool jscc_judge_passes_source(jscc_judge *self, const jscc_genome *genome)
{
    jscc_space_fill(self->space, genome, &self->protograph);
    return source_doubt(self) < JSCC_CONVERGED;
}

static double find_threshold(jscc_judge *self, double working)
{
    jscc_bracket bracket = {self->floor_db, working};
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

static double score(jscc_judge *self, double bar)
{
    const int excess = jscc_constraints_excess(self->space, &self->protograph);
    if (excess > 0)
        return JSCC_FAILS_DEGREES + excess;
    if (!jscc_protograph_check_encodable(&self->protograph, NULL))
        return JSCC_FAILS_ENCODING;
    jscc_analyser_reload(self->channel);
    /* One test at the bar settles most candidates, at a tenth of a threshold's cost. */
    const double snr_db = fmin(bar, JSCC_MAX_SNR_DB);
    const double channel = jscc_analyser_doubt(self->channel, self->p, snr_db);
    if (channel >= JSCC_CONVERGED && jscc_has_threshold(bar))
        return INFINITY;
    const double source = source_doubt(self);
    if (source >= JSCC_CONVERGED)
        return JSCC_FAILS_SOURCE + source;
    if (channel >= JSCC_CONVERGED)
        return JSCC_FAILS_CHANNEL + channel;
    const double ratio = self->space->constraints.min_distance_ratio;
    if (ratio > 0 && !jscc_distance_may_reach(&self->protograph, ratio))
        return JSCC_FAILS_DISTANCE;
    return find_threshold(self, snr_db);
}

/* Colour refinement. Sums make it blind to the order of rows and columns. */
static uint64_t hash_shape(const jscc_ensemble *ensemble)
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

void jscc_judge_score(jscc_judge *self, jscc_candidate *candidate)
{
    jscc_space_fill(self->space, &candidate->genome, &self->protograph);
    candidate->score = score(self, candidate->bar);
    candidate->shape =
        jscc_has_threshold(candidate->score) ? hash_shape(&self->channel->ensemble) : 0;
}
