/* The receiver's recent input: tuned, resampled, and with its clipping measured. */
#ifndef JSCC_LINK_BURST_INPUT_H
#define JSCC_LINK_BURST_INPUT_H

#include "link/burst/front_end/clipping.h"
#include "link/burst/front_end/resampler.h"

#include <stdbool.h>
#include <stdint.h>

/* Positions count resampled samples from the start of the stream. */
typedef struct {
    double samples_per_symbol; /* before resampling */
    jscc_resampler *resampler;
    jscc_clipping_meter clipping;
    float complex *chunk;

    float complex *samples;
    size_t capacity;
    int64_t first; /* the position of samples[0] */
    int64_t end;   /* the position after the latest sample */
    bool has_ended;
} jscc_input;

static inline int64_t jscc_earlier(int64_t a, int64_t b)
{
    return a < b ? a : b;
}

static inline int64_t jscc_later(int64_t a, int64_t b)
{
    return a > b ? a : b;
}

/* It has room for `capacity` samples. */
jscc_input jscc_input_for(double samples_per_symbol, size_t capacity, jscc_arena *arena);

/* Does what jscc_burst_receiver_tune() does. */
bool jscc_input_tune(jscc_input *self, double offset, jscc_error *error);

/* Takes as many of the samples as there is room for, and returns their number. It makes room by
 * dropping the samples before `oldest_needed`. A sample that is not finite becomes 0. */
size_t jscc_input_write(jscc_input *self, const float *samples, size_t count,
                        int64_t oldest_needed);

/* Ends the stream, and appends the samples that the resampler held back. */
void jscc_input_end(jscc_input *self);

/* Begins a new stream at position 0. */
void jscc_input_restart(jscc_input *self);

#endif
