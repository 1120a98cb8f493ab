/* Confirms a detection by coherent correlation with the whole preamble. */
#ifndef JSCC_LINK_BURST_DEMODULATION_PREAMBLE_H
#define JSCC_LINK_BURST_DEMODULATION_PREAMBLE_H

#include "link/burst/demodulation/matched_filter.h"

enum {
    JSCC_HEAD_BITS = 128
};

/* Searches the times and frequencies near `sync`, and moves `sync` to the best if that is a
 * preamble. Returns its score, which is the correlation's power over the energy in the same
 * samples, or 0 if there is no preamble. At -5.5 dB the score is about 110. */
double jscc_confirm_preamble(jscc_matched_filter *filter, const jscc_burst_layout *layout,
                             const jscc_segment *segment, jscc_synchronisation *sync);

/* Writes rough LLRs of a frame's first JSCC_HEAD_BITS, with the gain that the preamble has. */
void jscc_demodulate_head(jscc_matched_filter *filter, const jscc_burst_layout *layout,
                          const jscc_segment *segment, const jscc_synchronisation *sync,
                          float *llrs);

#endif
