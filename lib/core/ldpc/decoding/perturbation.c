/* Perturbation decoding: further runs of belief propagation on a frame, with changed inputs. */
#include "ldpc/decoding/perturbation.h"

#include "base/fast_math.h"

/* The noise's standard deviation, as an LLR, times the fourth root of k. A longer code has a
 * narrower waterfall, and can bear less. */
#define NOISE 1.2F

/* A bit is of high degree if it has this share of the checks of the bit that has the most. */
#define HIGH_DEGREE_SHARE 0.7F

/* These suit a decoder that stops at the first codeword. Stronger guesses find more wrong ones. */
static const jscc_guesses weak_guesses = {.share = 0.1F, .llr = 2};

struct jscc_perturber {
    const jscc_propagator *propagator;
    const jscc_ldpc_code *code;
    float noise_range;      /* the noise is uniform from minus this to plus this */
    uint32_t *high_degrees; /* those block columns */
    size_t high_degree_count;
    float *beliefs;
    float *perturbation;
    uint8_t *confirmed_bits;
};

static void find_high_degrees(jscc_perturber *self, jscc_arena *arena)
{
    const jscc_matrix *matrix = &self->code->matrix;
    uint32_t *degrees = jscc_arena_allocate(arena, matrix->columns, sizeof *degrees);
    uint32_t highest = 0;
    for (size_t row = 0; degrees && row < matrix->rows; row++) {
        for (size_t i = 0; i < jscc_matrix_degree(matrix, row); i++) {
            const uint32_t degree = ++degrees[jscc_matrix_row(matrix, row)[i].node];
            highest = degree > highest ? degree : highest;
        }
    }
    self->high_degrees = degrees;
    for (uint32_t column = 0; degrees && column < matrix->columns; column++)
        if ((float)degrees[column] >= HIGH_DEGREE_SHARE * (float)highest)
            self->high_degrees[self->high_degree_count++] = column;
}

jscc_perturber *jscc_perturber_create(const jscc_propagator *propagator, jscc_arena *arena)
{
    const jscc_code *code = propagator->decoder->code;
    jscc_perturber *self = jscc_arena_allocate(arena, 1, sizeof *self);
    if (!self)
        return NULL;
    *self = (jscc_perturber){
        .propagator = propagator,
        .code = jscc_ldpc(code),
        .noise_range = NOISE * sqrtf(3 / sqrtf((float)code->k)),
        .beliefs = jscc_arena_allocate(arena, code->word_length, sizeof(float)),
        .perturbation = jscc_arena_allocate(arena, code->word_length, sizeof(float)),
        .confirmed_bits = jscc_arena_allocate(arena, code->k, 1),
    };
    find_high_degrees(self, arena);
    return self;
}

/* Each random word gives eight values. A punctured bit gets no noise. */
static void draw_noise(const jscc_perturber *self, jscc_random *random)
{
    const size_t circulant = self->code->matrix.circulant;
    float *own = self->perturbation;
    uint64_t word = 0;
    for (size_t column = 0; column < self->code->matrix.columns; column++) {
        const float step = self->code->block_roles[column] == 'p' ? 0 : self->noise_range / 128;
        for (const float *end = own + circulant; own < end; own++, word >>= 8) {
            if ((own - self->perturbation) % 8 == 0)
                word = jscc_random_at(random->key, random->index++);
            *own = step * ((float)(word & 0xFF) - 127.5F);
        }
    }
}

const float *jscc_perturber_draw(jscc_perturber *self, const float *beliefs, jscc_guesses guesses,
                                 jscc_random *random)
{
    const size_t circulant = self->code->matrix.circulant;
    const uint32_t candidates = (uint32_t)(self->high_degree_count * circulant);
    draw_noise(self, random);
    for (int left = (int)ceilf(guesses.share * (float)candidates); left > 0; left--) {
        const uint32_t drawn = jscc_random_below(random, candidates);
        const size_t position =
            self->high_degrees[drawn / circulant] * circulant + drawn % circulant;
        const float odds = jscc_exp_negative(fabsf(jscc_clamp(beliefs[position], JSCC_KNOWN_LLR)));
        const bool disagrees = (float)jscc_random_unit(random) * (1 + odds) < odds;
        self->perturbation[position] =
            (beliefs[position] > 0) != disagrees ? guesses.llr : -guesses.llr;
    }
    return self->perturbation;
}

/* Runs within what is left of the frame's iterations. Returns whether the checks hold. */
static bool propagate(const jscc_perturber *self, const jscc_propagation *job, int *iterations)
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
static bool confirm(const jscc_perturber *self, const jscc_propagation *job, const uint8_t *bits,
                    int *iterations)
{
    jscc_engine *engine = self->propagator->engine;
    const size_t circulant = self->code->matrix.circulant;
    engine->word_llrs(engine, self->beliefs);
    memset(self->perturbation, 0, self->code->common.word_length * sizeof(float));
    for (size_t i = 0; i < self->high_degree_count * circulant; i++) {
        const size_t position = self->high_degrees[i / circulant] * circulant + i % circulant;
        self->perturbation[position] = copysignf(weak_guesses.llr, self->beliefs[position]);
    }
    if (!propagate(self, job, iterations))
        return false;
    engine->source_bits(engine, self->confirmed_bits);
    return memcmp(self->confirmed_bits, bits, self->code->common.k) == 0;
}

jscc_decode_result jscc_perturber_decode(jscc_perturber *self, const jscc_propagation *job,
                                         jscc_decode_result first, uint8_t *bits, float *posteriors)
{
    jscc_engine *engine = self->propagator->engine;
    jscc_random random = {.key = jscc_random_key(0, JSCC_STREAM_DECODING)};
    jscc_decode_result result = first;
    while (result.iterations < JSCC_THOROUGH_EFFORT * job->max_iterations) {
        engine->word_llrs(engine, self->beliefs);
        jscc_perturber_draw(self, self->beliefs, weak_guesses, &random);
        if (propagate(self, job, &result.iterations)) {
            engine->source_bits(engine, bits);
            engine->source_llrs(engine, posteriors);
            result.checks_hold = confirm(self, job, bits, &result.iterations);
            break;
        }
    }
    return result;
}
