/* The chain of stages that cleans a segment of samples before the detector or the demodulator.
 *
 *     remove DC -> blank impulses -> excise tones -> blank again -> weight by the local power
 *
 * It keeps nothing from one segment to the next, and needs no samples after a segment's end. So a
 * burst is delivered as soon as its last sample is there.
 */
#ifndef JSCC_LINK_BURST_FRONT_END_FRONT_END_H
#define JSCC_LINK_BURST_FRONT_END_FRONT_END_H

#include "link/burst/front_end/excisor.h"
#include "link/burst/front_end/weighting.h"

#include <jscc/burst.h>

typedef struct {
    jscc_segment segment;
    jscc_excisor *excisor;
    jscc_weighting weighting;
    jscc_interference interference; /* what it found in the latest segment, except clipping */
} jscc_front_end;

/* `capacity` is the most samples in a segment. Free it even after a failure. */
bool jscc_front_end_init(jscc_front_end *self, size_t capacity, jscc_error *error);
void jscc_front_end_free(jscc_front_end *self);

/* Leaves the cleaned samples and their weights in `self->segment`. `count` must not be 0. */
void jscc_front_end_run(jscc_front_end *self, const float complex *samples, size_t count,
                        jscc_weighting_rule rule);

#endif
