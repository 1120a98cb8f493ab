/* Estimates the channel's complex gain for each pilot period, by kernel smoothing: a weighted mean
 * of the measurements under the window exp(-|distance| / width). Leave-one-out cross-validation
 * chooses the width. */
#include "link/burst/demodulation/gain.h"

#include "link/burst/arithmetic.h"

/* The widths that cross-validation chooses from. Each window falls to 1/e over this many periods.
 */
static const float widths[JSCC_GAIN_WINDOWS] = {400, 120, 60, 30, 15, 7.5F, 3.5F, 1.5F};

/* A weight that keeps a gain at 0 where nothing was measured, and is too small to matter elsewhere.
 */
#define PRIOR_WEIGHT 1e-4F

/* Deeper fades are reported with this depth, since noise hides them. */
#define DEEPEST_FADE_DB 30.0

static float factor_of(const jscc_gain_estimator *self, size_t period)
{
    return self->follows_agc ? self->agc_gains[period] : 1;
}

/* Returns a period's measurement of the gain without the front end's factor. */
static jscc_gain_measurement measurement_of(const jscc_gain_estimator *self, size_t period)
{
    const float factor = factor_of(self, period);
    const jscc_gain_measurement own = self->measurements[period];
    return (jscc_gain_measurement){factor * own.sum, factor * factor * own.weight};
}

/* Adds a measurement to the sums of all windows, and moves them on by one period. */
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

static void sum_later_periods(jscc_gain_estimator *self, size_t periods, const float *decays)
{
    jscc_window_sums sums = {0};
    for (size_t period = periods; period-- > 0;) {
        self->later[period] = sums;
        advance(&sums, measurement_of(self, period), decays);
    }
}

/* Finds the window with which the other periods predict each measurement best. Returns its error.
 */
static float cross_validate(jscc_gain_estimator *self, size_t periods, const float *decays,
                            size_t *best)
{
    float errors[JSCC_GAIN_WINDOWS] = {0};
    jscc_window_sums earlier = {0};
    sum_later_periods(self, periods, decays);
    for (size_t period = 0; period < periods; period++) {
        const jscc_window_sums *later = &self->later[period];
        const jscc_gain_measurement own = self->measurements[period];
        const float expected = own.weight * factor_of(self, period);
        /* Echoes make the chirps' gain vary with their frequency, which is not fading. */
        const float precision =
            period < self->preamble_periods ? 0 : 1 / (own.weight + PRIOR_WEIGHT);
#pragma omp simd
        for (size_t i = 0; i < JSCC_GAIN_WINDOWS; i++) {
            const float scale = expected / (earlier.weight[i] + later->weight[i] + PRIOR_WEIGHT);
            const float real = crealf(own.sum) - scale * (earlier.real[i] + later->real[i]);
            const float imaginary =
                cimagf(own.sum) - scale * (earlier.imaginary[i] + later->imaginary[i]);
            errors[i] += precision * (real * real + imaginary * imaginary);
        }
        advance(&earlier, measurement_of(self, period), decays);
    }
    *best = 0;
    for (size_t i = 1; i < JSCC_GAIN_WINDOWS; i++)
        *best = errors[i] < errors[*best] ? i : *best;
    return errors[*best];
}

static void smooth(jscc_gain_estimator *self, size_t periods, const float *decays, size_t window)
{
    jscc_window_sums earlier = {0};
    for (size_t period = 0; period < periods; period++) {
        const jscc_window_sums *later = &self->later[period];
        const jscc_gain_measurement own = measurement_of(self, period);
        const float complex sum = own.sum + earlier.real[window] + later->real[window] +
                                  I * (earlier.imaginary[window] + later->imaginary[window]);
        const float weight = own.weight + earlier.weight[window] + later->weight[window];
        self->gains[period] = sum * (factor_of(self, period) / (weight + PRIOR_WEIGHT));
        advance(&earlier, own, decays);
    }
}

static void run(jscc_gain_estimator *self, size_t periods)
{
    float decays[JSCC_GAIN_WINDOWS];
    for (size_t i = 0; i < JSCC_GAIN_WINDOWS; i++)
        decays[i] = expf(-1 / widths[i]);
    size_t window;
    self->follows_agc = false;
    const float error = cross_validate(self, periods, decays, &window);
    if (self->agc_varies) {
        size_t other;
        self->follows_agc = true;
        if (cross_validate(self, periods, decays, &other) < error) {
            window = other;
        } else {
            self->follows_agc = false;
            sum_later_periods(self, periods, decays);
        }
    }
    smooth(self, periods, decays, window);
}

static double fading_db(const jscc_gain_estimator *self, size_t periods)
{
    double total = 0;
    double lowest = INFINITY;
    size_t counted = 0;
    for (size_t period = 0; period < periods; period++) {
        const float factor = factor_of(self, period);
        if (self->measurements[period].weight < PRIOR_WEIGHT || factor == 0)
            continue;
        const double power = jscc_magnitude_squared(self->gains[period] / factor);
        total += power;
        lowest = power < lowest ? power : lowest;
        counted++;
    }
    return total > 0 ? fmin(10 * log10(total / (double)counted / lowest), DEEPEST_FADE_DB) : 0;
}

const jscc_gain_kernels JSCC_KERNELS(jscc_gain_kernels) = {run, fading_db};
