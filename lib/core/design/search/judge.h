/* Scores a search's candidates. A judge belongs to one thread. */
#ifndef JSCC_DESIGN_SEARCH_JUDGE_H
#define JSCC_DESIGN_SEARCH_JUDGE_H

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
    double bar;     /* the score to match */
    double score;   /* infinity may stand for any that is above the bar */
    uint64_t shape; /* of one with a threshold: the same for all permutations of its graph */
} jscc_candidate;

static inline bool jscc_has_threshold(double score)
{
    return score < JSCC_FAILS_DISTANCE;
}

typedef struct jscc_judge jscc_judge;

/* No threshold is looked for below `floor_db`. */
jscc_judge *jscc_judge_create(const jscc_space *space, const jscc_search_settings *settings,
                              double floor_db, jscc_error *error);
void jscc_judge_destroy(jscc_judge *self);

void jscc_judge_score(jscc_judge *self, jscc_candidate *candidate);

/* Whether the unsent columns reach the least source threshold. The others do not matter. */
bool jscc_judge_passes_source(jscc_judge *self, const jscc_genome *genome);

#endif
