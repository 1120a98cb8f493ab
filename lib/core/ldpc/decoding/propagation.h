/* One run of belief propagation: iterates until the checks hold, and estimates p on the way. */
#ifndef JSCC_LDPC_DECODING_PROPAGATION_H
#define JSCC_LDPC_DECODING_PROPAGATION_H

#include "ldpc/decoding/engine.h"
#include "ldpc/kernels/floating.h"

typedef struct {
    const jscc_decoder *decoder; /* has the code and the settings */
    jscc_engine *engine;
    const jscc_float_kernels *kernels;
    float *posteriors; /* scratch for k LLRs */
} jscc_propagator;

typedef struct {
    const float *llrs;
    const float *priors;       /* or NULL */
    const float *perturbation; /* NULL, or an LLR to add to each position of the word */
    int max_iterations;
    bool is_retry; /* A retry is not reported to the decoder's watcher, and never runs twice. */

    /* Unless it is NULL, a retry calls this before its first iteration and after each. */
    void (*watch)(int iterations, void *watcher);
    void *watcher;
} jscc_propagation;

/* It leaves the beliefs in the engine, and the result's p at 0. A frame that saturates the engine's
 * beliefs and does not soon converge is decoded again with wide ones, unless it is a retry. The
 * result is then that of the second run alone. */
jscc_decode_result jscc_propagate(const jscc_propagator *self, const jscc_propagation *job);

#endif
