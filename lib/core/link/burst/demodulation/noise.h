/* Estimates the noise on a burst's symbols, and from it their SNR. */
#ifndef JSCC_LINK_BURST_DEMODULATION_NOISE_H
#define JSCC_LINK_BURST_DEMODULATION_NOISE_H

#include "link/burst/demodulation/symbols.h"

/* Sets the symbols' `noise` and `mean_noise`, from their values and any earlier decisions. The
 * noise is the same for all periods unless it clearly varies. */
void jscc_estimate_noise(jscc_symbols *symbols, const float complex *gains);

/* Fills in a burst's `snr_db` and `effective_snr_db`. */
void jscc_report_snr(const jscc_symbols *symbols, const float complex *gains, jscc_burst *burst);

#endif
