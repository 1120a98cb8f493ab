/* Refines a burst's symbol timing: it fits a straight line through the output of an early-late
 * timing error detector. */
#ifndef JSCC_LINK_BURST_DEMODULATION_TIMING_H
#define JSCC_LINK_BURST_DEMODULATION_TIMING_H

#include "link/burst/demodulation/symbols.h"
#include "link/burst/synchronisation.h"

/* Corrects the start and the clock offset by one Gauss-Newton step, from the first `periods`.
 * Returns the farthest that it moved any of their symbols, in symbols. It overwrites the gain
 * estimator's measurements. */
double jscc_refine_timing(const jscc_symbols *symbols, jscc_gain_estimator *gain, size_t periods,
                          jscc_synchronisation *sync);

#endif
