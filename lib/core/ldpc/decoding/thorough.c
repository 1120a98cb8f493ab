/* The thorough decoder's further tries at a frame on which belief propagation has failed. */
#include "ldpc/decoding/thorough.h"

#include "base/error.h"
#include "base/fast_math.h"
#include "base/random.h"

#include <stdlib.h>
#include <string.h>

/* The noise's standard deviation, as an LLR, times the fourth root of k. A longer code has a
 * narrower waterfall, and can bear less. */
#define NOISE 1.2F

/* A bit is of high degree if it has this share of the checks of the bit that has the most. */
#define HIGH_DEGREE_SHARE 0.7F

/* A try guesses this share of those bits, and a confirming run gets all, as LLRs of this size. */
#define GUESSED_SHARE 0.1F
#define GUESS_LLR 2.0F

struct jscc_thorough {
    const jscc_propagator *propagator;
    float noise_range;    /* the noise is uniform from minus this to plus this */
    bool *is_high_degree; /* of each block column */
    float *perturbation;  /* for each position of the word */
    uint8_t *confirmed_bits;
};

static bool find_high_degrees(const jscc_matrix *matrix, bool *is_high_degree, jscc_error *error)
{
    jscc_matrix by_column = {0};
    const bool ok = jscc_matrix_transpose(matrix, &by_column, error);
    const float least = ok ? HIGH_DEGREE_SHARE * (float)jscc_matrix_max_degree(&by_column) : 0;
    for (size_t column = 0; ok && column < matrix->columns; column++)
        is_high_degree[column] = (float)jscc_matrix_degree(&by_column, column) >= least;
    jscc_matrix_free(&by_column);
    return ok;
}

jscc_thorough *jscc_thorough_create(const jscc_propagator *propagator, jscc_error *error)
{
    const jscc_code *code = propagator->decoder->code;
    const jscc_matrix *matrix = &jscc_ldpc(code)->matrix;
    jscc_thorough *self = jscc_allocate(1, sizeof *self, error);
    if (!self)
        return NULL;
    *self = (jscc_thorough){
        .propagator = propagator,
        .noise_range = NOISE * sqrtf(3 / sqrtf((float)code->k)),
        .is_high_degree = jscc_allocate(matrix->columns, sizeof(bool), error),
        .perturbation = jscc_allocate(code->word_length, sizeof(float), error),
        .confirmed_bits = jscc_allocate(code->k, 1, error),
    };
    if (self->is_high_degree && self->perturbation && self->confirmed_bits &&
        find_high_degrees(matrix, self->is_high_degree, error))
        return self;
    jscc_thorough_destroy(self);
    return NULL;
}

void jscc_thorough_destroy(jscc_thorough *self)
{
    if (!self)
        return;
    free(self->is_high_degree);
    free(self->perturbation);
    free(self->confirmed_bits);
    free(self);
}

/* Returns the LLR of a guess that is 1 with the probability that `belief` gives. */
static float draw_guess(float belief, jscc_random *random)
{
    const float odds = jscc_exp_negative(fabsf(belief));
    const bool disagrees = (float)jscc_random_unit(random) * (1 + odds) < odds;
    return (belief > 0) != disagrees ? GUESS_LLR : -GUESS_LLR;
}

static void draw_perturbation(const jscc_thorough *self, jscc_random *random)
{
    jscc_engine *engine = self->propagator->engine;
    const jscc_ldpc_code *code = jscc_ldpc(self->propagator->decoder->code);
    const size_t circulant = code->matrix.circulant;
    engine->word_llrs(engine, self->perturbation);
    for (size_t column = 0; column < code->matrix.columns; column++) {
        const float range = code->block_roles[column] == 'p' ? 0 : self->noise_range;
        const bool may_guess = self->is_high_degree[column];
        float *own = self->perturbation + column * circulant;
        for (size_t lane = 0; lane < circulant; lane++) {
            const float belief = own[lane];
            own[lane] = range * (2 * (float)jscc_random_unit(random) - 1);
            if (may_guess && jscc_random_unit(random) < GUESSED_SHARE)
                own[lane] += draw_guess(belief, random);
        }
    }
}

/* Keeps the sign of the engine's belief in each bit of high degree, and nothing else. */
static void keep_high_degrees(const jscc_thorough *self)
{
    jscc_engine *engine = self->propagator->engine;
    const jscc_matrix *matrix = &jscc_ldpc(self->propagator->decoder->code)->matrix;
    engine->word_llrs(engine, self->perturbation);
    for (size_t i = 0; i < matrix->columns * matrix->circulant; i++)
        self->perturbation[i] = self->is_high_degree[i / matrix->circulant]
                                    ? copysignf(GUESS_LLR, self->perturbation[i])
                                    : 0;
}

/* Runs within what is left of the frame's iterations. Returns whether the checks hold. */
static bool propagate(const jscc_thorough *self, const jscc_propagation *job, int *iterations)
{
    const int left = JSCC_THOROUGH_EFFORT * job->max_iterations - *iterations;
    const int usual = (job->max_iterations + 1) / 2;
    const jscc_propagation own = {.llrs = job->llrs,
                                  .priors = job->priors,
                                  .perturbation = self->perturbation,
                                  .max_iterations = left < usual ? left : usual,
                                  .is_retry = true};
    const jscc_decode_result result = jscc_propagate(self->propagator, &own);
    *iterations += result.iterations;
    return result.checks_hold;
}

/* Returns whether the codeword in the engine, which has these source bits, comes out again. */
static bool confirm(const jscc_thorough *self, const jscc_propagation *job, const uint8_t *bits,
                    int *iterations)
{
    jscc_engine *engine = self->propagator->engine;
    keep_high_degrees(self);
    if (!propagate(self, job, iterations))
        return false;
    engine->source_bits(engine, self->confirmed_bits);
    return memcmp(self->confirmed_bits, bits, self->propagator->decoder->code->k) == 0;
}

jscc_decode_result jscc_thorough_retry(jscc_thorough *self, const jscc_propagation *job,
                                       jscc_decode_result first, uint8_t *bits, float *posteriors)
{
    jscc_engine *engine = self->propagator->engine;
    jscc_random random = {.key = jscc_random_key(0, JSCC_STREAM_DECODING)};
    jscc_decode_result result = first;
    while (result.iterations < JSCC_THOROUGH_EFFORT * job->max_iterations) {
        draw_perturbation(self, &random);
        if (propagate(self, job, &result.iterations)) {
            engine->source_bits(engine, bits);
            engine->source_llrs(engine, posteriors);
            result.checks_hold = confirm(self, job, bits, &result.iterations);
            break;
        }
    }
    return result;
}
