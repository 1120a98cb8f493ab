/* Lossless source coding: guessing the bits that are not kept, in order, each from those before it.
 *
 * Both ends must make the very same guesses, so all of it is in integers. In floating point, a
 * prior that differs in its last bit corrupts frames.
 */
#ifndef JSCC_POLAR_GUESSER_H
#define JSCC_POLAR_GUESSER_H

#include "polar/code.h"
#include "polar/graph.h"

typedef struct {
    const jscc_polar_code *code;
    const jscc_polar_graph_kernels *kernels;
    int32_t llrs[2 * JSCC_POLAR_MAX_K]; /* a level of n values starts at n; the source's is last */
    uint8_t sums[JSCC_POLAR_MAX_K];
    jscc_polar_graph graph; /* only for guesses by BP */

    /* Of the walk that is running. */
    bool encoding;
    uint8_t *bits;
    uint8_t *wrong;
    size_t ties; /* guesses that nothing spoke for */
} jscc_guesser;

/* Free it even after a failure. */
bool jscc_guesser_init(jscc_guesser *self, const jscc_polar_code *code, jscc_isa isa,
                       jscc_error *error);
void jscc_guesser_free(jscc_guesser *self);

/* Sets the priors that both ends share, with the public sign; NULL is the code's design p. */
void jscc_guesser_expect(jscc_guesser *self, const float *priors);

/* From all of the transform's `bits`, marks those that are guessed `wrong`. */
void jscc_guesser_check(jscc_guesser *self, uint8_t *bits, uint8_t *wrong);

/* From the kept `bits` and those marks, fills in the other bits. */
void jscc_guesser_complete(jscc_guesser *self, uint8_t *bits, uint8_t *wrong);

#endif
