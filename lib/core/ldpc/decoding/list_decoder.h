/* List decoding of a short frame, which comes near the maximum a posteriori decision.
 *
 * Many short runs of perturbation decoding, and ordered-statistics decoding after some of them,
 * each propose a codeword. The likeliest wins. The less likely that is, the longer the search.
 */
#ifndef JSCC_LDPC_DECODING_LIST_DECODER_H
#define JSCC_LDPC_DECODING_LIST_DECODER_H

#include "base/bits.h"
#include "ldpc/decoding/perturbation.h"

typedef struct jscc_list_decoder jscc_list_decoder;

/* A frame takes at most this many times the iteration limit. */
static inline size_t jscc_list_decoder_effort(const jscc_code *code)
{
    return jscc_min(2 * code->k, JSCC_THOROUGH_SHORT_EFFORT);
}

/* The propagator must outlive it. */
jscc_list_decoder *jscc_list_decoder_create(const jscc_propagator *propagator, jscc_arena *arena);

/* Goes on from the run of `job` that gave `first`, and whose beliefs are still in the engine. A
 * likelier codeword replaces the k `bits` and `posteriors`. */
jscc_decode_result jscc_list_decoder_run(jscc_list_decoder *self, const jscc_propagation *job,
                                         jscc_decode_result first, uint8_t *bits,
                                         float *posteriors);

#endif
