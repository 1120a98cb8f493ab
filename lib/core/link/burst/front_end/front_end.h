/* The chain of stages that cleans a segment of samples before the detector or the demodulator.
 *
 *     remove DC -> blank impulses -> excise tones -> blank again -> weight by the local power
 *
 * No segment depends on an earlier one, or on the samples after its end. So a
 * burst is delivered as soon as its last sample is there.
 */
#ifndef JSCC_LINK_BURST_FRONT_END_FRONT_END_H
#define JSCC_LINK_BURST_FRONT_END_FRONT_END_H

#include "link/burst/front_end/excisor.h"
#include "link/burst/front_end/weighting.h"
#include "link/burst/input.h"

typedef struct {
    jscc_excisor *excisor;
    jscc_weighting weighting;

    /* `tones` and `blanked` are summed over the segments, each times its length. `tone_frequency`
     * is the latest. */
    jscc_interference sums;
    double summed_samples;
} jscc_front_end;

/* `capacity` is the most samples in a segment. */
jscc_front_end jscc_front_end_for(size_t capacity, jscc_arena *arena);

/* The samples from `first` up to `end`. The excisor also sees `margin` more to each side, so that
 * its notches have settled. */
typedef struct {
    int64_t first;
    int64_t end;
    int64_t margin;
    double centre; /* the frequency to read them around */
} jscc_span;

/* Fills a segment with the cleaned samples and their weights, as far as the input has them. Returns
 * false if it has none of them. */
bool jscc_front_end_run(jscc_front_end *self, const jscc_input *input, jscc_span span,
                        jscc_weighting_rule rule, jscc_segment *segment);

/* Returns the mean interference in all segments so far, and the input's clipping. */
jscc_interference jscc_front_end_means(const jscc_front_end *self, const jscc_input *input);

#endif
