/* The chain of stages from an acquired burst's cleaned samples to its log-likelihood ratios (LLRs).
 *
 * 1. The matched filter, the gain estimate and the timing estimate are repeated until they settle.
 * 2. If there are echoes, their taps are estimated. A rake and an equaliser follow the filter.
 * 3. The LLRs give soft decisions, which refine the gain and the timing, and so the LLRs.
 *
 * The receiver is feed-forward: it has no PLL that must lock first. The channel's complex gain is
 * estimated for each pilot period, and that also tracks the carrier's phase. Up to step 2 the
 * estimates are data-aided, from the preamble and the pilots. Step 3 needs no decoder.
 */
#ifndef JSCC_LINK_BURST_DEMODULATION_DEMODULATOR_H
#define JSCC_LINK_BURST_DEMODULATION_DEMODULATOR_H

#include "link/burst/front_end/segment.h"
#include "link/burst/layout.h"

/* All that a demodulator needs, so that any thread can take the burst from here. */
typedef struct {
    size_t kind; /* the index of its description */
    jscc_segment segment;
    jscc_synchronisation sync;
    double samples_per_symbol; /* of the receiver's input */
} jscc_acquired_burst;

typedef struct jscc_demodulator jscc_demodulator;

/* The layout must outlive it. */
jscc_demodulator *jscc_demodulator_create(const jscc_burst_layout *layout, jscc_arena *arena);

/* Returns the demodulated burst. Its arrays are the caller's `llrs` and `symbols`. */
jscc_burst jscc_demodulator_run(jscc_demodulator *self, const jscc_acquired_burst *acquired,
                                float *llrs, float *symbols);

#endif
