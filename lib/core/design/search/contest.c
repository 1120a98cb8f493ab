/* A running search. */
#include "design/search/contest.h"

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

static bool find_floor(jscc_contest *self, jscc_error *error)
{
    const jscc_search_settings *settings = self->settings;
    double limit;
    if (!jscc_shannon_limit(settings->analysis.channel, settings->p,
                            jscc_protograph_rate(&self->space->base), &limit, error))
        return false;
    self->floor_db = limit - BELOW_LIMIT_DB;
    if (!(settings->constraints.max_threshold_db >= limit))
        return jscc_reject(error,
                           "the constraints are impossible: a threshold of %.3f dB per source bit "
                           "is below the Shannon limit, %.3f dB",
                           settings->constraints.max_threshold_db, limit);
    return true;
}

jscc_contest *jscc_contest_create(const jscc_space *space, const jscc_search_settings *settings,
                                  const char *strategy, jscc_error *error)
{
    jscc_contest *self = jscc_allocate(1, sizeof *self, error);
    if (!self)
        return NULL;
    self->space = space;
    self->settings = settings;
    self->best_score = INFINITY;
    size_t threads = 0;
    bool ok = find_floor(self, error) && jscc_count_threads(settings->threads, &threads, error);
    if (ok) {
        self->result = jscc_allocate(1, sizeof *self->result, error);
        self->judges = jscc_allocate(threads, sizeof(jscc_judge *), error);
        ok = self->result && self->judges;
    }
    for (; ok && self->threads < threads; self->threads++) {
        self->judges[self->threads] = jscc_judge_create(space, settings, self->floor_db, error);
        ok = self->judges[self->threads] != NULL;
    }
    if (!ok) {
        jscc_contest_destroy(self);
        return NULL;
    }
    self->result->strategy = strategy;
    return self;
}

void jscc_contest_destroy(jscc_contest *self)
{
    if (!self)
        return;
    for (size_t i = 0; self->judges && i < self->threads; i++)
        jscc_judge_destroy(self->judges[i]);
    free(self->judges);
    jscc_search_result_destroy(self->result);
    free(self);
}

static size_t leader_places(const jscc_contest *self)
{
    return (size_t)self->settings->finalists + JSCC_RESERVES;
}

double jscc_contest_bar(const jscc_contest *self)
{
    const bool full = self->leader_count == leader_places(self);
    return full ? self->leaders[self->leader_count - 1].score : INFINITY;
}

static void consider(jscc_contest *self, const jscc_candidate *candidate)
{
    if (!jscc_has_threshold(candidate->score) || candidate->score >= jscc_contest_bar(self))
        return;
    size_t place = 0;
    for (size_t i = 0; i < self->leader_count; i++) {
        if (self->leaders[i].shape == candidate->shape)
            return;
        place += self->leaders[i].score <= candidate->score;
    }
    self->leader_count += self->leader_count < leader_places(self);
    memmove(self->leaders + place + 1, self->leaders + place,
            (self->leader_count - place - 1) * sizeof *candidate);
    self->leaders[place] = *candidate;
    if (place > 0)
        return;
    jscc_search_result *result = self->result;
    result->milestone_count += result->milestone_count < JSCC_MAX_MILESTONES;
    result->milestones[result->milestone_count - 1] =
        (jscc_milestone){result->candidates, candidate->score};
}

void jscc_contest_score(jscc_contest *self, jscc_candidate *candidates, size_t count)
{
    atomic_bool ended = false;
    double reported = omp_get_wtime();
#pragma omp parallel for num_threads(self->threads) schedule(dynamic, count / 64 + 1)
    for (size_t i = 0; i < count; i++) {
        const int thread = omp_get_thread_num();
        candidates[i].score = INFINITY;
        if (!ended)
            jscc_judge_score(self->judges[thread], &candidates[i]);
        /* Only the caller's own thread may call it back. */
        if (thread == 0 && omp_get_wtime() - reported > REPORT_SECONDS) {
            ended = !jscc_contest_goes_on(self, false, self->done);
            reported = omp_get_wtime();
        }
    }
    for (size_t i = 0; i < count; i++) {
        self->result->candidates++;
        self->best_score = fmin(self->best_score, candidates[i].score);
        consider(self, &candidates[i]);
    }
}

bool jscc_contest_goes_on(jscc_contest *self, bool checking, double done)
{
    jscc_search_result *result = self->result;
    const jscc_search_progress progress = {result->strategy, checking, done, result->candidates,
                                           self->leader_count ? self->leaders->score : NAN};
    self->done = done;
    if (!result->interrupted && self->settings->progress)
        result->interrupted = !self->settings->progress(&progress, self->settings->context);
    return !result->interrupted;
}
