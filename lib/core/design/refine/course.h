/* The frames on which a code and its rivals are compared.
 *
 * They are all about equally hard, as hard as those that fail at FER 0.01: the source is a little
 * heavy, and ones and noise are spread evenly. So each frame says much. The decoder is symmetric,
 * so the word is all zeros, and a one in the source shows as a prior of the other sign.
 */
#ifndef JSCC_DESIGN_REFINE_COURSE_H
#define JSCC_DESIGN_REFINE_COURSE_H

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
} jscc_course;

/* Free the course even after a failure. */
bool jscc_course_init(jscc_course *course, const jscc_ldpc_code *code, jscc_error *error);
void jscc_course_free(jscc_course *course);

void jscc_course_draw(const jscc_course *course, const jscc_code *code, double variance,
                      jscc_random *random);

/* The iterations that a frame takes; more than the decoder's limit if it fails. `bits` is scratch
 * for k bits. */
int jscc_course_run(const jscc_course *course, size_t frame, jscc_decoder *decoder, uint8_t *bits);

#endif
