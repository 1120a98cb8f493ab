/* Refines a burst's symbol timing, with an early-late detector and a straight line through it. */
#ifndef JSCC_LINK_BURST_DEMODULATION_TIMING_H
#define JSCC_LINK_BURST_DEMODULATION_TIMING_H

#include "link/burst/demodulation/symbols.h"
#include "link/burst/synchronisation.h"

/* Takes one of Newton's steps in the start and the drift, from the first `groups`. Returns the
 * farthest that it moved any of their symbols, in symbols. */
double jscc_refine_timing(const jscc_symbols *symbols, const float complex *gains, size_t groups,
                          jscc_synchronisation *sync);

#endif
