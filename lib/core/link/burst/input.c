/* The receiver's recent input. */
#include "link/burst/input.h"

#include "base/bits.h"
#include "base/error.h"
#include "link/burst/layout.h"

#include <math.h>
#include <string.h>

/* A sample with a larger value becomes 0, because its square would overflow in later stages. */
#define LARGEST_VALUE 1e9F

enum {
    /* This much room is kept for what the resampler holds back, and for its rounding. */
    RESERVE = 2 * JSCC_RESAMPLER_DELAY
};

jscc_input jscc_input_for(double samples_per_symbol, size_t capacity, jscc_arena *arena)
{
    return (jscc_input){
        .samples_per_symbol = samples_per_symbol,
        .resampler = jscc_resampler_create(samples_per_symbol, arena),
        .clipping.kernels = JSCC_PICK_KERNELS(jscc_signal_kernels, jscc_signal_isa(arena)),
        .chunk = jscc_arena_allocate(arena, JSCC_RESAMPLER_CHUNK, sizeof(float complex)),
        .samples = jscc_arena_allocate(arena, capacity + RESERVE, sizeof(float complex)),
        .capacity = capacity};
}

bool jscc_input_tune(jscc_input *self, double offset, jscc_error *error)
{
    const double farthest = (self->samples_per_symbol - 1) / 2;
    if (!(fabs(offset) <= farthest))
        return jscc_reject(error,
                           "an offset of %g symbol rates is outside the band: at %g samples a "
                           "symbol, the limit is %g to each side",
                           offset, self->samples_per_symbol, farthest);
    jscc_resampler_tune(self->resampler, offset);
    return true;
}

static size_t held(const jscc_input *self)
{
    return (size_t)(self->end - self->first);
}

/* Returns the number of input samples that there is room for. */
static size_t room(const jscc_input *self)
{
    const size_t spare = self->capacity - jscc_min(held(self), self->capacity);
    return (size_t)((double)spare * self->samples_per_symbol / JSCC_OVERSAMPLING);
}

static void drop_before(jscc_input *self, int64_t position)
{
    if (position <= self->first)
        return;
    const size_t dropped = jscc_min((size_t)(position - self->first), held(self));
    self->first += (int64_t)dropped;
    memmove(self->samples, self->samples + dropped, held(self) * sizeof *self->samples);
}

/* Returns the samples themselves if all are finite and within LARGEST_VALUE, and otherwise a copy
 * with zeros in place of the others. */
static const float *without_faults(jscc_input *self, const float *samples, size_t count)
{
    if (self->clipping.kernels->all_within(samples, LARGEST_VALUE, 2 * count))
        return samples;
    for (size_t i = 0; i < count; i++) {
        const float *own = samples + 2 * i;
        const bool is_valid = fabsf(own[0]) <= LARGEST_VALUE && fabsf(own[1]) <= LARGEST_VALUE;
        self->chunk[i] = is_valid ? own[0] + I * own[1] : 0;
    }
    return (const float *)self->chunk;
}

size_t jscc_input_write(jscc_input *self, const float *samples, size_t count, int64_t oldest_needed)
{
    if (room(self) == 0)
        drop_before(self, oldest_needed);
    count = jscc_min(count, room(self));
    for (size_t done = 0; done < count; done += JSCC_RESAMPLER_CHUNK) {
        const size_t size = jscc_min(count - done, JSCC_RESAMPLER_CHUNK);
        const float *values = without_faults(self, samples + 2 * done, size);
        jscc_clipping_meter_add(&self->clipping, values, size);
        self->end += (int64_t)jscc_resampler_run(self->resampler, (const float complex *)values,
                                                 size, self->samples + held(self));
    }
    return count;
}

void jscc_input_end(jscc_input *self)
{
    if (!self->has_ended)
        self->end += (int64_t)jscc_resampler_flush(self->resampler, self->samples + held(self));
    self->has_ended = true;
}

void jscc_input_restart(jscc_input *self)
{
    self->first = self->end = 0;
    self->has_ended = false;
}
