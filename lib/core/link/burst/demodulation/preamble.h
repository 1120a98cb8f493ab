/* Confirms a detection by coherent correlation with the whole preamble. */
#ifndef JSCC_LINK_BURST_DEMODULATION_PREAMBLE_H
#define JSCC_LINK_BURST_DEMODULATION_PREAMBLE_H

#include "link/burst/demodulation/matched_filter.h"

/* Returns the correlation's power over the energy in the same samples, or 0 if that is too low for
 * a preamble. It is about 110 at -5.5 dB. For a preamble, it improves the start and the frequency.
 */
double jscc_confirm_preamble(jscc_matched_filter *filter, const jscc_burst_layout *layout,
                             const jscc_segment *segment, jscc_synchronisation *sync);

#endif
