/* Acquisition: searches a burst's preamble and pilots for the sample clock offset, the carrier
 * frequency, and that frequency's rate of change, the Doppler rate. */
#ifndef JSCC_LINK_BURST_DEMODULATION_ACQUISITION_H
#define JSCC_LINK_BURST_DEMODULATION_ACQUISITION_H

#include "link/burst/demodulation/matched_filter.h"
#include "link/burst/fourier.h"

enum {
    /* It looks at this many groups at most. Tracking takes care of the rest of a longer burst. */
    JSCC_ACQUISITION_GROUPS = 1024
};

typedef struct {
    const jscc_burst_layout *layout;
    size_t groups;
    size_t bins;
    jscc_fourier spectrum;

    const float complex *filtered;
    bool uses_preamble;
    float complex preamble[JSCC_PREAMBLE_GROUPS]; /* each group's correlation */
    float preamble_energy;
} jscc_acquisition;

/* The layout must outlive it. Free it even after a failure. */
bool jscc_acquisition_init(jscc_acquisition *self, const jscc_burst_layout *layout,
                           jscc_error *error);
void jscc_acquisition_free(jscc_acquisition *self);

/* Improves `sync`, whose clock offset and Doppler rate are a first guess. Without `has_preamble` it
 * relies on the pilots alone, and also searches the start. Returns whether the pilots correlate
 * well enough to confirm a burst by themselves. */
bool jscc_acquire(jscc_acquisition *self, jscc_matched_filter *filter, const jscc_segment *segment,
                  bool has_preamble, jscc_synchronisation *sync);

#endif
