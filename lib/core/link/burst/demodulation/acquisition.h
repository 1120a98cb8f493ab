/* Acquisition: searches a burst's preamble and pilots for the sample clock offset, the carrier
 * frequency, and that frequency's rate of change, the Doppler rate. */
#ifndef JSCC_LINK_BURST_DEMODULATION_ACQUISITION_H
#define JSCC_LINK_BURST_DEMODULATION_ACQUISITION_H

#include "link/burst/demodulation/matched_filter.h"
#include "link/burst/fourier.h"

/* From this score of the pilots on, a burst counts as confirmed. Noise reaches it once in 100,000
 * searches. */
#define JSCC_PILOT_THRESHOLD 24.0F

enum {
    /* It looks at this many periods at most. Tracking takes care of the rest of a longer burst. */
    JSCC_ACQUISITION_PERIODS = 1024
};

typedef struct {
    const jscc_burst_layout *layout;
    size_t periods;
    size_t bins;
    jscc_fourier spectrum;

    const float complex *filtered;
    bool uses_preamble;
    float complex preamble[JSCC_MAX_PREAMBLE_PERIODS]; /* each period's correlation */
    float preamble_energy;
} jscc_acquisition;

/* The layout must outlive the result. */
jscc_acquisition jscc_acquisition_for(const jscc_burst_layout *layout, jscc_arena *arena);

/* Improves `sync`, whose clock offset and Doppler rate are a first guess. Without `has_preamble` it
 * relies on the pilots alone, and also searches the start. Returns the pilots' score, which is
 * their correlation's power over their energy. */
float jscc_acquire(jscc_acquisition *self, jscc_matched_filter *filter, const jscc_segment *segment,
                   bool has_preamble, jscc_synchronisation *sync);

#endif
