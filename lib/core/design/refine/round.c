/* One round of refining. */
#include "design/refine/round.h"

#include "base/error.h"
#include "design/floor.h"
#include "design/refine/mutation.h"
#include "ldpc/assembly.h"

#include <gsl/gsl_cdf.h>
#include <jscc/channel.h>
#include <math.h>
#include <stdlib.h>

/* The share of frames that should fail. With more, scores say less; with fewer, the search would
 * tune for speed. */
#define FAILURES 0.12

/* The SNR moves by this many dB, divided by the square root of k, for each standard deviation by
 * which the share of failures misses its aim. That is about half the waterfall's own spread. */
#define SNR_STEP 4.0

/* FER 0.01 comes this far above the test frames' SNR, in dB divided by the square root of k. The
 * floor is estimated FLOOR_MARGIN_DB above that. */
#define WATERFALL_GAP 19.0
#define FLOOR_MARGIN_DB 0.9

/* Candidates are compared by a sequential test. One drops out when its mean gain, in standard
 * errors, is below a cutoff that rises from the first of these values to the last. Most are bad, so
 * it pays to lose some good ones early. */
#define FIRST_CUTOFF (-0.8)
#define LAST_CUTOFF 2.2

/* Until there are many frames, a difference in iterations is taken to spread about this much. */
#define USUAL_SPREAD 15.0
#define USUAL_SPREAD_FRAMES 3

enum {
    CANDIDATES = 64,

    /* While the floor is too high, this many of the candidates change the weakest set. */
    FLOOR_CANDIDATES = 4
};

typedef struct {
    jscc_matrix matrix;
    jscc_code *code; /* NULL unless it has passed the test, and encodes */
    jscc_weak_sets *weak;
    double mean_gain; /* over the code, in iterations a frame */
    jscc_error fault;
} candidate;

static double variance_at(const jscc_refiner *self, double snr_db)
{
    return 0.5 / (jscc_code_rate(self->code) * pow(10, snr_db / 10));
}

static jscc_decoder *create_decoder(const jscc_code *code, jscc_error *error)
{
    jscc_decoder_settings settings = jscc_decoder_defaults();
    settings.p = code->design_p;
    return jscc_decoder_create(code, &settings, error);
}

bool jscc_refiner_calibrate(jscc_refiner *self, jscc_random *random, double *failures,
                            jscc_error *error)
{
    const size_t frames = self->test_frames.frames;
    size_t failed = 0;
    bool ok = true;
    jscc_test_frames_draw(&self->test_frames, self->code, variance_at(self, self->state.snr_db),
                          random);
#pragma omp parallel num_threads(self->threads) reduction(+ : failed) reduction(&& : ok)
    {
        jscc_decoder *decoder = create_decoder(self->code, NULL);
        uint8_t *bits = jscc_allocate(self->code->k, 1, NULL);
        ok = decoder && bits;
#pragma omp for schedule(dynamic, 4)
        for (size_t frame = 0; frame < frames; frame++) {
            self->scores[frame] =
                ok ? jscc_test_frames_run(&self->test_frames, frame, decoder, bits) : 0;
            failed += ok && self->scores[frame] > decoder->settings.max_iterations;
        }
        jscc_decoder_destroy(decoder);
        free(bits);
    }
    *failures = ((double)failed + 0.5) / ((double)frames + 1);
    const double off = gsl_cdf_ugaussian_Pinv(*failures) - gsl_cdf_ugaussian_Pinv(FAILURES);
    /* Rounded, so that a checkpoint holds it exactly. */
    self->state.snr_db =
        round(1e6 * (self->state.snr_db + SNR_STEP * off / sqrt((double)self->code->k))) / 1e6;
    return ok || jscc_fail(error, "out of memory");
}

static double floor_of(const jscc_refiner *self, const jscc_weak_sets *weak,
                       const jscc_weak_set **worst)
{
    return jscc_weak_sets_fer(weak, self->settings->p, variance_at(self, self->state.floor_db),
                              worst);
}

const jscc_weak_set *jscc_refiner_update_floor(jscc_refiner *self)
{
    const jscc_weak_set *worst = NULL;
    self->state.floor_db =
        self->state.snr_db + WATERFALL_GAP / sqrt((double)self->code->k) + FLOOR_MARGIN_DB;
    self->state.floor_fer = fmin(floor_of(self, self->weak, &worst), 1);
    return worst;
}

static double floor_penalty(const jscc_refiner *self, const jscc_weak_sets *weak)
{
    return self->settings->floor_price *
           log(fmax(floor_of(self, weak, NULL) / self->settings->max_floor, 1));
}

typedef struct {
    double frames;
    double sum;
    double squares;
} differences;

static bool clears_cutoff(const differences *seen, double bonus, double share_run)
{
    const double mean = seen->sum / seen->frames;
    const double spread = sqrt(
        (seen->squares - mean * seen->sum + USUAL_SPREAD_FRAMES * USUAL_SPREAD * USUAL_SPREAD) /
        (seen->frames + USUAL_SPREAD_FRAMES));
    const double cutoff = FIRST_CUTOFF + (LAST_CUTOFF - FIRST_CUTOFF) * sqrt(share_run);
    return mean + bonus > cutoff * spread / sqrt(seen->frames);
}

/* Returns whether the candidate passes the sequential test on all frames, with `bonus` added to its
 * gain. It borrows the code's layout, since making its own takes longer than most tests. */
static bool passes_sequential_test(const jscc_refiner *self, candidate *own, double bonus,
                                   differences *seen)
{
    jscc_ldpc_code stand_in = *jscc_ldpc(self->code);
    /* More edges make an iteration slower. */
    const double weight = sqrt((double)jscc_matrix_edge_count(&own->matrix) /
                               (double)jscc_matrix_edge_count(&stand_in.matrix));
    stand_in.matrix = own->matrix;
    jscc_decoder *decoder = create_decoder(&stand_in.common, &own->fault);
    uint8_t *bits = jscc_allocate(self->code->k, 1, &own->fault);
    bool ahead = decoder && bits;
    for (size_t frame = 0; ahead && frame < self->test_frames.frames; frame++) {
        const double gain = self->scores[frame] -
                            weight * jscc_test_frames_run(&self->test_frames, frame, decoder, bits);
        *seen = (differences){seen->frames + 1, seen->sum + gain, seen->squares + gain * gain};
        ahead = clears_cutoff(seen, bonus, seen->frames / (double)self->test_frames.frames);
    }
    jscc_decoder_destroy(decoder);
    free(bits);
    return ahead;
}

/* Makes and tests one candidate, and gives it a `code` only if it is better. */
static void try_candidate(const jscc_refiner *self, candidate *own, const jscc_weak_set *weakest,
                          jscc_random random)
{
    const jscc_ldpc_code *code = jscc_ldpc(self->code);
    const double penalty = floor_penalty(self, self->weak);
    differences seen = {0};
    jscc_protograph *scratch = jscc_allocate(1, sizeof *scratch, &own->fault);
    const bool made =
        scratch && jscc_mutate_matrix(code, weakest, &random, scratch, &own->matrix, &own->fault);
    free(scratch);
    if (!made ||
        !passes_sequential_test(
            self, own, weakest ? fmin(penalty, self->settings->floor_price / 2) : 0, &seen))
        return;
    own->weak = jscc_allocate(1, sizeof *own->weak, &own->fault);
    if (!own->weak ||
        !jscc_find_weak_sets(&own->matrix, code->block_roles, &self->costs, own->weak, &own->fault))
        return;
    const double floor_gain = penalty - floor_penalty(self, own->weak);
    own->mean_gain = seen.sum / seen.frames + floor_gain;
    if (clears_cutoff(&seen, floor_gain, 1))
        own->code = jscc_ldpc_assemble(self->code, &code->origin, &own->matrix, &own->fault);
}

static void promote_best(jscc_refiner *self, candidate *candidates)
{
    candidate *best = NULL;
    for (candidate *one = candidates; one < candidates + CANDIDATES; one++)
        if (one->code && one->code->n == self->code->n &&
            (!best || one->mean_gain > best->mean_gain))
            best = one;
    if (!best)
        return;
    const candidate winner = *best;
    best->code = self->code;
    best->weak = self->weak;
    self->code = winner.code;
    self->weak = winner.weak;
    self->state.changes++;
}

bool jscc_refiner_run_round(jscc_refiner *self, jscc_error *error)
{
    const uint64_t key = jscc_hash(jscc_random_key(self->settings->seed, JSCC_STREAM_REFINING),
                                   (uint64_t)self->state.rounds + 1);
    double failures;
    candidate *candidates = jscc_allocate(CANDIDATES, sizeof *candidates, error);
    bool ok =
        candidates && jscc_refiner_calibrate(self, &(jscc_random){.key = key}, &failures, error);
    const jscc_weak_set *worst = jscc_refiner_update_floor(self);
    const size_t floor_candidates =
        self->state.floor_fer > self->settings->max_floor ? FLOOR_CANDIDATES : 0;
    const size_t count = ok ? CANDIDATES : 0;
#pragma omp parallel for num_threads(self->threads) schedule(dynamic)
    for (size_t i = 0; i < count; i++)
        try_candidate(self, &candidates[i], i < floor_candidates ? worst : NULL,
                      (jscc_random){.key = jscc_hash(~key, i)});
    if (ok)
        promote_best(self, candidates);
    for (size_t i = 0; i < count; i++) {
        if (candidates[i].fault.status != JSCC_OK && candidates[i].fault.status != JSCC_BAD_INPUT)
            ok = jscc_fail(error, "%s", candidates[i].fault.message);
        jscc_matrix_free(&candidates[i].matrix);
        jscc_code_destroy(candidates[i].code);
        free(candidates[i].weak);
    }
    free(candidates);
    self->state.rounds++;
    jscc_refiner_update_floor(self);
    return ok;
}
