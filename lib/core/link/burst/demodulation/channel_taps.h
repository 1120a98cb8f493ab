/* Estimates the channel's impulse response as a few taps, and combines them as a rake receiver. */
#ifndef JSCC_LINK_BURST_DEMODULATION_CHANNEL_TAPS_H
#define JSCC_LINK_BURST_DEMODULATION_CHANNEL_TAPS_H

#include "link/burst/demodulation/symbols.h"

enum {
    /* A tap may lie this many samples before or after the one that the timing follows. */
    JSCC_TAP_REACH = 14
};

/* The gains are scaled so that the rake's output has the same noise power as its input. */
typedef struct {
    size_t count;
    int delays[JSCC_MAX_RAYS]; /* in samples */
    float complex gains[JSCC_MAX_RAYS];
} jscc_channel_taps;

#define JSCC_ONE_TAP ((jscc_channel_taps){1, {0}, {1}})

/* Estimates the taps from the known symbols in the matched filter's output, by orthogonal matching
 * pursuit. `gains` has the gain that is common to all taps, for each period. */
jscc_channel_taps jscc_estimate_taps(const float complex *filtered, const jscc_symbols *symbols,
                                     const float complex *gains);

/* Writes the rake's output, from sample -1 to the one after the last of `symbols`. */
void jscc_rake(const jscc_channel_taps *taps, const jscc_signal_kernels *kernels,
               const float complex *filtered, float complex *combined, size_t symbols);

/* Returns the real part of the rake's response to one symbol, `lag` symbols later. It is 1 at 0. */
double jscc_combined_response(const jscc_channel_taps *taps, int lag);

/* Writes the rake's gain for each of the preamble's periods, which each have their own frequency.
 */
void jscc_chirp_gains(const jscc_channel_taps *taps, size_t preamble_periods, float *gains);

/* Fills in a burst's `rays` and `ray_count`. */
void jscc_report_taps(const jscc_channel_taps *taps, jscc_burst *burst);

#endif
