/* Estimates the channel's complex gain for each group of symbols. */
#include "link/burst/demodulation/gain.h"

#include "base/error.h"
#include "link/burst/arithmetic.h"
#include "link/burst/layout.h"

#include <stdlib.h>

/* The widths that cross-validation chooses from. Each window falls to 1/e over this many groups. */
static const float widths[JSCC_GAIN_WINDOWS] = {400, 120, 60, 30, 15, 7.5F, 3.5F, 1.5F};

/* A weight that keeps a gain at 0 where nothing was measured, and is too small to matter elsewhere.
 */
#define PRIOR_WEIGHT 1e-4F

/* Deeper fades are reported with this depth, since noise hides them. */
#define DEEPEST_FADE_DB 30.0

bool jscc_gain_estimator_init(jscc_gain_estimator *self, size_t groups, jscc_error *error)
{
    *self = (jscc_gain_estimator){
        .measurements = jscc_allocate(groups, sizeof *self->measurements, error),
        .agc_gains = jscc_allocate(groups, sizeof *self->agc_gains, error),
        .gains = jscc_allocate(groups, sizeof *self->gains, error),
        .later = jscc_allocate(groups, sizeof *self->later, error)};
    return self->measurements && self->agc_gains && self->gains && self->later;
}

void jscc_gain_estimator_free(jscc_gain_estimator *self)
{
    free(self->measurements);
    free(self->agc_gains);
    free(self->gains);
    free(self->later);
}

static float factor_of(const jscc_gain_estimator *self, size_t group)
{
    return self->follows_agc ? self->agc_gains[group] : 1;
}

/* Returns a group's measurement of the gain without the front end's factor. */
static jscc_gain_measurement measurement_of(const jscc_gain_estimator *self, size_t group)
{
    const float factor = factor_of(self, group);
    const jscc_gain_measurement own = self->measurements[group];
    return (jscc_gain_measurement){factor * own.sum, factor * factor * own.weight};
}

/* Adds a measurement to the sums of all windows, and moves them on by one group. */
static inline void advance(jscc_window_sums *sums, jscc_gain_measurement own, const float *decays)
{
    /* This keeps the sums from decaying into denormal numbers, which are slow. */
    const float least = 1e-15F;
#pragma omp simd
    for (size_t i = 0; i < JSCC_GAIN_WINDOWS; i++) {
        sums->real[i] = (sums->real[i] + (crealf(own.sum) + least)) * decays[i];
        sums->imaginary[i] = (sums->imaginary[i] + (cimagf(own.sum) + least)) * decays[i];
        sums->weight[i] = (sums->weight[i] + (own.weight + least)) * decays[i];
    }
}

static void sum_later_groups(jscc_gain_estimator *self, size_t groups, const float *decays)
{
    jscc_window_sums sums = {0};
    for (size_t group = groups; group-- > 0;) {
        self->later[group] = sums;
        advance(&sums, measurement_of(self, group), decays);
    }
}

/* Finds the window with which the other groups predict each measurement best. Returns its error. */
static float cross_validate(jscc_gain_estimator *self, size_t groups, const float *decays,
                            size_t *best)
{
    float errors[JSCC_GAIN_WINDOWS] = {0};
    jscc_window_sums earlier = {0};
    sum_later_groups(self, groups, decays);
    for (size_t group = 0; group < groups; group++) {
        const jscc_window_sums *later = &self->later[group];
        const jscc_gain_measurement own = self->measurements[group];
        const float expected = own.weight * factor_of(self, group);
        /* Echoes make the chirps' gain vary with their frequency, which is not fading. */
        const float precision = group < JSCC_PREAMBLE_GROUPS ? 0 : 1 / (own.weight + PRIOR_WEIGHT);
#pragma omp simd
        for (size_t i = 0; i < JSCC_GAIN_WINDOWS; i++) {
            const float scale = expected / (earlier.weight[i] + later->weight[i] + PRIOR_WEIGHT);
            const float real = crealf(own.sum) - scale * (earlier.real[i] + later->real[i]);
            const float imaginary =
                cimagf(own.sum) - scale * (earlier.imaginary[i] + later->imaginary[i]);
            errors[i] += precision * (real * real + imaginary * imaginary);
        }
        advance(&earlier, measurement_of(self, group), decays);
    }
    *best = 0;
    for (size_t i = 1; i < JSCC_GAIN_WINDOWS; i++)
        *best = errors[i] < errors[*best] ? i : *best;
    return errors[*best];
}

static void smooth(jscc_gain_estimator *self, size_t groups, const float *decays, size_t window)
{
    jscc_window_sums earlier = {0};
    for (size_t group = 0; group < groups; group++) {
        const jscc_window_sums *later = &self->later[group];
        const jscc_gain_measurement own = measurement_of(self, group);
        const float complex sum = own.sum + earlier.real[window] + later->real[window] +
                                  I * (earlier.imaginary[window] + later->imaginary[window]);
        const float weight = own.weight + earlier.weight[window] + later->weight[window];
        self->gains[group] = sum * (factor_of(self, group) / (weight + PRIOR_WEIGHT));
        advance(&earlier, own, decays);
    }
}

void jscc_gain_estimator_run(jscc_gain_estimator *self, size_t groups)
{
    float decays[JSCC_GAIN_WINDOWS];
    for (size_t i = 0; i < JSCC_GAIN_WINDOWS; i++)
        decays[i] = expf(-1 / widths[i]);
    size_t window;
    self->follows_agc = false;
    const float error = cross_validate(self, groups, decays, &window);
    if (self->agc_varies) {
        size_t other;
        self->follows_agc = true;
        if (cross_validate(self, groups, decays, &other) < error) {
            window = other;
        } else {
            self->follows_agc = false;
            sum_later_groups(self, groups, decays);
        }
    }
    smooth(self, groups, decays, window);
}

double jscc_gain_fading_db(const jscc_gain_estimator *self, size_t groups)
{
    double total = 0;
    double lowest = INFINITY;
    size_t counted = 0;
    for (size_t group = 0; group < groups; group++) {
        const float factor = factor_of(self, group);
        if (self->measurements[group].weight < PRIOR_WEIGHT || factor == 0)
            continue;
        const double power = jscc_power(self->gains[group] / factor);
        total += power;
        lowest = power < lowest ? power : lowest;
        counted++;
    }
    return total > 0 ? fmin(10 * log10(total / (double)counted / lowest), DEEPEST_FADE_DB) : 0;
}
