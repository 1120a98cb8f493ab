/* A polyphase resampler from any rate to JSCC_OVERSAMPLING samples a symbol. It keeps no samples,
 * so it can give any part of a stream, at any frequency.
 *
 * Output sample n is the signal at the time of input sample n * step.
 */
#ifndef JSCC_LINK_BURST_FRONT_END_RESAMPLER_H
#define JSCC_LINK_BURST_FRONT_END_RESAMPLER_H

#include "base/arena.h"

#include <complex.h>
#include <stdint.h>

typedef struct {
    double step;
    size_t reach; /* An output needs this many input samples to each side, which is 8 symbols. */
    size_t taps;  /* It reads this many, of which the last may be any finite values. */
    size_t phases;
    float *filters;
    float complex *translated;
} jscc_resampler;

jscc_resampler jscc_resampler_for(double samples_per_symbol, jscc_arena *arena);

/* Writes `count` outputs from number `first` on, with the frequency `centre` moved to 0. That is in
 * symbol rates. `in` is the input sample of the number `in_first`. */
void jscc_resampler_run(const jscc_resampler *self, const float complex *in, int64_t in_first,
                        double centre, int64_t first, size_t count, float complex *out);

#endif
