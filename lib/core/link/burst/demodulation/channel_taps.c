/* Estimates the channel's impulse response as a few taps, and combines them as a rake receiver. */
#include "link/burst/demodulation/channel_taps.h"

#include "link/burst/arithmetic.h"

#include <gsl/gsl_linalg.h>
#include <string.h>

/* A tap is accepted if its power is this many times the variance of its estimate. Noise passes the
 * threshold for the first echo once in 5000 bursts. That for further echoes is lower, since a
 * channel that has one is likely to have more. */
#define FIRST_ECHO_SCORE 12.0
#define FURTHER_ECHO_SCORE 5.5

/* Diagonal loading keeps the gains of neighbouring taps, which look much alike, from growing large.
 */
#define REGULARISATION 0.01

/* The first echo must have at least this share of the power, because at a high SNR the data symbols
 * beside the pilots cause false correlation peaks. */
#define WEAKEST_ECHO_POWER 0.01

enum {
    DELAYS = 2 * JSCC_TAP_REACH + 1
};

typedef struct {
    double complex values[DELAYS]; /* the correlation with the known symbols at each delay */
    double variance;               /* the variance of the noise in each value */

    /* What a tap adds to the value that lies so many samples from it. */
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
    const jscc_burst_layout *layout = symbols->layout;
    float complex sums[DELAYS] = {0};
    double energies[2] = {0, 0}; /* of the chirps, and of the pilots */
    double noise = 0;
    for (size_t period = 0; period < layout->periods; period++) {
        for (size_t i = jscc_first_known(layout, period); i < (period + 1) * layout->period; i++) {
            const float complex expected = conjf(gains[period] * layout->reference[i]);
            const float complex *first = filtered + JSCC_OVERSAMPLING * i - JSCC_TAP_REACH;
            symbols->signal_kernels->add_scaled((const float *)first, (const float *)&expected,
                                                (float *)sums, DELAYS);
            energies[period >= layout->preamble_periods] +=
                symbols->weights[i] * jscc_magnitude_squared(expected);
            noise += jscc_magnitude_squared(expected) * jscc_magnitude_squared(first[0]);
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
            (energies[0] * chirp_shape(time) + energies[1] * jscc_raised_cosine(time)) / energy;
    }
    return true;
}

/* Sets the gains that explain the correlation best at the taps' delays. */
static void fit_gains(const correlation *measured, jscc_channel_taps *taps)
{
    const size_t count = taps->count;
    double gram[JSCC_MAX_RAYS * JSCC_MAX_RAYS];
    double parts[2][JSCC_MAX_RAYS];
    for (size_t i = 0; i < count; i++) {
        for (size_t j = 0; j < count; j++)
            gram[i * count + j] = measured->shape[abs(taps->delays[i] - taps->delays[j])];
        gram[i * count + i] += REGULARISATION;
        parts[0][i] = creal(measured->values[JSCC_TAP_REACH + taps->delays[i]]);
        parts[1][i] = cimag(measured->values[JSCC_TAP_REACH + taps->delays[i]]);
    }
    gsl_matrix_view matrix = gsl_matrix_view_array(gram, count, count);
    gsl_linalg_cholesky_decomp1(&matrix.matrix);
    for (size_t part = 0; part < 2; part++) {
        gsl_vector_view vector = gsl_vector_view_array(parts[part], count);
        gsl_linalg_cholesky_svx(&matrix.matrix, &vector.vector);
    }
    for (size_t i = 0; i < count; i++)
        taps->gains[i] = (float complex)(parts[0][i] + I * parts[1][i]);
}

/* Finds the delay at which the taps leave the most unexplained, and returns that power. */
static double find_largest_residual(const correlation *measured, const jscc_channel_taps *taps,
                                    int *found)
{
    double largest = 0;
    for (int delay = -JSCC_TAP_REACH; delay <= JSCC_TAP_REACH; delay++) {
        double complex residual = measured->values[JSCC_TAP_REACH + delay];
        bool is_taken = false;
        for (size_t i = 0; i < taps->count; i++) {
            residual -= taps->gains[i] * measured->shape[abs(delay - taps->delays[i])];
            is_taken |= delay == taps->delays[i];
        }
        const double power = is_taken ? 0 : jscc_magnitude_squared((float complex)residual);
        *found = power > largest ? delay : *found;
        largest = fmax(power, largest);
    }
    return largest;
}

jscc_channel_taps jscc_estimate_taps(const float complex *filtered, const jscc_symbols *symbols,
                                     const float complex *gains)
{
    correlation measured;
    jscc_channel_taps taps = JSCC_ONE_TAP;
    if (!correlate(filtered, symbols, gains, &measured))
        return taps;
    fit_gains(&measured, &taps);
    while (taps.count < JSCC_MAX_RAYS) {
        int delay = 0;
        const double power = find_largest_residual(&measured, &taps, &delay);
        const double least = taps.count == 1
                                 ? fmax(FIRST_ECHO_SCORE * measured.variance, WEAKEST_ECHO_POWER)
                                 : FURTHER_ECHO_SCORE * measured.variance;
        if (!(power > least))
            break;
        taps.delays[taps.count++] = delay;
        fit_gains(&measured, &taps);
    }
    const double energy = jscc_combined_response(&taps, 0);
    if (taps.count == 1 || !(energy > 0))
        return JSCC_ONE_TAP;
    for (size_t i = 0; i < taps.count; i++)
        taps.gains[i] /= (float)sqrt(energy);
    return taps;
}

void jscc_rake(const jscc_channel_taps *taps, const jscc_signal_kernels *kernels,
               const float complex *filtered, float complex *combined, size_t symbols)
{
    const size_t count = JSCC_OVERSAMPLING * symbols + 1;
    memset(combined - 1, 0, count * sizeof *combined);
    for (size_t i = 0; i < taps->count; i++) {
        const float complex factor = conjf(taps->gains[i]);
        kernels->add_scaled((const float *)(filtered + taps->delays[i] - 1), (const float *)&factor,
                            (float *)(combined - 1), count);
    }
}

double jscc_combined_response(const jscc_channel_taps *taps, int lag)
{
    double sum = 0;
    for (size_t i = 0; i < taps->count; i++) {
        for (size_t j = 0; j < taps->count; j++) {
            const double apart = (double)(taps->delays[i] - taps->delays[j]) / JSCC_OVERSAMPLING;
            sum += crealf(conjf(taps->gains[i]) * taps->gains[j]) * jscc_raised_cosine(lag + apart);
        }
    }
    return sum;
}

void jscc_chirp_gains(const jscc_channel_taps *taps, size_t preamble_periods, float *gains)
{
    const size_t periods = preamble_periods / 2;
    for (size_t period = 0; period < periods; period++) {
        const double frequency = JSCC_CHIRP_BAND * (((double)period + 0.5) / (double)periods - 0.5);
        float complex response = 0;
        for (size_t i = 0; i < taps->count; i++)
            response +=
                taps->gains[i] * jscc_phasor(-frequency * taps->delays[i] / JSCC_OVERSAMPLING);
        gains[period] = gains[preamble_periods - 1 - period] = jscc_magnitude_squared(response);
    }
}

void jscc_report_taps(const jscc_channel_taps *taps, jscc_burst *burst)
{
    size_t strongest = 0;
    for (size_t i = 1; i < taps->count; i++)
        strongest =
            jscc_magnitude_squared(taps->gains[i]) > jscc_magnitude_squared(taps->gains[strongest])
                ? i
                : strongest;
    burst->ray_count = taps->count;
    for (size_t i = 0; i < taps->count; i++) {
        const size_t own = (strongest + i) % taps->count;
        const float complex gain = taps->gains[own] / taps->gains[strongest];
        burst->rays[i] =
            (jscc_ray){(double)(taps->delays[own] - taps->delays[strongest]) / JSCC_OVERSAMPLING,
                       cabsf(gain), cargf(gain)};
    }
}
