/* Shares a simulation's frames among the ranks.
 *
 * Each rank gets stretches as fast as it answers them, sized to its own pace, and rank 0 works too.
 * Answers are counted in the order of their frames. The one stretch in which a point ends is run
 * again with the limit on errors, so that the point ends on the very frame that one thread would.
 */
#include "dispatch.h"

#include "base/bits.h"
#include "cluster.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Longer stretches mean fewer messages, and more wasted work as a point ends. Rank 0's own are
 * short, since it answers nobody meanwhile. */
#define STRETCH_SECONDS 0.1
#define OWN_SECONDS 0.02

/* Rank 0 takes over a stretch that is this overdue. */
#define PATIENCE_SECONDS 1.0

enum {
    /* A rank has its next order at hand before it has finished this one. */
    ORDERS_AHEAD = 2,
    FIRST_FRAMES = 4
};

typedef struct {
    stretch work;
    double ordered; /* when */
    bool answered;
} order;

typedef struct {
    int unanswered;
    uint64_t frames; /* for its next stretch */
} member;

struct dispatcher {
    member *members;
    order *orders; /* not yet counted, in the order of their frames */
    size_t count;
    size_t capacity;

    /* Of the point that is running. */
    uint64_t point;
    const jscc_code *code;
    const jscc_simulation *simulation;
    jscc_counts counts;
    uint64_t next_frame;
    uint64_t errors_seen; /* in all answers, counted or not */
};

dispatcher *dispatcher_create(jscc_error *error)
{
    dispatcher *self = jscc_allocate(1, sizeof *self, error);
    if (self)
        self->members = jscc_allocate((size_t)cluster_size(), sizeof *self->members, error);
    if (self && self->members)
        return self;
    free(self);
    return NULL;
}

void dispatcher_destroy(dispatcher *self)
{
    if (!self)
        return;
    int unanswered = 0;
    for (int rank = 1; rank < cluster_size(); rank++) {
        cluster_send(rank, &(stretch){0});
        unanswered += self->members[rank].unanswered;
    }
    for (stretch late; unanswered > 0; unanswered--)
        cluster_receive(true, &late);
    free(self->members);
    free(self->orders);
    free(self);
}

static bool run_stretch(const jscc_code *code, const jscc_simulation *simulation, stretch *work,
                        jscc_error *error)
{
    jscc_simulation own = *simulation;
    own.snr_db = work->snr_db;
    own.start = (jscc_counts){.frames = work->first};
    own.max_frames = work->first + work->frames;
    own.max_frame_errors = 0;
    own.progress = NULL;
    const double started = now();
    const bool ok = jscc_simulate(code, &own, &work->counts, error);
    work->counts.frames -= work->first;
    work->seconds = now() - started;
    return ok;
}

void serve_simulation(const jscc_code *code, const jscc_simulation *simulation)
{
    jscc_error error;
    for (stretch work; cluster_receive(true, &work) == 0 && work.frames > 0; cluster_send(0, &work))
        if (!run_stretch(code, simulation, &work, &error))
            cluster_abort(&error);
}

static bool wants_more(const dispatcher *self)
{
    const uint64_t most_errors = self->simulation->max_frame_errors;
    return self->next_frame < self->simulation->max_frames &&
           (!most_errors || self->errors_seen < most_errors);
}

static order *add_order(dispatcher *self, int rank, jscc_error *error)
{
    order *orders =
        jscc_reserve(self->orders, &self->capacity, self->count + 1, sizeof *orders, error);
    if (!orders)
        return NULL;
    self->orders = orders;
    /* Near the end, each rank takes only its share of what is left. */
    const uint64_t left = self->simulation->max_frames - self->next_frame;
    const uint64_t frames = jscc_min(self->members[rank].frames,
                                     jscc_divide_up(left, ORDERS_AHEAD * (size_t)cluster_size()));
    const stretch work = {self->point, self->next_frame, frames, self->simulation->snr_db, {0}, 0};
    self->next_frame += frames;
    self->orders[self->count] = (order){work, now(), false};
    return &self->orders[self->count++];
}

static void take_answer(dispatcher *self, int rank, const stretch *answer)
{
    if (answer->point != self->point)
        return;
    const double growth = (rank ? STRETCH_SECONDS : OWN_SECONDS) / answer->seconds;
    self->members[rank].frames = (uint64_t)fmax((double)answer->frames * fmin(growth, 4), 1);
    for (order *one = self->orders + self->count; one-- > self->orders;) {
        if (one->work.first == answer->first && !one->answered) {
            *one = (order){*answer, 0, true};
            self->errors_seen += answer->counts.frame_errors;
            return;
        }
    }
}

static bool keep_others_busy(dispatcher *self, jscc_error *error)
{
    stretch answer;
    for (int rank; (rank = cluster_receive(false, &answer)) > 0; self->members[rank].unanswered--)
        take_answer(self, rank, &answer);
    for (int rank = 1; rank < cluster_size(); rank++) {
        for (member *one = &self->members[rank]; one->unanswered < ORDERS_AHEAD && wants_more(self);
             one->unanswered++) {
            const order *added = add_order(self, rank, error);
            if (!added)
                return false;
            cluster_send(rank, &added->work);
        }
    }
    return true;
}

/* Runs a new stretch, or else the oldest open one, which a slow rank may be holding. */
static bool work_a_little(dispatcher *self, jscc_error *error)
{
    const order *chosen = self->count > 0 && !self->orders->answered ? self->orders : NULL;
    const bool overdue = chosen && now() - chosen->ordered > PATIENCE_SECONDS;
    if (!overdue && wants_more(self) && !(chosen = add_order(self, 0, error)))
        return false;
    if (!chosen)
        return true;
    stretch work = chosen->work;
    if (!run_stretch(self->code, self->simulation, &work, error))
        return false;
    take_answer(self, 0, &work);
    return true;
}

static bool count_answers(dispatcher *self, jscc_error *error)
{
    const uint64_t most_errors = self->simulation->max_frame_errors;
    size_t done = 0;
    for (; done < self->count && self->orders[done].answered; done++) {
        const jscc_counts *more = &self->orders[done].work.counts;
        if (most_errors && self->counts.frame_errors + more->frame_errors >= most_errors) {
            jscc_simulation last = *self->simulation;
            last.start = self->counts;
            last.progress = NULL;
            return jscc_simulate(self->code, &last, &self->counts, error);
        }
        jscc_counts_merge(&self->counts, more);
    }
    self->count -= done;
    memmove(self->orders, self->orders + done, self->count * sizeof *self->orders);
    return true;
}

bool dispatch_simulation(dispatcher *self, const jscc_code *code, const jscc_simulation *simulation,
                         jscc_counts *counts, jscc_error *error)
{
    if (cluster_size() == 1)
        return jscc_simulate(code, simulation, counts, error);
    self->point++;
    self->code = code;
    self->simulation = simulation;
    self->counts = simulation->start;
    self->next_frame = simulation->start.frames;
    self->errors_seen = simulation->start.frame_errors;
    self->count = 0;
    for (int rank = 0; rank < cluster_size(); rank++)
        self->members[rank].frames = FIRST_FRAMES;
    bool ok = true;
    while (ok && !jscc_simulation_is_done(simulation, &self->counts)) {
        ok = keep_others_busy(self, error) && work_a_little(self, error) &&
             count_answers(self, error);
        if (!simulation->progress(&self->counts, simulation->context))
            break;
    }
    *counts = self->counts;
    return ok;
}
