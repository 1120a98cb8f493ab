/* The LDPC family's decoder: chooses an engine, and runs it once or thoroughly. */
#include "ldpc/decoding/decoder.h"

#include "base/error.h"
#include "base/names.h"
#include "ldpc/decoding/list_decoder.h"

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
    jscc_arena arena;
    jscc_propagator propagator;
    float *word_llrs;

    /* Only the thorough decoder has these. */
    jscc_perturber *perturber; /* for a long frame */
    jscc_list_decoder *list;   /* for a short one */
    float *retried_posteriors;
    bool has_retried; /* at the latest frame */
} ldpc_decoder;

static void make_thorough(ldpc_decoder *self)
{
    const jscc_code *code = self->common.code;
    self->common.settings.algorithm = algorithm_names[THOROUGH];
    self->retried_posteriors = jscc_arena_allocate(&self->arena, code->k, sizeof(float));
    if (code->word_length <= JSCC_THOROUGH_SHORT_COLUMNS)
        self->list = jscc_list_decoder_create(&self->propagator, &self->arena);
    else
        self->perturber = jscc_perturber_create(&self->propagator, &self->arena);
}

jscc_decoder *jscc_ldpc_decoder_create(const jscc_code *code, const jscc_decoder_settings *settings,
                                       jscc_isa isa, jscc_error *error)
{
    size_t named;
    if (!jscc_name_find("decoder", settings->algorithm, algorithm_names, ALGORITHMS, &named, error))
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
    self->common.decides_channel_bits = named != THOROUGH;
    self->common.prior_steps = index == INT8 ? JSCC_INT8_STEPS : 0;
    self->propagator = (jscc_propagator){
        .decoder = &self->common,
        .engine = engines[index].create(jscc_ldpc(code), isa, error),
        .kernels = JSCC_PICK_KERNELS(jscc_float_kernels, isa),
        .posteriors = jscc_arena_allocate(&self->arena, code->k, sizeof(float)),
    };
    self->word_llrs = jscc_arena_reserve(&self->arena, code->word_length, sizeof(float));
    if (named == THOROUGH)
        make_thorough(self);
    if (self->propagator.engine && jscc_arena_check(&self->arena, error))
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
    self->has_retried = self->list || (self->perturber && !result.checks_hold);
    if (!self->has_retried)
        return result;
    engine->source_llrs(engine, self->retried_posteriors);
    if (self->list)
        return jscc_list_decoder_run(self->list, &job, result, bits, self->retried_posteriors);
    return jscc_perturber_decode(self->perturber, &job, result, bits, self->retried_posteriors);
}

void jscc_ldpc_channel_bits(jscc_decoder *decoder, uint8_t *bits)
{
    const ldpc_decoder *self = (ldpc_decoder *)decoder;
    const jscc_ldpc_code *code = jscc_ldpc(decoder->code);
    self->propagator.engine->word_llrs(self->propagator.engine, self->word_llrs);
    const jscc_runs *sent = &code->layout.sent;
    for (const jscc_run *run = sent->runs; run < sent->runs + sent->count; run++) {
        const float *beliefs = self->word_llrs + run->column * code->matrix.circulant + run->lane;
        for (size_t i = 0; i < run->length; i++)
            bits[run->offset + i] = beliefs[i] > 0;
    }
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
    jscc_arena_free(&self->arena);
    free(self);
}
