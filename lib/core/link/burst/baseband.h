/* One burst's samples, without their DC and most of their carrier offset, and the matched filter's
 * output at any time within them. */
#ifndef JSCC_LINK_BURST_BASEBAND_H
#define JSCC_LINK_BURST_BASEBAND_H

#include "link/burst/detector.h"

/* Times may stray from the sighting's by this many symbols, and by this share of a symbol each. */
#define JSCC_MOST_OFFSET 2.0
#define JSCC_MOST_DRIFT 200e-6

typedef struct {
    double samples_per_symbol;
    size_t taps;
    float *pulses; /* `taps` for each phase, as are the slopes */
    float *slopes;
    float complex *samples;
    double start; /* of the first symbol among them */
} jscc_baseband;

/* Free it even after a failure. */
bool jscc_baseband_init(jscc_baseband *self, const jscc_burst_layout *layout, jscc_error *error);
void jscc_baseband_free(jscc_baseband *self);

/* Takes what the first `symbols` of a sighted burst need. Samples past `count` are missing. */
void jscc_baseband_load(jscc_baseband *self, const float complex *samples, size_t count,
                        jscc_sighting sighting, size_t symbols);

/* The filter's output and its derivative, at a time in symbols. */
void jscc_baseband_read(const jscc_baseband *self, double time, float complex *value,
                        float complex *slope);

#endif
