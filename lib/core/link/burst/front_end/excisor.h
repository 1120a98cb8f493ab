/* Frequency-domain excision of narrow-band interference.
 *
 * It looks at overlapping short-time spectra, and subtracts from the samples whatever stands far
 * above the noise floor: tones, and the wider peaks of narrow-band interferers. Where it finds
 * nothing, it leaves the samples exactly as they are, and computes only every other spectrum.
 */
#ifndef JSCC_LINK_BURST_FRONT_END_EXCISOR_H
#define JSCC_LINK_BURST_FRONT_END_EXCISOR_H

#include "link/burst/front_end/segment.h"

typedef struct jscc_excisor jscc_excisor;

typedef struct {
    bool has_changed_samples;
    unsigned tones;
    double frequency; /* of the strongest, as a share of the symbol rate */
} jscc_excision;

/* `capacity` is the most samples in a segment. */
jscc_excisor *jscc_excisor_create(size_t capacity, jscc_arena *arena);

/* Removes the interference from a segment, and returns what it found. The segment's powers must be
 * up to date. They are not afterwards, if its samples have changed. */
jscc_excision jscc_excisor_run(jscc_excisor *self, jscc_segment *segment);

#endif
