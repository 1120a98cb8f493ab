/* Estimates the amplitude A and noise variance v of BPSK from two moments of its samples y. The
 * first row is the second- and fourth-moment (M2M4) estimator.
 *
 *   samples   gains h   first moment              second moment
 *   real      none      y^2 = A^2 + v             y^4 = A^4 + 6 A^2 v + 3 v^2
 *   complex   none      Re(y)^2 = A^2 + v         Im(y)^2 = v
 *   real      known     h^2                       (y^2 - h^2)^2 = 4 h^2 v + 3 v^2
 *   complex   known     |h|^2                     Im(y h*)^2 = |h|^2 v
 *
 * Known gains include the amplitude.
 */
#include "base/error.h"
#include "channel/tile.h"

#include <math.h>
#include <stdlib.h>
#include <volk/volk.h>

/* Neither part is taken for less than this share of the power, so that LLRs stay finite. */
#define SMALLEST_SHARE 1e-6

/* A value with this many times its tile's mean power is an impulse: Gaussian noise gets there less
 * than once in 10^9. One impulse would swamp the fourth moment for a long time. */
#define IMPULSE_POWER 40.0F

typedef struct {
    float first;
    float second;
} moments;

struct jscc_noise_estimator {
    jscc_sample_type type;
    bool has_gains;
    double window;
    double weight;
    double first;
    double second;
};

jscc_noise_estimator *jscc_noise_estimator_create(jscc_sample_type type, double window,
                                                  jscc_error *error)
{
    if (!(window >= JSCC_TILE)) {
        jscc_reject(error, "a window of %g samples is too short: at least %d", window, JSCC_TILE);
        return NULL;
    }
    jscc_noise_estimator *estimator = jscc_allocate(1, sizeof *estimator, error);
    if (estimator)
        *estimator = (jscc_noise_estimator){.type = type, .window = window};
    return estimator;
}

void jscc_noise_estimator_destroy(jscc_noise_estimator *estimator)
{
    free(estimator);
}

void jscc_noise_estimator_reset(jscc_noise_estimator *estimator)
{
    estimator->weight = estimator->first = estimator->second = 0;
}

static float energy(const float *values, unsigned count)
{
    float sum;
    volk_32f_x2_dot_prod_32f(&sum, values, values, count);
    return sum;
}

static bool has_impulse(const float *values, unsigned count)
{
    const float limit = IMPULSE_POWER * energy(values, count) / (float)count;
    int found = 0;
    for (unsigned i = 0; i < count; i++)
        found |= values[i] * values[i] > limit;
    return found;
}

static moments real_moments(const float *samples, const float *gains, unsigned count)
{
    jscc_tile squares;
    jscc_tile gain_squares;
    volk_32f_x2_multiply_32f(squares.values, samples, samples, count);
    if (gains) {
        volk_32f_x2_multiply_32f(gain_squares.values, gains, gains, count);
        volk_32f_x2_subtract_32f(squares.values, squares.values, gain_squares.values, count);
    }
    return (moments){energy(gains ? gains : samples, count), energy(squares.values, count)};
}

static moments complex_moments(const float *samples, const float *gains, unsigned count)
{
    jscc_tile turned;
    jscc_tile in_phase;
    jscc_tile quadrature;
    if (gains) {
        volk_32fc_x2_multiply_conjugate_32fc((lv_32fc_t *)turned.values, (const lv_32fc_t *)samples,
                                             (const lv_32fc_t *)gains, count);
        samples = turned.values;
    }
    volk_32fc_deinterleave_32f_x2(in_phase.values, quadrature.values, (const lv_32fc_t *)samples,
                                  count);
    return (moments){gains ? energy(gains, 2 * count) : energy(in_phase.values, count),
                     energy(quadrature.values, count)};
}

/* A closed squelch gives exact zeros, which are no measurements. This shortens a tile by the zeros
 * at both its ends, and returns its new first sample. */
static size_t skip_silence(size_t type, const float *samples, size_t first, unsigned *length)
{
    size_t end = first + *length;
    while (first < end && samples[first * type] == 0 && samples[(first + 1) * type - 1] == 0)
        first++;
    while (first < end && samples[(end - 1) * type] == 0 && samples[end * type - 1] == 0)
        end--;
    *length = (unsigned)(end - first);
    return first;
}

void jscc_noise_estimator_update(jscc_noise_estimator *estimator, const float *samples,
                                 const float *gains, size_t count)
{
    if (estimator->has_gains != (gains != NULL))
        jscc_noise_estimator_reset(estimator);
    estimator->has_gains = gains != NULL;
    for (size_t done = 0; done < count; done += JSCC_TILE) {
        unsigned length = jscc_tile_length(count, done);
        const size_t at = skip_silence(estimator->type, samples, done, &length) * estimator->type;
        if (length == 0)
            continue;
        const moments tile = (estimator->type == JSCC_REAL ? real_moments : complex_moments)(
            samples + at, gains ? gains + at : NULL, length);
        if (!isfinite(tile.first) || !isfinite(tile.second) ||
            has_impulse(samples + at, length * estimator->type))
            continue;
        const double kept = 1 - length / estimator->window;
        estimator->weight = estimator->weight * kept + length;
        estimator->first = estimator->first * kept + tile.first;
        estimator->second = estimator->second * kept + tile.second;
    }
}

static double variance_of(const jscc_noise_estimator *estimator, double first, double second)
{
    if (estimator->type == JSCC_COMPLEX)
        return estimator->has_gains ? second / first : second;
    if (estimator->has_gains)
        return (sqrt(4 * first * first + 3 * second) - 2 * first) / 3;
    return first - sqrt(fmax((3 * first * first - second) / 2, 0));
}

bool jscc_noise_estimator_get(const jscc_noise_estimator *estimator, jscc_noise_estimate *estimate)
{
    if (!(estimator->first > 0))
        return false;
    const double first = estimator->first / estimator->weight;
    const double variance = variance_of(estimator, first, estimator->second / estimator->weight);
    const double least = SMALLEST_SHARE * first;
    estimate->amplitude = estimator->has_gains ? 1 : sqrt(fmax(first - variance, least));
    estimate->variance = fmax(variance, least);
    return true;
}
