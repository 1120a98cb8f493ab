/* From a sighted burst's samples to its LLRs, with nothing carried over from other bursts. */
#ifndef JSCC_LINK_BURST_SYNCHRONISER_H
#define JSCC_LINK_BURST_SYNCHRONISER_H

#include "link/burst/detector.h"

typedef struct jscc_synchroniser jscc_synchroniser;

/* The layout must outlive it. */
jscc_synchroniser *jscc_synchroniser_create(const jscc_burst_layout *layout, jscc_error *error);
void jscc_synchroniser_destroy(jscc_synchroniser *self);

/* Whether both chirps together are a preamble. If so, it improves the sighting's frequency. */
bool jscc_synchroniser_confirm(jscc_synchroniser *self, const float complex *samples, size_t count,
                               jscc_sighting *sighting);

/* For the sighting that was confirmed last. The burst's position counts from `samples`. */
jscc_burst jscc_synchroniser_run(jscc_synchroniser *self, const float complex *samples,
                                 size_t count, jscc_sighting sighting);

#endif
