/* Removes a burst's carrier offset, and applies the matched filter on the sender's symbol clock. */
#ifndef JSCC_LINK_BURST_DEMODULATION_MATCHED_FILTER_H
#define JSCC_LINK_BURST_DEMODULATION_MATCHED_FILTER_H

#include "link/burst/front_end/segment.h"
#include "link/burst/layout.h"
#include "link/burst/synchronisation.h"

enum {
    /* The output is also valid for this many samples before the first symbol and after the last. */
    JSCC_FILTER_MARGIN = 64
};

typedef struct {
    /* Symbol i is at output[JSCC_OVERSAMPLING * i]. The filter has an energy of 1. */
    float complex *output;

    const jscc_signal_kernels *kernels;
    float *taps;
    float complex *baseband; /* the stream's samples from `first` on, without the carrier */
    int64_t first;
    size_t count;
} jscc_matched_filter;

/* It has room for a burst of `symbols`. */
jscc_matched_filter jscc_matched_filter_for(size_t symbols, jscc_arena *arena);

/* Takes the samples around a burst's first `symbols`, and removes their carrier. Whatever lies
 * outside the segment counts as zeros. */
void jscc_matched_filter_load(jscc_matched_filter *self, const jscc_segment *segment,
                              const jscc_synchronisation *sync, size_t symbols);

/* Filters the first `symbols`. The timing may differ by a few symbols from that of the load. */
void jscc_matched_filter_run(jscc_matched_filter *self, const jscc_synchronisation *sync,
                             size_t symbols);

/* Filters one block of JSCC_FILTER_BLOCK samples, and returns where it lies in the output. */
const float complex *jscc_matched_filter_run_block(jscc_matched_filter *self,
                                                   const jscc_synchronisation *sync, size_t block);

/* Filters only the known symbols of the first `periods`, and three samples to each side of them. */
void jscc_matched_filter_run_known(jscc_matched_filter *self, const jscc_synchronisation *sync,
                                   const jscc_burst_layout *layout, size_t periods);

#endif
