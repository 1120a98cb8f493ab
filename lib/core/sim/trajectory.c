/* The information that a real decoder has about the source bits, after each iteration. */
#include <jscc/simulate.h>

#include "base/error.h"
#include "base/numbers.h"
#include "code/family.h"
#include "sim/trial.h"

#include <math.h>
#include <omp.h>
#include <stdlib.h>

/* Watches one trial's decoder. */
typedef struct {
    const jscc_trial *trial;
    float *llrs;
    double *equivocations; /* of one frame, by iteration */
} probe;

/* Records the equivocation: the mean of log2(1 + e^-L), with L pointing to the bit that was sent.
 * If the LLRs are true, that is 1 minus their mutual information with the bits. */
static void measure(int iterations, void *context)
{
    const probe *self = context;
    const size_t k = self->trial->code->k;
    jscc_decoder_llrs(self->trial->decoder, self->llrs);
    double sum = 0;
    for (size_t i = 0; i < k; i++) {
        const float right = self->trial->bits[i] ? self->llrs[i] : -self->llrs[i];
        sum += fmaxf(-right, 0) + log1pf(expf(-fabsf(right)));
    }
    self->equivocations[iterations] = sum / M_LN2 / (double)k;
}

static void run_frame(const probe *self, uint64_t frame, size_t points)
{
    self->trial->decoder->watch = measure;
    self->trial->decoder->watcher = (void *)self;
    const size_t last = (size_t)jscc_trial_run(self->trial, frame).result.iterations;
    for (size_t i = last + 1; i < points; i++)
        self->equivocations[i] = self->equivocations[last];
}

static bool run_frames(const jscc_trial_pool *pool, uint64_t frames, size_t points,
                       double *information, jscc_error *error)
{
    const size_t k = pool->trials->code->k;
    float *llrs = jscc_allocate(pool->count * k, sizeof *llrs, error);
    double *equivocations = jscc_allocate(pool->count * points, sizeof *equivocations, error);
    const bool ok = llrs && equivocations;
    for (size_t i = 0; i < points; i++)
        information[i] = 1;
#pragma omp parallel for num_threads(pool->count) schedule(dynamic) ordered
    for (uint64_t frame = 0; frame < (ok ? frames : 0); frame++) {
        const size_t thread = (size_t)omp_get_thread_num();
        const probe own = {&pool->trials[thread], llrs + thread * k,
                           equivocations + thread * points};
        run_frame(&own, frame, points);
#pragma omp ordered
        for (size_t i = 0; i < points; i++)
            information[i] -= own.equivocations[i] / (double)frames;
    }
    free(llrs);
    free(equivocations);
    return ok;
}

bool jscc_measure_trajectory(const jscc_code *code, const jscc_simulation *simulation,
                             double *information, jscc_error *error)
{
    const int iterations = simulation->decoder.max_iterations;
    if (!code->family->reports_iterations)
        return jscc_reject(error, "%s has no single trajectory; B-EXIT follows its decoder",
                           code->name);
    jscc_trial_pool pool = {0};
    const bool ok =
        jscc_check_iterations(iterations, error) &&
        jscc_trial_pool_init(&pool, code, simulation, error) &&
        run_frames(&pool, simulation->max_frames, (size_t)iterations + 1, information, error);
    jscc_trial_pool_free(&pool);
    return ok;
}
