/* A running search: it scores batches of candidates on all threads, and keeps the leaders.
 *
 * A strategy proposes the candidates. Bars change only between batches, and a batch is taken in
 * order, so the result does not depend on the threads.
 */
#ifndef JSCC_DESIGN_SEARCH_CONTEST_H
#define JSCC_DESIGN_SEARCH_CONTEST_H

#include "design/search/judge.h"

enum {
    /* Leaders beyond the finalists, for those that fail the last checks. */
    JSCC_RESERVES = 10
};

typedef struct {
    const jscc_space *space;
    const jscc_search_settings *settings;
    double floor_db;
    jscc_judge **judges;
    size_t threads;

    jscc_candidate
        leaders[JSCC_MAX_FINALISTS + JSCC_RESERVES]; /* best first, each of its own shape */
    size_t leader_count;
    double done;       /* as last reported */
    double best_score; /* of any candidate, with a threshold or without */

    jscc_search_result *result; /* the contest keeps all of it but the finalists */
} jscc_contest;

/* The space and the settings must outlive it. Destroying it destroys a result that is still there.
 */
jscc_contest *jscc_contest_create(const jscc_space *space, const jscc_search_settings *settings,
                                  const char *strategy, jscc_error *error);
void jscc_contest_destroy(jscc_contest *self);

/* The score that makes a candidate a leader. */
double jscc_contest_bar(const jscc_contest *self);

/* If the user ends the search meanwhile, the rest score infinity. */
void jscc_contest_score(jscc_contest *self, jscc_candidate *candidates, size_t count);

/* Reports the share that is `done`. False once the user has ended the search. */
bool jscc_contest_goes_on(jscc_contest *self, bool checking, double done);

/* The strategies. They fail only for want of memory, or over a checkpoint. */
bool jscc_search_exhaustively(jscc_contest *contest, jscc_error *error);
bool jscc_evolve_differentially(jscc_contest *contest, jscc_error *error);
bool jscc_evolve_genetically(jscc_contest *contest, jscc_error *error);
bool jscc_anneal(jscc_contest *contest, jscc_error *error);

/* About how many candidates jscc_search_exhaustively() goes through, at most. */
double jscc_exhaustive_count(const jscc_space *space);

/* Checks the leaders in turn, and puts those that pass into the result. Fails if none does. */
bool jscc_choose_finalists(jscc_contest *contest, jscc_error *error);

#endif
