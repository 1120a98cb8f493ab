/* Estimates the channel's impulse response as a few rays, and combines them as a rake receiver. */
#include "link/burst/demodulation/rays.h"

#include "link/burst/arithmetic.h"

#include <gsl/gsl_linalg.h>
#include <string.h>

/* A ray is accepted if its power is this many times the variance of its estimate. Noise passes the
 * threshold for the first echo once in 5000 bursts. That for further echoes is lower, since a
 * channel that has one is likely to have more. */
#define FIRST_ECHO_SCORE 12.0
#define FURTHER_ECHO_SCORE 5.5

/* Diagonal loading keeps the gains of neighbouring rays, which look much alike, from growing large.
 */
#define REGULARISATION 0.01

/* The first echo must have at least this share of the power, because at a high SNR the data symbols
 * beside the pilots cause false correlation peaks. */
#define WEAKEST_ECHO_POWER 0.01

enum {
    DELAYS = 2 * JSCC_RAY_REACH + 1
};

typedef struct {
    double complex values[DELAYS]; /* the correlation with the known symbols at each delay */
    double variance;               /* the variance of the noise in each value */

    /* What a ray adds to the value that lies so many samples from it. */
    double shape[DELAYS];
} correlation;

/* Returns the chirps' autocorrelation. They fill only the flat part of the pulse's spectrum, or
 * little more. */
static double chirp_shape(double time)
{
    const double angle = M_PI * JSCC_CHIRP_BAND * time;
    return time == 0 ? 1 : sin(angle) / angle;
}

static bool correlate(const float complex *filtered, const jscc_symbols *symbols,
                      const float complex *gains, correlation *result)
{
    float complex sums[DELAYS] = {0};
    double energies[2] = {0, 0}; /* of the chirps, and of the pilots */
    double noise = 0;
    for (size_t group = 0; group < symbols->layout->groups; group++) {
        for (size_t i = jscc_first_known(group); i < (group + 1) * JSCC_GROUP; i++) {
            const float complex expected = conjf(gains[group] * symbols->layout->reference[i]);
            const float complex *first = filtered + JSCC_OVERSAMPLING * i - JSCC_RAY_REACH;
            symbols->kernels->add_scaled((const float *)first, (const float *)&expected,
                                         (float *)sums, DELAYS);
            energies[group >= JSCC_PREAMBLE_GROUPS] += symbols->weights[i] * jscc_power(expected);
            noise += jscc_power(expected) * jscc_power(first[0]);
        }
    }
    const double energy = energies[0] + energies[1];
    if (!(energy > 0 && noise > 0))
        return false;
    result->variance = noise / (energy * energy);
    for (int i = 0; i < DELAYS; i++) {
        const double time = (double)i / JSCC_OVERSAMPLING;
        result->values[i] = sums[i] / energy;
        result->shape[i] =
            (energies[0] * chirp_shape(time) + energies[1] * jscc_filtered_pulse(time)) / energy;
    }
    return true;
}

/* Sets the gains that explain the correlation best at the rays' delays. */
static void fit_gains(const correlation *measured, jscc_rays *rays)
{
    const size_t count = rays->count;
    double gram[JSCC_MAX_RAYS * JSCC_MAX_RAYS];
    double parts[2][JSCC_MAX_RAYS];
    for (size_t i = 0; i < count; i++) {
        for (size_t j = 0; j < count; j++)
            gram[i * count + j] = measured->shape[abs(rays->delays[i] - rays->delays[j])];
        gram[i * count + i] += REGULARISATION;
        parts[0][i] = creal(measured->values[JSCC_RAY_REACH + rays->delays[i]]);
        parts[1][i] = cimag(measured->values[JSCC_RAY_REACH + rays->delays[i]]);
    }
    gsl_matrix_view matrix = gsl_matrix_view_array(gram, count, count);
    gsl_linalg_cholesky_decomp1(&matrix.matrix);
    for (size_t part = 0; part < 2; part++) {
        gsl_vector_view vector = gsl_vector_view_array(parts[part], count);
        gsl_linalg_cholesky_svx(&matrix.matrix, &vector.vector);
    }
    for (size_t i = 0; i < count; i++)
        rays->gains[i] = (float complex)(parts[0][i] + I * parts[1][i]);
}

/* Finds the delay at which the rays leave the most unexplained, and returns that power. */
static double find_largest_residual(const correlation *measured, const jscc_rays *rays, int *found)
{
    double largest = 0;
    for (int delay = -JSCC_RAY_REACH; delay <= JSCC_RAY_REACH; delay++) {
        double complex residual = measured->values[JSCC_RAY_REACH + delay];
        bool is_taken = false;
        for (size_t i = 0; i < rays->count; i++) {
            residual -= rays->gains[i] * measured->shape[abs(delay - rays->delays[i])];
            is_taken |= delay == rays->delays[i];
        }
        const double power = is_taken ? 0 : jscc_power((float complex)residual);
        *found = power > largest ? delay : *found;
        largest = fmax(power, largest);
    }
    return largest;
}

jscc_rays jscc_estimate_rays(const float complex *filtered, const jscc_symbols *symbols,
                             const float complex *gains)
{
    correlation measured;
    jscc_rays rays = JSCC_ONE_RAY;
    if (!correlate(filtered, symbols, gains, &measured))
        return rays;
    fit_gains(&measured, &rays);
    while (rays.count < JSCC_MAX_RAYS) {
        int delay = 0;
        const double power = find_largest_residual(&measured, &rays, &delay);
        const double least = rays.count == 1
                                 ? fmax(FIRST_ECHO_SCORE * measured.variance, WEAKEST_ECHO_POWER)
                                 : FURTHER_ECHO_SCORE * measured.variance;
        if (!(power > least))
            break;
        rays.delays[rays.count++] = delay;
        fit_gains(&measured, &rays);
    }
    const double energy = jscc_combined_response(&rays, 0);
    if (rays.count == 1 || !(energy > 0))
        return JSCC_ONE_RAY;
    for (size_t i = 0; i < rays.count; i++)
        rays.gains[i] /= (float)sqrt(energy);
    return rays;
}

void jscc_combine_rays(const jscc_rays *rays, const jscc_signal_kernels *kernels,
                       const float complex *filtered, float complex *combined, size_t symbols)
{
    const size_t count = JSCC_OVERSAMPLING * symbols + 1;
    memset(combined - 1, 0, count * sizeof *combined);
    for (size_t i = 0; i < rays->count; i++) {
        const float complex factor = conjf(rays->gains[i]);
        kernels->add_scaled((const float *)(filtered + rays->delays[i] - 1), (const float *)&factor,
                            (float *)(combined - 1), count);
    }
}

double jscc_combined_response(const jscc_rays *rays, int lag)
{
    double sum = 0;
    for (size_t i = 0; i < rays->count; i++) {
        for (size_t j = 0; j < rays->count; j++) {
            const double apart = (double)(rays->delays[i] - rays->delays[j]) / JSCC_OVERSAMPLING;
            sum +=
                crealf(conjf(rays->gains[i]) * rays->gains[j]) * jscc_filtered_pulse(lag + apart);
        }
    }
    return sum;
}

void jscc_chirp_gains(const jscc_rays *rays, float gains[JSCC_PREAMBLE_GROUPS])
{
    const size_t groups = JSCC_PREAMBLE_GROUPS / 2;
    for (size_t group = 0; group < groups; group++) {
        const double frequency = JSCC_CHIRP_BAND * (((double)group + 0.5) / (double)groups - 0.5);
        float complex response = 0;
        for (size_t i = 0; i < rays->count; i++)
            response +=
                rays->gains[i] * jscc_phasor(-frequency * rays->delays[i] / JSCC_OVERSAMPLING);
        gains[group] = gains[JSCC_PREAMBLE_GROUPS - 1 - group] = jscc_power(response);
    }
}

void jscc_report_rays(const jscc_rays *rays, jscc_burst *burst)
{
    size_t strongest = 0;
    for (size_t i = 1; i < rays->count; i++)
        strongest = jscc_power(rays->gains[i]) > jscc_power(rays->gains[strongest]) ? i : strongest;
    burst->ray_count = rays->count;
    for (size_t i = 0; i < rays->count; i++) {
        const size_t own = (strongest + i) % rays->count;
        const float complex gain = rays->gains[own] / rays->gains[strongest];
        burst->rays[i] =
            (jscc_ray){(double)(rays->delays[own] - rays->delays[strongest]) / JSCC_OVERSAMPLING,
                       cabsf(gain), cargf(gain)};
    }
}
