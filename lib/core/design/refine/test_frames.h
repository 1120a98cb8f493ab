/* The test frames on which a code and the candidates to replace it are compared.
 *
 * They are all about as hard as the frames that fail at FER 0.01: the source has a few more ones
 * than usual, and ones and noise are spread evenly by stratified sampling. So few frames are
 * needed. The decoder is symmetric, so the codeword is all zeros, and a one in the source shows as
 * a prior of the other sign.
 */
#ifndef JSCC_DESIGN_REFINE_TEST_FRAMES_H
#define JSCC_DESIGN_REFINE_TEST_FRAMES_H

#include "base/random.h"
#include "ldpc/code.h"

/* Frames overlap: each is a window into the same priors and LLRs, a block further on. */
typedef struct {
    size_t frames;
    size_t stride;
    size_t prior_count;
    size_t llr_count;
    float *priors;
    float *llrs;
} jscc_test_frames;

/* Allocates the frames. Free them even after a failure. */
bool jscc_test_frames_init(jscc_test_frames *self, const jscc_ldpc_code *code, jscc_error *error);
void jscc_test_frames_free(jscc_test_frames *self);

void jscc_test_frames_draw(const jscc_test_frames *self, const jscc_code *code, double variance,
                           jscc_random *random);

/* Decodes one frame. Returns the iterations that it takes, or more than the decoder's limit if it
 * fails. `bits` is scratch for k bits. */
int jscc_test_frames_run(const jscc_test_frames *self, size_t frame, jscc_decoder *decoder,
                         uint8_t *bits);

#endif
