/* The paper's joint belief propagation (J-BP) and its systematic form (SJ-BP), which treat the
 * source's and the channel's factor graphs as one. */
#ifndef JSCC_POLAR_JOINT_H
#define JSCC_POLAR_JOINT_H

#include "polar/frame.h"

typedef struct {
    const jscc_polar_code *code;
    const jscc_polar_graph_kernels *kernels;
    bool separate; /* the paper's baseline: the source tells the channel nothing */
    jscc_polar_graph source;
    jscc_polar_graph channel;
    int16_t slot_priors[JSCC_POLAR_FROZEN + 1]; /* by the errors that a position needs */

    /* These belong to the frame that is loaded. */
    int16_t priors[JSCC_POLAR_MAX_K];
    int16_t llrs[JSCC_POLAR_MAX_N];
    uint8_t decided[JSCC_POLAR_MAX_N];
} jscc_joint;

/* In place of a number of errors: each slot is as likely to be in use as usual. */
#define JSCC_ANY_ERRORS SIZE_MAX

/* Free it even after a failure. */
bool jscc_joint_init(jscc_joint *self, const jscc_polar_code *code, jscc_isa isa,
                     jscc_error *error);
void jscc_joint_free(jscc_joint *self);

/* Takes in a frame: n LLRs, and a prior for each position of the source's transform. */
void jscc_joint_load(jscc_joint *self, const float *llrs, const float *priors);

void jscc_joint_restart(jscc_joint *self, size_t errors);
void jscc_joint_iterate(jscc_joint *self);

/* These return the latest message about a kept bit from the channel's graph to the source's, and
 * the one back. */
static inline int16_t jscc_joint_to_source(const jscc_joint *self, size_t kept)
{
    return self->source.to_word[self->code->kept_bits[kept]];
}

static inline int16_t jscc_joint_to_channel(const jscc_joint *self, size_t kept)
{
    return self->source.to_bits[self->code->kept_bits[kept]];
}

/* Decodes a loaded frame without knowing the size of its error set. Fills `posteriors` with the k
 * source bits' beliefs; if the checks hold, the bits are the frame's `source` instead. */
jscc_decode_result jscc_joint_decode(jscc_joint *self, int max_iterations, jscc_polar_frame *frame,
                                     float *posteriors);

/* Does the same in one run, which is told the size of the error set. */
jscc_decode_result jscc_joint_decode_aided(jscc_joint *self, size_t errors, int max_iterations,
                                           jscc_polar_frame *frame, float *posteriors);

#endif
