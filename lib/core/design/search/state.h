/* The state of a running search. It evaluates batches of candidates on all threads, and keeps a
 * shortlist of the best.
 *
 * A strategy proposes the candidates. Cutoffs change only between batches, and a batch is taken in
 * order, so the result does not depend on the threads.
 */
#ifndef JSCC_DESIGN_SEARCH_STATE_H
#define JSCC_DESIGN_SEARCH_STATE_H

#include "design/search/evaluator.h"

enum {
    /* The shortlist has this many more entries than there are finalists, to replace those that fail
     * the last checks. */
    JSCC_SPARE_FINALISTS = 10
};

typedef struct {
    const jscc_space *space;
    const jscc_search_settings *settings;
    double lower_bound_db;
    jscc_evaluator **evaluators;
    size_t threads;

    /* The best candidates so far, the best first. No two are the same graph. */
    jscc_candidate shortlist[JSCC_MAX_FINALISTS + JSCC_SPARE_FINALISTS];
    size_t shortlist_count;
    double done;       /* as last reported */
    double best_score; /* of any candidate, with a threshold or without */

    jscc_search_result *result; /* All of it is kept up to date, except the finalists. */
} jscc_search_state;

/* The space and the settings must outlive it. Destroying it destroys a result that is still there.
 */
jscc_search_state *jscc_search_state_create(const jscc_space *space,
                                            const jscc_search_settings *settings,
                                            const char *strategy, jscc_error *error);
void jscc_search_state_destroy(jscc_search_state *self);

/* Returns the score that a candidate must beat to enter the shortlist. */
double jscc_search_state_cutoff(const jscc_search_state *self);

/* Scores a batch of candidates, and updates the shortlist. If the user ends the search meanwhile,
 * the rest score infinity. */
void jscc_search_state_evaluate(jscc_search_state *self, jscc_candidate *candidates, size_t count);

/* Reports the share that is `done` to the user. Returns false once the user has ended the search.
 */
bool jscc_search_state_report(jscc_search_state *self, bool checking, double done);

#endif
