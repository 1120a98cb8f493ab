/* Looks for preambles.
 *
 * A carrier offset moves a chirp's correlation peak instead of weakening it: earlier for the rising
 * chirp, and later for the falling one. So two correlations cover every offset, and the two peaks
 * give both the time and the frequency.
 */
#ifndef JSCC_LINK_BURST_DETECTOR_H
#define JSCC_LINK_BURST_DETECTOR_H

#include "link/burst/layout.h"

typedef struct jscc_detector jscc_detector;

/* A likely preamble, which the synchroniser has yet to confirm. */
typedef struct {
    double start;     /* of the first symbol, in samples */
    double frequency; /* in cycles a symbol */
} jscc_sighting;

/* Lengths in samples. To decide on a position, it needs `before` and `after` around it. */
typedef struct {
    size_t before;
    size_t after;
    size_t block;
} jscc_detector_reach;

jscc_detector *jscc_detector_create(const jscc_burst_layout *layout, jscc_error *error);
void jscc_detector_destroy(jscc_detector *self);
jscc_detector_reach jscc_detector_get_reach(const jscc_detector *self);

/* Correlates up to a block of samples. */
void jscc_detector_load(jscc_detector *self, const float complex *samples, size_t count);

/* Looks from `*position` in that block up to `end`, and leaves there where to go on. */
bool jscc_detector_next(const jscc_detector *self, size_t *position, size_t end,
                        jscc_sighting *sighting);

#endif
