/* The frames on which a code and its rivals are compared. */
#include "design/refine/course.h"

#include "base/bits.h"
#include "base/error.h"
#include "base/numbers.h"

#include <gsl/gsl_cdf.h>
#include <math.h>
#include <stdlib.h>

/* In standard deviations of a frame's weight. The likeliest failure at FER 0.01 has this much. */
#define HEAVINESS 1.6

enum {
    /* Every stretch of this length has one value from each of as many equal shares. */
    STRATA = 32,

    /* The frames hold about this many source bits. Short ones vary more, so they need more. */
    COURSE_BITS = 3 << 20,
    FEWEST_FRAMES = 128,
    MOST_FRAMES = 2048,

    FAILURE_PENALTY = 20
};

bool jscc_course_init(jscc_course *course, const jscc_ldpc_code *code, jscc_error *error)
{
    course->frames = jscc_min(jscc_max(COURSE_BITS / code->common.k, FEWEST_FRAMES), MOST_FRAMES);
    course->stride = code->matrix.circulant;
    course->prior_count = jscc_round_up(code->common.k + course->frames * course->stride, STRATA);
    course->llr_count = jscc_round_up(code->common.n + 2 * course->frames * course->stride, STRATA);
    course->priors = jscc_allocate(course->prior_count, sizeof *course->priors, error);
    course->llrs = jscc_allocate(course->llr_count, sizeof *course->llrs, error);
    return course->priors && course->llrs;
}

void jscc_course_free(jscc_course *course)
{
    free(course->priors);
    free(course->llrs);
}

/* Fills `values` with numbers between 0 and 1. */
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

void jscc_course_draw(const jscc_course *course, const jscc_code *code, double variance,
                      jscc_random *random)
{
    const double p = code->design_p;
    const double heavier = copysign(HEAVINESS * sqrt(p * (1 - p) / (double)code->k), 0.5 - p);
    const double heavy_p = fabs(heavier) < fabs(0.5 - p) ? p + heavier : 0.5;
    const float prior = jscc_prior(p);
    draw_evenly(course->priors, course->prior_count, random);
    for (float *own = course->priors; own < course->priors + course->prior_count; own++)
        *own = *own < heavy_p ? -prior : prior;
    draw_evenly(course->llrs, course->llr_count, random);
    for (float *own = course->llrs; own < course->llrs + course->llr_count; own++)
        *own = (float)(2 * (sqrt(variance) * gsl_cdf_ugaussian_Pinv(*own) - 1) / variance);
}

int jscc_course_run(const jscc_course *course, size_t frame, jscc_decoder *decoder, uint8_t *bits)
{
    const size_t offset = frame * course->stride;
    const jscc_decode_result result =
        jscc_decoder_run(decoder, course->llrs + 2 * offset, course->priors + offset, bits);
    if (result.checks_hold && result.p == 0)
        return result.iterations;
    return decoder->settings.max_iterations + FAILURE_PENALTY;
}
