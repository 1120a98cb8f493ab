/* The state of a running search. */
#include "design/search/state.h"

#include "base/error.h"
#include "base/numbers.h"

#include <jscc/channel.h>
#include <math.h>
#include <omp.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

/* An approximate threshold could lie a little below the Shannon limit. */
#define BELOW_LIMIT_DB 1.0

/* How often a slow batch gives the user a chance to end the search. */
#define REPORT_SECONDS 0.2

void jscc_search_result_destroy(jscc_search_result *result)
{
    for (size_t i = 0; result && i < result->count; i++)
        jscc_protograph_destroy(result->best[i].protograph);
    free(result);
}

static bool find_lower_bound(jscc_search_state *self, jscc_error *error)
{
    const jscc_search_settings *settings = self->settings;
    double limit;
    if (!jscc_shannon_limit(settings->analysis.channel, settings->p,
                            jscc_protograph_rate(&self->space->base), &limit, error))
        return false;
    self->lower_bound_db = limit - BELOW_LIMIT_DB;
    if (!(settings->constraints.max_threshold_db >= limit))
        return jscc_reject(error,
                           "the constraints are impossible: a threshold of %.3f dB per source bit "
                           "is below the Shannon limit, %.3f dB",
                           settings->constraints.max_threshold_db, limit);
    return true;
}

jscc_search_state *jscc_search_state_create(const jscc_space *space,
                                            const jscc_search_settings *settings,
                                            const char *strategy, jscc_error *error)
{
    jscc_search_state *self = jscc_allocate(1, sizeof *self, error);
    if (!self)
        return NULL;
    self->space = space;
    self->settings = settings;
    self->best_score = INFINITY;
    size_t threads = 0;
    bool ok =
        find_lower_bound(self, error) && jscc_count_threads(settings->threads, &threads, error);
    if (ok) {
        self->result = jscc_allocate(1, sizeof *self->result, error);
        self->evaluators = jscc_allocate(threads, sizeof(jscc_evaluator *), error);
        ok = self->result && self->evaluators;
    }
    for (; ok && self->threads < threads; self->threads++) {
        self->evaluators[self->threads] =
            jscc_evaluator_create(space, settings, self->lower_bound_db, error);
        ok = self->evaluators[self->threads] != NULL;
    }
    if (!ok) {
        jscc_search_state_destroy(self);
        return NULL;
    }
    self->result->strategy = strategy;
    return self;
}

void jscc_search_state_destroy(jscc_search_state *self)
{
    if (!self)
        return;
    for (size_t i = 0; self->evaluators && i < self->threads; i++)
        jscc_evaluator_destroy(self->evaluators[i]);
    free(self->evaluators);
    jscc_search_result_destroy(self->result);
    free(self);
}

static size_t shortlist_capacity(const jscc_search_state *self)
{
    return (size_t)self->settings->finalists + JSCC_SPARE_FINALISTS;
}

double jscc_search_state_cutoff(const jscc_search_state *self)
{
    const bool full = self->shortlist_count == shortlist_capacity(self);
    return full ? self->shortlist[self->shortlist_count - 1].score : INFINITY;
}

static void consider(jscc_search_state *self, const jscc_candidate *candidate)
{
    if (!jscc_has_threshold(candidate->score) || candidate->score >= jscc_search_state_cutoff(self))
        return;
    size_t rank = 0;
    for (size_t i = 0; i < self->shortlist_count; i++) {
        if (self->shortlist[i].graph_hash == candidate->graph_hash)
            return;
        rank += self->shortlist[i].score <= candidate->score;
    }
    self->shortlist_count += self->shortlist_count < shortlist_capacity(self);
    memmove(self->shortlist + rank + 1, self->shortlist + rank,
            (self->shortlist_count - rank - 1) * sizeof *candidate);
    self->shortlist[rank] = *candidate;
    if (rank > 0)
        return;
    jscc_search_result *result = self->result;
    result->milestone_count += result->milestone_count < JSCC_MAX_MILESTONES;
    result->milestones[result->milestone_count - 1] =
        (jscc_milestone){result->candidates, candidate->score};
}

void jscc_search_state_evaluate(jscc_search_state *self, jscc_candidate *candidates, size_t count)
{
    atomic_bool ended = false;
    double reported = omp_get_wtime();
#pragma omp parallel for num_threads(self->threads) schedule(dynamic, count / 64 + 1)
    for (size_t i = 0; i < count; i++) {
        const int thread = omp_get_thread_num();
        candidates[i].score = INFINITY;
        if (!ended)
            jscc_evaluator_run(self->evaluators[thread], &candidates[i]);
        /* Only the caller's own thread may call it back. */
        if (thread == 0 && omp_get_wtime() - reported > REPORT_SECONDS) {
            ended = !jscc_search_state_report(self, false, self->done);
            reported = omp_get_wtime();
        }
    }
    for (size_t i = 0; i < count; i++) {
        self->result->candidates++;
        self->best_score = fmin(self->best_score, candidates[i].score);
        consider(self, &candidates[i]);
    }
}

bool jscc_search_state_report(jscc_search_state *self, bool checking, double done)
{
    jscc_search_result *result = self->result;
    const jscc_search_progress progress = {result->strategy, checking, done, result->candidates,
                                           self->shortlist_count ? self->shortlist->score : NAN};
    self->done = done;
    if (!result->interrupted && self->settings->progress)
        result->interrupted = !self->settings->progress(&progress, self->settings->context);
    return !result->interrupted;
}
