/* Refines a burst's symbol timing: it fits a straight line through the output of an early-late
 * timing error detector. */
#ifndef JSCC_LINK_BURST_DEMODULATION_TIMING_H
#define JSCC_LINK_BURST_DEMODULATION_TIMING_H

#include "link/burst/demodulation/symbols.h"
#include "link/burst/synchronisation.h"

/* Corrects the start and the clock offset by one Gauss-Newton step, from the first `groups`.
 * Returns the farthest that it moved any of their symbols, in symbols. */
double jscc_refine_timing(const jscc_symbols *symbols, const float complex *gains, size_t groups,
                          jscc_synchronisation *sync);

#endif
