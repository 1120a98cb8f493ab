/* One run of belief propagation: iterates until the checks hold, and estimates p on the way. */
#include "ldpc/decoding/propagation.h"

#include "base/fast_math.h"
#include "base/numbers.h"

/* The first iterations say almost nothing about p, and following them loses frames. So the design's
 * prior counts as this much evidence (Fisher information), and one step is limited. */
#define DESIGN_EVIDENCE 16.0F
#define LARGEST_PRIOR_CHANGE 0.5F

/* The estimate of p is renewed after this many iterations. It takes about as long as one. */
#define ESTIMATE_EVERY 3

/* Nearly all frames that converge do so within this many iterations of their first saturation. */
#define MOST_SATURATED_ITERATIONS 40

/* Returns the nearest prior that the engine holds exactly. */
static float representable(const jscc_engine *engine, float prior)
{
    return rintf(jscc_clamp(prior * engine->steps, engine->most_steps)) / engine->steps;
}

/* One step of Fisher scoring toward the prior that makes the checks' messages most likely.
 * Returns the new prior. */
static float refine_prior(const jscc_propagator *self, float prior, float first_prior)
{
    const float odds = jscc_exp_negative(fabsf(prior));
    const float p = (prior > 0 ? 1 : odds) / (1 + odds);
    self->engine->source_llrs(self->engine, self->posteriors);
    const jscc_excess sums =
        self->kernels->measure_excess(self->posteriors, self->decoder->code->k, p);
    const float pull = DESIGN_EVIDENCE * (first_prior - prior);
    const float step = (sums.excess + pull) / (sums.squares + DESIGN_EVIDENCE);
    const float refined =
        representable(self->engine, prior + jscc_clamp(step, LARGEST_PRIOR_CHANGE));
    if (refined != prior)
        self->engine->shift_priors(self->engine, refined - prior);
    return refined;
}

static void report(const jscc_decoder *decoder, const jscc_propagation *job, int iterations)
{
    if (decoder->watch && !job->is_retry)
        decoder->watch(iterations, decoder->watcher);
    if (job->watch)
        job->watch(iterations, job->watcher);
}

static bool may_have_saturated(const jscc_engine *engine)
{
    return engine->may_have_saturated && engine->may_have_saturated(engine);
}

static jscc_decode_result run(const jscc_propagator *self, const jscc_propagation *job, bool wide)
{
    const jscc_decoder *decoder = self->decoder;
    jscc_engine *engine = self->engine;
    const bool p_unknown = decoder->settings.p == JSCC_P_AUTO;
    const float first_prior = p_unknown ? representable(engine, jscc_prior(decoder->code->design_p))
                                        : jscc_prior(decoder->settings.p);
    engine->start(engine, job->llrs, job->priors, first_prior);
    if (wide)
        engine->widen(engine);
    if (job->perturbation)
        engine->add_llrs(engine, job->perturbation);
    report(decoder, job, 0);

    float prior = first_prior;
    jscc_decode_result result = {0};
    int saturated_iterations = 0;
    while (!result.checks_hold && result.iterations < job->max_iterations &&
           saturated_iterations < MOST_SATURATED_ITERATIONS) {
        saturated_iterations += !job->is_retry && may_have_saturated(engine);
        if (p_unknown && !job->priors && result.iterations > 0 &&
            result.iterations % ESTIMATE_EVERY == 0)
            prior = refine_prior(self, prior, first_prior);
        engine->iterate(engine);
        result.iterations++;
        result.checks_hold = engine->checks_hold(engine);
        report(decoder, job, result.iterations);
    }
    return result;
}

jscc_decode_result jscc_propagate(const jscc_propagator *self, const jscc_propagation *job)
{
    const jscc_decode_result result = run(self, job, false);
    if (result.checks_hold || job->is_retry || !may_have_saturated(self->engine))
        return result;
    return run(self, job, true);
}
