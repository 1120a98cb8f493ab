/* A way of passing messages. decoder.c drives one, and decides when to stop. */
#ifndef JSCC_LDPC_DECODING_ENGINE_H
#define JSCC_LDPC_DECODING_ENGINE_H

#include "ldpc/ldpc.h"

typedef struct jscc_engine jscc_engine;

struct jscc_engine {
    /* Takes n channel LLRs and k priors; with NULL for those, `prior` for every source bit. */
    void (*start)(jscc_engine *engine, const float *llrs, const float *priors, float prior);

    /* An early iteration may cut corners, in ways that the later ones mend. */
    void (*iterate)(jscc_engine *engine, bool early);

    /* Whether every check holds, and no bit is undecided. */
    bool (*checks_hold)(const jscc_engine *engine);

    /* Adds to every source bit's prior. */
    void (*shift_priors)(jscc_engine *engine, float change);

    void (*source_bits)(jscc_engine *engine, uint8_t *bits);
    void (*source_llrs)(jscc_engine *engine, float *llrs);
    void (*destroy)(jscc_engine *engine);

    /* It holds a prior exactly if that is a whole number of steps, up to `most_steps`. */
    float steps; /* in one unit of LLR */
    float most_steps;
};

jscc_engine *jscc_int8_engine_create(const jscc_ldpc_code *code, jscc_isa isa, jscc_error *error);
jscc_engine *jscc_layered_engine_create(const jscc_ldpc_code *code, jscc_isa isa,
                                        jscc_error *error);
jscc_engine *jscc_flooding_engine_create(const jscc_ldpc_code *code, jscc_isa isa,
                                         jscc_error *error);

#endif
