/* The LDPC family's decoder: runs an engine until the checks hold, and estimates p on the way. */
#include "ldpc/decoding/decoder.h"

#include "base/error.h"
#include "base/fast_math.h"
#include "base/names.h"
#include "base/numbers.h"
#include "ldpc/decoding/engine.h"
#include "ldpc/kernels/floating.h"

#include <stdlib.h>

/* The first iterations say almost nothing about p, and following them loses frames. So the design's
 * prior counts as this much evidence (Fisher information), and one step is limited. */
#define DESIGN_EVIDENCE 16.0F
#define LARGEST_PRIOR_CHANGE 0.5F

/* In iterations. An estimate takes about as long as one. */
#define ESTIMATE_EVERY 3

/* The first quarter of the iterations are early ones, up to this many. Most frames end in them. */
#define MOST_EARLY 25

enum {
    AUTO,
    INT8,
    LAYERED,
    FLOODING,
    ALGORITHMS
};

static const char *const algorithm_names[ALGORITHMS] = {"auto", "int8", "layered", "flooding"};

/* The papers run 200 flooding iterations, and a layered one does the work of two. */
static const struct {
    jscc_engine *(*create)(const jscc_ldpc_code *code, jscc_isa isa, jscc_error *error);
    int iterations;
} algorithms[ALGORITHMS] = {
    [INT8] = {jscc_int8_engine_create, 100},
    [LAYERED] = {jscc_layered_engine_create, 100},
    [FLOODING] = {jscc_flooding_engine_create, 200},
};

typedef struct {
    jscc_decoder common;
    jscc_engine *engine;
    const jscc_float_kernels *kernels;
    float *posteriors;
} ldpc_decoder;

jscc_decoder *jscc_ldpc_decoder_create(const jscc_code *code, const char *algorithm, jscc_isa isa,
                                       jscc_error *error)
{
    size_t index;
    if (!jscc_name_find("decoder", algorithm, algorithm_names, ALGORITHMS, &index, error))
        return NULL;
    if (index == AUTO)
        index = jscc_ldpc(code)->matrix.circulant > 1 ? INT8 : LAYERED;
    ldpc_decoder *self = jscc_allocate(1, sizeof *self, error);
    if (!self)
        return NULL;
    self->common.code = code;
    self->common.settings.algorithm = algorithm_names[index];
    self->common.default_iterations = algorithms[index].iterations;
    self->kernels = JSCC_PICK_KERNELS(jscc_float_kernels, isa);
    self->engine = algorithms[index].create(jscc_ldpc(code), isa, error);
    self->posteriors = jscc_allocate(code->k, sizeof *self->posteriors, error);
    if (self->engine && self->posteriors)
        return &self->common;
    jscc_ldpc_decoder_destroy(&self->common);
    return NULL;
}

/* The nearest prior that the engine holds exactly. */
static float representable(const jscc_engine *engine, float prior)
{
    return rintf(jscc_clamp(prior * engine->steps, engine->most_steps)) / engine->steps;
}

/* One step of Fisher scoring toward the prior that makes the checks' messages most likely.
 * Returns the new prior. */
static float refine_prior(ldpc_decoder *self, float prior, float first_prior)
{
    const float odds = jscc_exp_negative(fabsf(prior));
    const float p = (prior > 0 ? 1 : odds) / (1 + odds);
    self->engine->source_llrs(self->engine, self->posteriors);
    const jscc_excess sums =
        self->kernels->measure_excess(self->posteriors, self->common.code->k, p);
    const float pull = DESIGN_EVIDENCE * (first_prior - prior);
    const float step = (sums.excess + pull) / (sums.squares + DESIGN_EVIDENCE);
    const float refined =
        representable(self->engine, prior + jscc_clamp(step, LARGEST_PRIOR_CHANGE));
    if (refined != prior)
        self->engine->shift_priors(self->engine, refined - prior);
    return refined;
}

jscc_decode_result jscc_ldpc_decode(jscc_decoder *decoder, const float *llrs, const float *priors,
                                    uint8_t *bits)
{
    ldpc_decoder *self = (ldpc_decoder *)decoder;
    jscc_engine *engine = self->engine;
    const bool p_unknown = decoder->settings.p == JSCC_P_AUTO;
    const float first_prior = p_unknown ? representable(engine, jscc_prior(decoder->code->design_p))
                                        : jscc_prior(decoder->settings.p);
    engine->start(engine, llrs, priors, first_prior);
    if (decoder->watch)
        decoder->watch(0, decoder->watcher);

    const int limit = decoder->settings.max_iterations;
    const int early_iterations = limit / 4 < MOST_EARLY ? limit / 4 : MOST_EARLY;
    float prior = first_prior;
    jscc_decode_result result = {0};
    while (!result.checks_hold && result.iterations < limit) {
        if (p_unknown && !priors && result.iterations > 0 &&
            result.iterations % ESTIMATE_EVERY == 0)
            prior = refine_prior(self, prior, first_prior);
        engine->iterate(engine, result.iterations < early_iterations);
        result.iterations++;
        result.checks_hold = engine->checks_hold(engine);
        if (decoder->watch)
            decoder->watch(result.iterations, decoder->watcher);
    }
    engine->source_bits(engine, bits);
    return result;
}

void jscc_ldpc_posteriors(jscc_decoder *decoder, float *llrs)
{
    jscc_engine *engine = ((ldpc_decoder *)decoder)->engine;
    engine->source_llrs(engine, llrs);
}

void jscc_ldpc_decoder_destroy(jscc_decoder *decoder)
{
    ldpc_decoder *self = (ldpc_decoder *)decoder;
    if (self->engine)
        self->engine->destroy(self->engine);
    free(self->posteriors);
    free(self);
}
