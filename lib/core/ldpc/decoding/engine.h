/* A way of passing messages. propagation.c drives one, and decides when to stop. */
#ifndef JSCC_LDPC_DECODING_ENGINE_H
#define JSCC_LDPC_DECODING_ENGINE_H

#include "ldpc/code.h"
#include "ldpc/kernels/int8.h"

typedef struct jscc_engine jscc_engine;

struct jscc_engine {
    /* Takes n channel LLRs and k priors; with NULL for those, `prior` for every source bit. */
    void (*start)(jscc_engine *engine, const float *llrs, const float *priors, float prior);

    void (*iterate)(jscc_engine *engine);

    /* Returns whether every check holds, and no bit is undecided. */
    bool (*checks_hold)(jscc_engine *engine);

    /* Adds to every source bit's prior. */
    void (*shift_priors)(jscc_engine *engine, float change);

    /* Adds an LLR to the input of each position of the word. */
    void (*add_llrs)(jscc_engine *engine, const float *llrs);

    void (*source_bits)(jscc_engine *engine, uint8_t *bits);
    void (*source_llrs)(jscc_engine *engine, float *llrs);

    /* Gives the belief of each position of the word. */
    void (*word_llrs)(jscc_engine *engine, float *llrs);

    void (*destroy)(jscc_engine *engine);

    /* Only an engine whose beliefs can saturate has these two. After a start, the second gives it
     * a range in which they cannot, at a cost in speed. */
    bool (*may_have_saturated)(const jscc_engine *engine);
    void (*widen)(jscc_engine *engine);

    /* It holds a prior exactly if that is a whole number of steps, up to `most_steps`. */
    float steps; /* in one unit of LLR */
    float most_steps;
};

jscc_engine *jscc_int8_engine_create(const jscc_ldpc_code *code, jscc_isa isa, jscc_error *error);
jscc_engine *jscc_int8_engine_of_kernels(const jscc_ldpc_code *code,
                                         const jscc_int8_kernels *kernels, jscc_error *error);
jscc_engine *jscc_layered_engine_create(const jscc_ldpc_code *code, jscc_isa isa,
                                        jscc_error *error);
jscc_engine *jscc_flooding_engine_create(const jscc_ldpc_code *code, jscc_isa isa,
                                         jscc_error *error);

#endif
