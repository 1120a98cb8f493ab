/* List decoding of a short frame, which comes near the maximum a posteriori decision. */
#include "ldpc/decoding/list_decoder.h"

#include "base/bits.h"
#include "base/fast_math.h"
#include "base/numbers.h"
#include "ldpc/decoding/ordered_statistics.h"

/* The search ends after so many runs in a row without a likelier codeword: the patience times the
 * square of what the best one's log odds lack to these. */
#define SURE_LOG_ODDS 16.0F
#define PATIENCE 0.5F

/* After a failed first run, the first codeword is often a neighbour of the right one, with high
 * odds. So there is one more such run for every so many source bits. */
#define BITS_FOR_EACH_EXTRA_RUN 4

/* A run has this many iterations times the square root of k. Many short runs beat a few long ones.
 */
#define RUN_ITERATIONS 1.3F

/* Elimination grows faster with the matrix than a run does. It follows one run in as many as there
 * are groups of so many rows, and then takes about a third of the time. */
#define ROWS_FOR_EACH_RUN 20

/* The Metropolis rule's temperature, in the mean size of the beliefs. */
#define TEMPERATURE 0.15F

/* Wrong codewords do no harm to a list, so its guesses can be strong. */
static const jscc_guesses strong_guesses = {.share = 0.07F, .llr = 5};

/* A codeword that the search finds counts as good from these log odds up, both against its
 * rivals in the list and against all others. */
#define GOOD_LOG_ODDS 2.0F

/* Beliefs count as no larger than this. It is also the size of a found codeword's posteriors. */
#define LARGEST_BELIEF 6.0F

enum {
    SUM_EVERY = 3 /* iterations */
};

struct jscc_list_decoder {
    const jscc_propagator *propagator;
    jscc_perturber *perturber;
    jscc_osd *osd;
    size_t length; /* of the word */
    int effort;
    int run_iterations;
    int search_period; /* One run in so many is followed by ordered-statistics decoding. */
    float *beliefs;
    float *belief_sums; /* over the iterations of a run */

    /* The beliefs that the guesses are drawn from, and their mean size. */
    float *kept_beliefs;
    float kept_size;
};

jscc_list_decoder *jscc_list_decoder_create(const jscc_propagator *propagator, jscc_arena *arena)
{
    const jscc_ldpc_code *code = jscc_ldpc(propagator->decoder->code);
    const size_t length = code->common.word_length;
    const size_t rows = code->matrix.rows * code->matrix.circulant;
    jscc_list_decoder *self = jscc_arena_allocate(arena, 1, sizeof *self);
    if (!self)
        return NULL;
    *self = (jscc_list_decoder){
        .propagator = propagator,
        .perturber = jscc_perturber_create(propagator, arena),
        .osd = jscc_osd_create(code, arena),
        .length = length,
        .effort = (int)jscc_list_decoder_effort(&code->common),
        .run_iterations = (int)(RUN_ITERATIONS * sqrtf((float)code->common.k)),
        .search_period = 1 + (int)(rows / ROWS_FOR_EACH_RUN),
        .beliefs = jscc_arena_allocate(arena, length, sizeof(float)),
        .belief_sums = jscc_arena_allocate(arena, length, sizeof(float)),
        .kept_beliefs = jscc_arena_allocate(arena, length, sizeof(float)),
    };
    return self;
}

/* Beliefs swing from one iteration to the next, so their sum orders the bits better than the last.
 */
static void add_beliefs(int iterations, void *decoder)
{
    const jscc_list_decoder *self = decoder;
    if (iterations % SUM_EVERY != 0)
        return;
    const float weight = (float)SUM_EVERY / (float)self->run_iterations;
    self->propagator->engine->word_llrs(self->propagator->engine, self->beliefs);
#pragma omp simd
    for (size_t i = 0; i < self->length; i++)
        self->belief_sums[i] += weight * self->beliefs[i];
}

/* A failed run with larger beliefs came nearer to a codeword. Its beliefs are kept by the
 * Metropolis rule, so the runs drift toward one. */
static void keep_beliefs(jscc_list_decoder *self, jscc_random *random)
{
    int32_t sum = 0;
    for (size_t i = 0; i < self->length; i++)
        sum += (int32_t)(16 * fabsf(jscc_clamp(self->beliefs[i], LARGEST_BELIEF)));
    const float size = (float)sum / (float)(16 * self->length);
    const float loss = fmaxf(self->kept_size - size, 0) / TEMPERATURE;
    if (jscc_random_unit(random) >= jscc_exp_negative(loss))
        return;
    memcpy(self->kept_beliefs, self->beliefs, self->length * sizeof(float));
    self->kept_size = size;
}

/* Makes the run of this number. Returns whether it found a likelier codeword. */
static bool run(jscc_list_decoder *self, const jscc_propagation *job, int number,
                jscc_random *random, int *iterations)
{
    jscc_engine *engine = self->propagator->engine;
    const bool searches = number % self->search_period == 0;
    const int left = self->effort * job->max_iterations - *iterations;
    const jscc_propagation own = {
        .llrs = job->llrs,
        .priors = job->priors,
        .perturbation =
            jscc_perturber_draw(self->perturber, self->kept_beliefs, strong_guesses, random),
        .max_iterations = left < self->run_iterations ? left : self->run_iterations,
        .is_retry = true,
        .watch = searches ? add_beliefs : NULL,
        .watcher = self};
    if (searches)
        memset(self->belief_sums, 0, self->length * sizeof(float));
    const jscc_decode_result result = jscc_propagate(self->propagator, &own);
    *iterations += result.iterations;
    engine->word_llrs(engine, self->beliefs);
    if (result.checks_hold)
        return jscc_osd_offer(self->osd, self->beliefs);
    keep_beliefs(self, random);
    return searches && jscc_osd_search(self->osd, self->belief_sums);
}

/* Returns whether so many runs in a row without a likelier codeword are enough. */
static bool is_sure(const jscc_list_decoder *self, int runs)
{
    const float log_odds = jscc_osd_log_odds(self->osd);
    const float doubt = fmaxf(SURE_LOG_ODDS - log_odds, 0);
    return log_odds >= GOOD_LOG_ODDS && (float)(runs + 1) > PATIENCE * doubt * doubt;
}

jscc_decode_result jscc_list_decoder_run(jscc_list_decoder *self, const jscc_propagation *job,
                                         jscc_decode_result first, uint8_t *bits, float *posteriors)
{
    const jscc_decoder *decoder = self->propagator->decoder;
    jscc_engine *engine = self->propagator->engine;
    jscc_osd_start(self->osd, job->llrs, job->priors, jscc_prior(jscc_decoder_p(decoder)));
    engine->word_llrs(engine, self->kept_beliefs);
    self->kept_size = 0;
    if (first.checks_hold)
        jscc_osd_offer(self->osd, self->kept_beliefs);
    if (is_sure(self, 0) || jscc_osd_highest_log_odds(self->osd) < GOOD_LOG_ODDS)
        return first;
    jscc_random random = {.key = jscc_random_key(0, JSCC_STREAM_DECODING)};
    jscc_decode_result result = first;
    const int limit = self->effort * job->max_iterations;
    const int extra_runs = first.checks_hold ? 0 : (int)decoder->code->k / BITS_FOR_EACH_EXTRA_RUN;
    int last_gain = 0; /* the runs that were made up to the latest likelier codeword */
    for (int runs = 0; result.iterations < limit && !is_sure(self, runs - last_gain - extra_runs);
         runs++)
        if (run(self, job, runs, &random, &result.iterations))
            last_gain = runs + 1;
    if (last_gain == 0)
        return result;
    jscc_osd_source_bits(self->osd, bits);
    for (size_t i = 0; i < decoder->code->k; i++)
        posteriors[i] = bits[i] ? LARGEST_BELIEF : -LARGEST_BELIEF;
    result.checks_hold =
        fminf(jscc_osd_log_odds(self->osd), jscc_osd_lead(self->osd)) >= GOOD_LOG_ODDS;
    return result;
}
