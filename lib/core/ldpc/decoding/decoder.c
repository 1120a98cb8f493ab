/* The LDPC family's decoder: chooses an engine, and runs it once or thoroughly. */
#include "ldpc/decoding/decoder.h"

#include "base/error.h"
#include "base/names.h"
#include "ldpc/decoding/thorough.h"

#include <stdlib.h>
#include <string.h>

enum {
    AUTO,
    THOROUGH,
    INT8,
    LAYERED,
    FLOODING,
    ALGORITHMS
};

static const char *const algorithm_names[ALGORITHMS] = {"auto", "thorough", "int8", "layered",
                                                        "flooding"};

/* The default iteration limits. The papers run 200 flooding iterations, and a layered one does the
 * work of two. */
static const struct {
    jscc_engine *(*create)(const jscc_ldpc_code *code, jscc_isa isa, jscc_error *error);
    int iterations;
    float largest_prior;
} engines[ALGORITHMS] = {
    [INT8] = {jscc_int8_engine_create, 100, (float)JSCC_INT8_INPUT_CAP / JSCC_INT8_STEPS},
    [LAYERED] = {jscc_layered_engine_create, 100, JSCC_KNOWN_LLR},
    [FLOODING] = {jscc_flooding_engine_create, 200, JSCC_KNOWN_LLR},
};

typedef struct {
    jscc_decoder common;
    jscc_propagator propagator;

    /* Only the thorough decoder has these. */
    jscc_thorough *thorough;
    float *retried_posteriors;
    bool has_retried; /* at the latest frame */
} ldpc_decoder;

static bool make_thorough(ldpc_decoder *self, jscc_error *error)
{
    self->common.settings.algorithm = algorithm_names[THOROUGH];
    self->retried_posteriors = jscc_allocate(self->common.code->k, sizeof(float), error);
    self->thorough = jscc_thorough_create(&self->propagator, error);
    return self->retried_posteriors && self->thorough;
}

jscc_decoder *jscc_ldpc_decoder_create(const jscc_code *code, const char *algorithm, jscc_isa isa,
                                       jscc_error *error)
{
    size_t named;
    if (!jscc_name_find("decoder", algorithm, algorithm_names, ALGORITHMS, &named, error))
        return NULL;
    const size_t usual = jscc_ldpc(code)->matrix.circulant > 1 ? INT8 : LAYERED;
    const size_t index = engines[named].create ? named : usual;
    ldpc_decoder *self = jscc_allocate(1, sizeof *self, error);
    if (!self)
        return NULL;
    self->common.code = code;
    self->common.settings.algorithm = algorithm_names[index];
    self->common.default_iterations = engines[index].iterations;
    self->common.largest_prior = engines[index].largest_prior;
    self->propagator = (jscc_propagator){
        .decoder = &self->common,
        .engine = engines[index].create(jscc_ldpc(code), isa, error),
        .kernels = JSCC_PICK_KERNELS(jscc_float_kernels, isa),
        .posteriors = jscc_allocate(code->k, sizeof(float), error),
    };
    if (self->propagator.engine && self->propagator.posteriors &&
        (named != THOROUGH || make_thorough(self, error)))
        return &self->common;
    jscc_ldpc_decoder_destroy(&self->common);
    return NULL;
}

jscc_decode_result jscc_ldpc_decode(jscc_decoder *decoder, const float *llrs, const float *priors,
                                    uint8_t *bits)
{
    ldpc_decoder *self = (ldpc_decoder *)decoder;
    jscc_engine *engine = self->propagator.engine;
    const jscc_propagation job = {
        .llrs = llrs, .priors = priors, .max_iterations = decoder->settings.max_iterations};
    const jscc_decode_result result = jscc_propagate(&self->propagator, &job);
    engine->source_bits(engine, bits);
    self->has_retried = self->thorough && !result.checks_hold;
    if (!self->has_retried)
        return result;
    engine->source_llrs(engine, self->retried_posteriors);
    return jscc_thorough_retry(self->thorough, &job, result, bits, self->retried_posteriors);
}

void jscc_ldpc_posteriors(jscc_decoder *decoder, float *llrs)
{
    const ldpc_decoder *self = (ldpc_decoder *)decoder;
    jscc_engine *engine = self->propagator.engine;
    if (self->has_retried)
        memcpy(llrs, self->retried_posteriors, decoder->code->k * sizeof *llrs);
    else
        engine->source_llrs(engine, llrs);
}

void jscc_ldpc_decoder_destroy(jscc_decoder *decoder)
{
    ldpc_decoder *self = (ldpc_decoder *)decoder;
    if (self->propagator.engine)
        self->propagator.engine->destroy(self->propagator.engine);
    jscc_thorough_destroy(self->thorough);
    free(self->propagator.posteriors);
    free(self->retried_posteriors);
    free(self);
}
