/* Feed-forward automatic gain control (AGC), and weighting by one over the local power.
 *
 * The AGC's reference level is the segment's mean power if that is steady. Otherwise it is a
 * sliding percentile over a few thousand samples, which follows a step of gain without overshoot.
 * Wherever the power over a few dozen samples is clearly higher, as in another sender's packet, the
 * samples get a lower weight.
 */
#ifndef JSCC_LINK_BURST_FRONT_END_WEIGHTING_H
#define JSCC_LINK_BURST_FRONT_END_WEIGHTING_H

#include "link/burst/front_end/segment.h"

typedef enum {
    /* Each sample is scaled by its weight's square root, so that all have the same power. The
     * detector's thresholds need that. */
    JSCC_EQUAL_POWER,

    /* Each sample is scaled by its weight, as in maximum-ratio combining. That gives the
     * demodulator the best SNR. */
    JSCC_MAXIMUM_RATIO
} jscc_weighting_rule;

typedef struct {
    float *cell_powers;
    float *levels;       /* the reference level around each cell */
    float *block_shares; /* the mean weight of each block, before the weighting */
} jscc_weighting;

/* `capacity` is the most samples in a segment. */
jscc_weighting jscc_weighting_for(size_t capacity, jscc_arena *arena);

/* Scales the samples to a reference level of 1, and lowers the weights of loud ones. The segment's
 * powers must be up to date, and are not afterwards. Returns the sum of the weights. */
double jscc_weighting_run(jscc_weighting *self, jscc_segment *segment, jscc_weighting_rule rule);

#endif
