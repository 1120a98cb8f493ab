/* Evaluates a search's candidates. An evaluator belongs to one thread. */
#ifndef JSCC_DESIGN_SEARCH_EVALUATOR_H
#define JSCC_DESIGN_SEARCH_EVALUATOR_H

#include "design/analyser.h"
#include "design/search/space.h"

/* A score is a channel threshold in dB, so lower is better. A candidate that has none scores one of
 * these, plus how badly it failed, which leads a population toward those that do. */
enum {
    JSCC_FAILS_DISTANCE = 1000,
    JSCC_FAILS_CHANNEL = 2000,
    JSCC_FAILS_SOURCE = 3000,
    JSCC_FAILS_ENCODING = 4000,
    JSCC_FAILS_DEGREES = 5000
};

typedef struct {
    jscc_genome genome;
    double cutoff; /* Only a score up to this matters. */
    double score;  /* Infinity may stand for any score above the cutoff. */

    /* It is the same for all permutations of a graph, and 0 without a threshold. */
    uint64_t graph_hash;
} jscc_candidate;

static inline bool jscc_has_threshold(double score)
{
    return score < JSCC_FAILS_DISTANCE;
}

/* The values of p that a search serves, each with its Shannon limit. */
typedef struct {
    size_t count;
    double p[1 + JSCC_MAX_OTHER_P];
    double limits_db[1 + JSCC_MAX_OTHER_P];
} jscc_design_points;

bool jscc_find_design_points(const jscc_space *space, const jscc_search_settings *settings,
                             jscc_design_points *points, jscc_error *error);

typedef struct jscc_evaluator jscc_evaluator;

/* Creates an evaluator that looks for no threshold below `lower_bound_db`. */
jscc_evaluator *jscc_evaluator_create(const jscc_space *space, const jscc_search_settings *settings,
                                      double lower_bound_db, jscc_error *error);
void jscc_evaluator_destroy(jscc_evaluator *self);

void jscc_evaluator_run(jscc_evaluator *self, jscc_candidate *candidate);

/* Returns whether the untransmitted columns reach the least source threshold. The others do not
 * affect it. */
bool jscc_evaluator_passes_source(jscc_evaluator *self, const jscc_genome *genome);

#endif
