/* The test frames on which a code and the candidates to replace it are compared. */
#include "design/refine/test_frames.h"

#include "base/bits.h"
#include "base/error.h"
#include "base/numbers.h"

#include <gsl/gsl_cdf.h>
#include <math.h>
#include <stdlib.h>

/* The frames have this many standard deviations more ones than the mean, as the likeliest failure
 * at FER 0.01 has. */
#define EXCESS_ONES 1.6

enum {
    /* Every stretch of this length has one value from each of as many equal shares. */
    STRATA = 32,

    /* The frames hold about this many source bits. Short ones vary more, so they need more. */
    TOTAL_BITS = 3 << 20,
    FEWEST_FRAMES = 128,
    MOST_FRAMES = 2048,

    FAILURE_PENALTY = 20
};

bool jscc_test_frames_init(jscc_test_frames *self, const jscc_ldpc_code *code, jscc_error *error)
{
    self->frames = jscc_min(jscc_max(TOTAL_BITS / code->common.k, FEWEST_FRAMES), MOST_FRAMES);
    self->stride = code->matrix.circulant;
    self->prior_count = jscc_round_up(code->common.k + self->frames * self->stride, STRATA);
    self->llr_count = jscc_round_up(code->common.n + 2 * self->frames * self->stride, STRATA);
    self->priors = jscc_allocate(self->prior_count, sizeof *self->priors, error);
    self->llrs = jscc_allocate(self->llr_count, sizeof *self->llrs, error);
    return self->priors && self->llrs;
}

void jscc_test_frames_free(jscc_test_frames *self)
{
    free(self->priors);
    free(self->llrs);
}

/* Fills `values` with numbers between 0 and 1, by stratified sampling. */
static void draw_evenly(float *values, size_t count, jscc_random *random)
{
    const double margin = 1e-5; /* keeps a float away from both ends */
    for (float *stretch = values; stretch < values + count; stretch += STRATA) {
        for (uint32_t i = 0; i < STRATA; i++) {
            const uint32_t other = jscc_random_below(random, i + 1);
            const double within = margin + (1 - 2 * margin) * jscc_random_unit(random);
            stretch[i] = stretch[other];
            stretch[other] = (float)((i + within) / STRATA);
        }
    }
}

void jscc_test_frames_draw(const jscc_test_frames *self, const jscc_code *code, double variance,
                           jscc_random *random)
{
    const double p = code->design_p;
    const double heavier = copysign(EXCESS_ONES * sqrt(p * (1 - p) / (double)code->k), 0.5 - p);
    const double heavy_p = fabs(heavier) < fabs(0.5 - p) ? p + heavier : 0.5;
    const float prior = jscc_prior(p);
    draw_evenly(self->priors, self->prior_count, random);
    for (float *own = self->priors; own < self->priors + self->prior_count; own++)
        *own = *own < heavy_p ? -prior : prior;
    draw_evenly(self->llrs, self->llr_count, random);
    for (float *own = self->llrs; own < self->llrs + self->llr_count; own++)
        *own = (float)(2 * (sqrt(variance) * gsl_cdf_ugaussian_Pinv(*own) - 1) / variance);
}

int jscc_test_frames_run(const jscc_test_frames *self, size_t frame, jscc_decoder *decoder,
                         uint8_t *bits)
{
    const size_t offset = frame * self->stride;
    const jscc_decode_result result =
        jscc_decoder_run(decoder, self->llrs + 2 * offset, self->priors + offset, bits);
    if (result.checks_hold && result.p == 0)
        return result.iterations;
    return decoder->settings.max_iterations + FAILURE_PENALTY;
}
