/* Keeps a stream's recent samples, and hands them to the detector and the synchroniser.
 *
 * The search goes on right behind each preamble, and not after its burst: if samples were dropped,
 * the next burst begins early.
 */
#include "base/bits.h"
#include "base/error.h"
#include "link/burst/synchroniser.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A larger value is no sample, and its square would overflow on the way. */
#define LARGEST_VALUE 1e9F

struct jscc_burst_receiver {
    jscc_burst_layout layout;
    jscc_detector *detector;
    jscc_synchroniser *synchroniser;
    jscc_detector_reach reach;
    size_t length; /* from a burst's first symbol to the last sample that it waits for */

    float complex *samples;
    size_t capacity;
    size_t count;
    double origin;   /* the place of samples[0] in the stream */
    size_t searched; /* no new preamble begins before this */
    bool ended;

    bool waiting; /* for the rest of the sighting's burst */
    jscc_sighting sighting;
    jscc_burst burst;
};

/* The stream begins after some silence, so that a burst can be at its very start. */
static void begin_stream(jscc_burst_receiver *self)
{
    self->searched = self->reach.before;
    self->count = 2 * self->reach.before;
    self->origin = -(double)self->count;
    self->ended = self->waiting = false;
    memset(self->samples, 0, self->count * sizeof *self->samples);
}

static bool prepare(jscc_burst_receiver *self, const jscc_code *code, double samples_per_symbol,
                    jscc_error *error)
{
    if (!jscc_burst_layout_init(&self->layout, code, samples_per_symbol, error))
        return false;
    self->detector = jscc_detector_create(&self->layout, error);
    self->synchroniser = jscc_synchroniser_create(&self->layout, error);
    if (!self->detector || !self->synchroniser)
        return false;
    self->reach = jscc_detector_get_reach(self->detector);
    self->length = (size_t)((double)(self->layout.symbols + JSCC_LEAD) * samples_per_symbol);
    self->capacity = 2 * (self->length + self->reach.block);
    self->samples = jscc_allocate(self->capacity, sizeof *self->samples, error);
    if (self->samples)
        begin_stream(self);
    return self->samples != NULL;
}

jscc_burst_receiver *jscc_burst_receiver_create(const jscc_code *code, double samples_per_symbol,
                                                jscc_error *error)
{
    jscc_burst_receiver *receiver = jscc_allocate(1, sizeof *receiver, error);
    if (receiver && prepare(receiver, code, samples_per_symbol, error))
        return receiver;
    jscc_burst_receiver_destroy(receiver);
    return NULL;
}

void jscc_burst_receiver_destroy(jscc_burst_receiver *receiver)
{
    if (!receiver)
        return;
    jscc_detector_destroy(receiver->detector);
    jscc_synchroniser_destroy(receiver->synchroniser);
    jscc_burst_layout_free(&receiver->layout);
    free(receiver->samples);
    free(receiver);
}

static void drop_old_samples(jscc_burst_receiver *self)
{
    const size_t oldest = self->waiting ? (size_t)self->sighting.start : self->searched;
    const size_t dropped = oldest - jscc_min(oldest, self->reach.before);
    self->count -= dropped;
    memmove(self->samples, self->samples + dropped, self->count * sizeof *self->samples);
    self->origin += (double)dropped;
    self->searched -= dropped;
    self->sighting.start -= (double)dropped;
}

size_t jscc_burst_receiver_write(jscc_burst_receiver *receiver, const float *samples, size_t count)
{
    if (receiver->count == receiver->capacity)
        drop_old_samples(receiver);
    count = jscc_min(count, receiver->capacity - receiver->count);
    float *values = (float *)(receiver->samples + receiver->count);
    for (size_t i = 0; i < 2 * count; i += 2) {
        const bool sound =
            (fabsf(samples[i]) <= LARGEST_VALUE) & (fabsf(samples[i + 1]) <= LARGEST_VALUE);
        values[i] = sound ? samples[i] : 0;
        values[i + 1] = sound ? samples[i + 1] : 0;
    }
    receiver->count += count;
    return count;
}

void jscc_burst_receiver_end(jscc_burst_receiver *receiver)
{
    receiver->ended = true;
}

/* A whole block is cheapest, but a burst that could be complete must not wait for one. */
static bool can_search(const jscc_burst_receiver *self)
{
    const size_t ahead = self->count - self->searched;
    const size_t enough =
        jscc_min(self->reach.block - self->reach.before, self->ended ? 0 : self->length);
    return ahead >= enough && ahead > self->reach.after;
}

static void search_block(jscc_burst_receiver *self)
{
    const size_t first = self->searched - self->reach.before;
    const size_t count = jscc_min(self->count - first, self->reach.block);
    size_t position = self->reach.before;
    jscc_detector_load(self->detector, self->samples + first, count);
    while (!self->waiting && jscc_detector_next(self->detector, &position,
                                                count - self->reach.after, &self->sighting)) {
        self->sighting.start += (double)first;
        self->waiting = jscc_synchroniser_confirm(self->synchroniser, self->samples, self->count,
                                                  &self->sighting);
    }
    self->searched = first + position;
}

const jscc_burst *jscc_burst_receiver_read(jscc_burst_receiver *receiver)
{
    while (!receiver->waiting && can_search(receiver))
        search_block(receiver);
    if (!receiver->waiting) {
        if (receiver->ended)
            begin_stream(receiver);
        return NULL;
    }
    if (!receiver->ended && receiver->count < (size_t)receiver->sighting.start + receiver->length)
        return NULL;
    receiver->waiting = false;
    receiver->burst = jscc_synchroniser_run(receiver->synchroniser, receiver->samples,
                                            receiver->count, receiver->sighting);
    receiver->burst.position += receiver->origin;
    return &receiver->burst;
}
