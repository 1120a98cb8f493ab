/* Shapes a burst's symbols with the root-raised-cosine pulse, at any number of samples a symbol. */
#ifndef JSCC_LINK_BURST_PULSE_SHAPER_H
#define JSCC_LINK_BURST_PULSE_SHAPER_H

#include "link/burst/layout.h"

typedef struct {
    double samples_per_symbol;
    double power;           /* the mean squared magnitude of the samples of unit symbols */
    float complex *symbols; /* for the caller to fill; the lead's zeros lie before them */
    float *taps;
} jscc_pulse_shaper;

/* It has room for a burst of `spacing` symbols, with its silence. No sample will exceed `peak`. */
jscc_pulse_shaper jscc_pulse_shaper_for(size_t spacing, double samples_per_symbol, double peak,
                                        jscc_arena *arena);

/* Returns the number of samples in a burst of `spacing` symbols, with its silence. */
size_t jscc_pulse_shaper_samples(const jscc_pulse_shaper *self, size_t spacing);

/* Puts silence after the first `count` symbols, up to `spacing`. */
void jscc_pulse_shaper_end_burst(jscc_pulse_shaper *self, size_t count, size_t spacing);

/* Writes `count` samples from number `first` on, which counts from the start of the lead. */
void jscc_pulse_shaper_read(const jscc_pulse_shaper *self, size_t first, size_t count,
                            float *samples);

#endif
