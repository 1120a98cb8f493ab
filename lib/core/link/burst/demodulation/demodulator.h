/* The chain of stages from a detected burst's cleaned samples to its log-likelihood ratios (LLRs).
 *
 * 1. Acquisition finds the sample clock offset, the carrier frequency and the Doppler rate.
 * 2. The matched filter, the gain estimate and the timing estimate are repeated until they settle.
 * 3. If there are echoes, their rays are estimated. A rake and an equaliser follow the filter.
 * 4. The LLRs give soft decisions, which refine the gain and the timing, and so the LLRs.
 *
 * The receiver is feed-forward: it has no PLL that must lock first. The channel's complex gain is
 * estimated for each group of symbols, and that also tracks the carrier's phase. Up to step 3 the
 * estimates are data-aided, from the preamble and the pilots. Step 4 needs no decoder.
 */
#ifndef JSCC_LINK_BURST_DEMODULATION_DEMODULATOR_H
#define JSCC_LINK_BURST_DEMODULATION_DEMODULATOR_H

#include "link/burst/front_end/front_end.h"
#include "link/burst/layout.h"
#include "link/burst/synchronisation.h"

typedef struct jscc_demodulator jscc_demodulator;

/* The layout must outlive it. */
jscc_demodulator *jscc_demodulator_create(const jscc_burst_layout *layout, jscc_error *error);
void jscc_demodulator_destroy(jscc_demodulator *self);

/* In the functions below, `sync` counts from the start of the front end's latest segment. */

/* Tests for a preamble at `sync`. Returns its score, or 0; see jscc_confirm_preamble(). */
double jscc_demodulator_confirm(jscc_demodulator *self, const jscc_front_end *front_end,
                                jscc_synchronisation *sync);

/* Refines `sync` on a whole burst, and returns whether its pilots were found; see jscc_acquire().
 */
bool jscc_demodulator_acquire(jscc_demodulator *self, const jscc_front_end *front_end,
                              bool has_preamble, jscc_synchronisation *sync);

/* Demodulates an acquired burst, and refines its timing. Fills in all of `burst` but its position
 * and interference. Its arrays belong to the demodulator. */
void jscc_demodulator_run(jscc_demodulator *self, const jscc_front_end *front_end,
                          jscc_synchronisation *sync, jscc_burst *burst);

#endif
