/* A linear minimum-mean-square-error (MMSE) equaliser for the rake's output.
 *
 * BPSK symbols are real, so only the real part of the interference between them does harm. The
 * equaliser works on the real part alone, which is known as widely linear equalisation.
 */
#ifndef JSCC_LINK_BURST_DEMODULATION_EQUALISER_H
#define JSCC_LINK_BURST_DEMODULATION_EQUALISER_H

#include "link/burst/demodulation/channel_taps.h"

/* Returns the taps for an Es/N0 that is not in dB. They pass each symbol with a gain of 1. */
jscc_equaliser_taps jscc_design_equaliser(const jscc_channel_taps *channel, double snr);

#endif
