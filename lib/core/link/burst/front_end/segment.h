/* A segment of the stream, which the front end's stages clean in place, one after the other. */
#ifndef JSCC_LINK_BURST_FRONT_END_SEGMENT_H
#define JSCC_LINK_BURST_FRONT_END_SEGMENT_H

#include "link/burst/kernels/signal.h"
#include "link/burst/synchronisation.h"

#include <complex.h>
#include <jscc/burst.h>

enum {
    /* A segment's length is a multiple of this. Samples that only fill it up have no weight. */
    JSCC_SEGMENT_MULTIPLE = 128,

    /* The gain control has one value for this many samples. */
    JSCC_GAIN_CELL = 64
};

typedef struct {
    const jscc_signal_kernels *kernels;
    int64_t start; /* the position of its first sample in the stream */
    double centre; /* the frequency in the stream that lies at 0 here, in symbol rates */
    size_t count;
    float complex *samples; /* at JSCC_OVERSAMPLING samples a symbol */

    /* A weight is 1 for a clean sample, 0 for a lost or blanked one, and the reference level over
     * the local power for a loud one. */
    float *weights;

    /* The mean power of each JSCC_POWER_BLOCK samples. There are two spare entries on each side,
     * which repeat the first and the last. */
    float *block_powers;

    /* The gain that each cell was given, and whether those differ. */
    float *gains;
    bool gain_varies;

    jscc_interference interference; /* what the front end found */
    bool has_notches;               /* whether the excisor removed anything */
} jscc_segment;

/* Makes room for `capacity` samples. */
jscc_segment jscc_segment_for(size_t capacity, jscc_arena *arena);

/* Returns the index of the sample at which a symbol lies, or 0 if that is before the segment. */
size_t jscc_sample_of_symbol(const jscc_segment *segment, const jscc_synchronisation *sync,
                             size_t symbol);

/* Takes the `count` samples that were written to it. A long run of exact zeros stands for lost
 * samples, and gets no weight. */
void jscc_segment_load(jscc_segment *segment, size_t count);

/* Keeps only `count` samples, from the position `first` on. */
void jscc_segment_crop(jscc_segment *segment, int64_t first, size_t count);

/* Brings the powers up to date with the samples. */
void jscc_segment_measure(jscc_segment *segment);

#endif
