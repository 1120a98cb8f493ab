/* Perturbation decoding: further runs of belief propagation on a frame, with changed inputs.
 *
 * Each run starts afresh with a little noise on its inputs, and with guesses for some of the bits
 * that have the most checks. The guesses are drawn from the beliefs that an earlier run ended with.
 */
#ifndef JSCC_LDPC_DECODING_PERTURBATION_H
#define JSCC_LDPC_DECODING_PERTURBATION_H

#include "base/arena.h"
#include "base/random.h"
#include "ldpc/decoding/propagation.h"

/* The share of the bits of high degree that a run guesses, and the size of a guess as an LLR. */
typedef struct {
    float share;
    float llr;
} jscc_guesses;

typedef struct jscc_perturber jscc_perturber;

/* The propagator must outlive it. */
jscc_perturber *jscc_perturber_create(const jscc_propagator *propagator, jscc_arena *arena);

/* Returns an LLR to add to each position of the word, given a belief for each. */
const float *jscc_perturber_draw(jscc_perturber *self, const float *beliefs, jscc_guesses guesses,
                                 jscc_random *random);

/* Goes on from the failed run of `job` that gave `first`, up to the first codeword. That replaces
 * the k `bits` and `posteriors`. It counts as good only if a run without noise, which is given that
 * word's bits of high degree, ends on it again. The result counts the iterations of all runs. */
jscc_decode_result jscc_perturber_decode(jscc_perturber *self, const jscc_propagation *job,
                                         jscc_decode_result first, uint8_t *bits,
                                         float *posteriors);

#endif
