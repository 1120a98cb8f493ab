/* The thorough decoder's further tries at a frame on which belief propagation has failed.
 *
 * Each try starts afresh with a little noise on its inputs, and with guesses for some of the bits
 * that have the most checks. The guesses are drawn from the beliefs that the try before ended with.
 * Some tries end on a wrong codeword. So a codeword counts as good only if a run without noise,
 * which is given that word's bits of high degree, ends on it again.
 */
#ifndef JSCC_LDPC_DECODING_THOROUGH_H
#define JSCC_LDPC_DECODING_THOROUGH_H

#include "ldpc/decoding/propagation.h"

typedef struct jscc_thorough jscc_thorough;

/* The propagator must outlive it. */
jscc_thorough *jscc_thorough_create(const jscc_propagator *propagator, jscc_error *error);
void jscc_thorough_destroy(jscc_thorough *self);

/* Goes on from the failed run of `job` that gave `first`. If it finds a codeword, good or not, it
 * replaces the k `bits` and `posteriors`. The result counts the iterations of all runs. */
jscc_decode_result jscc_thorough_retry(jscc_thorough *self, const jscc_propagation *job,
                                       jscc_decode_result first, uint8_t *bits, float *posteriors);

#endif
