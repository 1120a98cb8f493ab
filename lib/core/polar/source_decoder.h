/* The source decoder of lossless polar source coding. It estimates the transform's bits that are
 * not kept, in order, each from those before it. It uses successive cancellation, or the paper's
 * belief propagation.
 *
 * The encoder runs it too, to find the error set. Both ends must make the very same estimates, so
 * all of it is in integers. In floating point, a prior that differs in its last bit corrupts
 * frames.
 */
#ifndef JSCC_POLAR_SOURCE_DECODER_H
#define JSCC_POLAR_SOURCE_DECODER_H

#include "polar/code.h"
#include "polar/graph.h"

typedef struct {
    const jscc_polar_code *code;
    const jscc_polar_graph_kernels *kernels;
    int32_t llrs[2 * JSCC_POLAR_MAX_K]; /* a level of n values starts at n; the source's is last */
    uint8_t sums[JSCC_POLAR_MAX_K];
    jscc_polar_graph graph; /* only for guesses by BP */

    /* These describe the run that is in progress. */
    bool encoding;
    uint8_t *bits;
    uint8_t *wrong;
    size_t ties; /* the estimates whose LLR was exactly 0 */
} jscc_source_decoder;

/* Free it even after a failure. */
bool jscc_source_decoder_init(jscc_source_decoder *self, const jscc_polar_code *code, jscc_isa isa,
                              jscc_error *error);
void jscc_source_decoder_free(jscc_source_decoder *self);

/* Sets the priors that both ends share, with the public sign; NULL is the code's design p. */
void jscc_source_decoder_set_priors(jscc_source_decoder *self, const float *priors);

/* Takes all of the transform's `bits`, and marks in `wrong` those that it would estimate wrongly.
 */
void jscc_source_decoder_find_errors(jscc_source_decoder *self, uint8_t *bits, uint8_t *wrong);

/* Takes the kept `bits` and those marks, and fills in the other bits. */
void jscc_source_decoder_run(jscc_source_decoder *self, uint8_t *bits, uint8_t *wrong);

#endif
