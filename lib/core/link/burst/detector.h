/* Detects preambles, which are a rising chirp and then a falling one.
 *
 * A carrier offset moves a chirp's correlation peak instead of weakening it much: earlier for the
 * rising chirp, and later for the falling one. So the mean of the two peaks' times gives the start,
 * and their distance gives the carrier frequency. Three pairs of correlators, at three centre
 * frequencies, cover all offsets. With an inverted spectrum the falling chirp comes first.
 */
#ifndef JSCC_LINK_BURST_DETECTOR_H
#define JSCC_LINK_BURST_DETECTOR_H

#include "link/burst/front_end/segment.h"
#include "link/burst/layout.h"
#include "link/burst/synchronisation.h"

enum {
    /* The most samples that are searched at once. For chirps of 260 symbols they just fill five
     * FFTs, and they are fewer than a burst of auto:3200 has. */
    JSCC_DETECTOR_BLOCK = 7936,

    JSCC_MAX_DETECTIONS = 128
};

typedef struct jscc_detector jscc_detector;

jscc_detector *jscc_detector_create(const jscc_burst_layout *layout, jscc_arena *arena);

/* Correlates a segment whose samples have a power of 1. Writes each likely preamble's start,
 * frequency and inversion, in the order of their starts, and returns their number. Many are false,
 * so each needs to be confirmed. */
size_t jscc_detector_run(jscc_detector *self, const jscc_segment *segment,
                         jscc_synchronisation detections[JSCC_MAX_DETECTIONS]);

#endif
