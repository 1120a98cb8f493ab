/* A segment of the stream, which the front end's stages clean in place, one after the other. */
#ifndef JSCC_LINK_BURST_FRONT_END_SEGMENT_H
#define JSCC_LINK_BURST_FRONT_END_SEGMENT_H

#include "link/burst/kernels/signal.h"

#include <complex.h>

enum {
    /* A segment's length is a multiple of this. Samples that only fill it up have no weight. */
    JSCC_SEGMENT_MULTIPLE = 128
};

typedef struct {
    const jscc_signal_kernels *kernels;
    size_t count;
    float complex *samples; /* at JSCC_OVERSAMPLING samples a symbol */

    /* A weight is 1 for a clean sample, 0 for a lost or blanked one, and the reference level over
     * the local power for a loud one. */
    float *weights;

    /* The power of each sample, and its mean over each JSCC_POWER_BLOCK samples. The means have two
     * spare entries on each side, which repeat the first and the last. */
    float *powers;
    float *block_powers;
} jscc_segment;

/* Makes room for `capacity` samples. Free the segment even after a failure. */
bool jscc_segment_init(jscc_segment *segment, size_t capacity, jscc_error *error);
void jscc_segment_free(jscc_segment *segment);

/* Copies samples in. A long run of exact zeros stands for lost samples, and gets no weight. */
void jscc_segment_load(jscc_segment *segment, const float complex *samples, size_t count);

/* Brings the powers up to date with the samples. */
void jscc_segment_measure(jscc_segment *segment);

#endif
