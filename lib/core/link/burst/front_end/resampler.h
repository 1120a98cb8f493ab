/* Tunes a stream of samples to the signal, and resamples it to JSCC_OVERSAMPLING samples a symbol.
 *
 * Output sample n is the signal at the time of input sample n * samples_per_symbol /
 * JSCC_OVERSAMPLING. It comes out once the input has gone on for 8 more symbols.
 */
#ifndef JSCC_LINK_BURST_FRONT_END_RESAMPLER_H
#define JSCC_LINK_BURST_FRONT_END_RESAMPLER_H

#include "base/arena.h"

#include <complex.h>

enum {
    /* The most input samples for one call. */
    JSCC_RESAMPLER_CHUNK = 4096,

    /* The most output samples that it holds back. */
    JSCC_RESAMPLER_DELAY = 20
};

typedef struct jscc_resampler jscc_resampler;

jscc_resampler *jscc_resampler_create(double samples_per_symbol, jscc_arena *arena);

/* `offset` is the signal's frequency in the input, as a share of the symbol rate. */
void jscc_resampler_tune(jscc_resampler *self, double offset);

/* Takes up to JSCC_RESAMPLER_CHUNK samples, and returns the number that it wrote to `out`. */
size_t jscc_resampler_run(jscc_resampler *self, const float complex *in, size_t count,
                          float complex *out);

/* Writes the samples that were held back, returns their number, and begins a new stream. */
size_t jscc_resampler_flush(jscc_resampler *self, float complex *out);

#endif
