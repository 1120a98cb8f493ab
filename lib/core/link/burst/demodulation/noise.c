/* Estimates the noise on a burst's symbols.
 *
 * Without echoes, the quadrature part is pure noise. With them it also holds interference that the
 * equaliser ignores, so the noise is then what the soft decisions leave of the in-phase part.
 */
#include "link/burst/demodulation/noise.h"

#include "link/burst/arithmetic.h"

/* A signal without noise would have an infinite SNR, so estimates end at this ratio. */
#define HIGHEST_SNR 1e5F

/* Timing errors and the excisor's notches add noise only to the in-phase part. So the in-phase
 * estimate is used if it exceeds the quadrature one by more than this factor. */
#define IN_PHASE_MARGIN 1.25F

/* The local noise is a mean over a window that decays by LOCAL_DECAY in each period. It replaces
 * the burst's mean if its standard deviation exceeds VARYING_DEVIATION times that mean. Steady
 * noise has 0.06. */
#define LOCAL_DECAY 0.88F
#define VARYING_DEVIATION 0.15

/* BPSK's capacity at an Es/N0 of s is close to 1 - exp(-1.3 s) bits. */
#define CAPACITY_EXPONENT 1.3

static double total_of(const float *values, size_t count)
{
    double total = 0;
#pragma omp simd reduction(+ : total)
    for (size_t i = 0; i < count; i++)
        total += values[i];
    return total;
}

/* Replaces the values of two arrays by their sums under a two-sided exponential window. */
static void smooth(float *restrict one, float *restrict other, size_t count)
{
    for (size_t i = 1; i < count; i++) {
        one[i] += LOCAL_DECAY * one[i - 1];
        other[i] += LOCAL_DECAY * other[i - 1];
    }
    for (size_t i = count - 1; i-- > 0;) {
        one[i] += LOCAL_DECAY * one[i + 1];
        other[i] += LOCAL_DECAY * other[i + 1];
    }
}

void jscc_estimate_noise(jscc_symbols *symbols, const float complex *gains)
{
    const size_t first = symbols->layout->preamble_periods;
    const size_t count = symbols->layout->periods - first;
    symbols->kernels->measure_noise(symbols, gains);
    const bool in_phase_is_worse =
        symbols->has_decisions && total_of(symbols->sums[0] + first, count) >
                                      IN_PHASE_MARGIN * total_of(symbols->sums[1] + first, count);
    const float *energies = symbols->sums[symbols->equaliser || in_phase_is_worse ? 0 : 1] + first;
    float *noise = symbols->noise + first;
    float *counts = symbols->sums[2] + first;
    const double energy = total_of(energies, count);
    const double counted = total_of(counts, count);
    const double signal = jscc_mean_power(gains + first, count);
    /* Without decisions, the in-phase noise is a difference of two powers, which cannot show an SNR
     * above 10 dB. */
    const bool is_rough = symbols->equaliser && !symbols->has_decisions;
    const float least = (float)fmax(signal / (is_rough ? 10 : HIGHEST_SNR), 1e-10);
    const float mean = symbols->mean_noise =
        counted > 0 ? jscc_maxf((float)(energy / counted), least) : 1;

    /* Adding one symbol with the mean noise to each period gives a value to the periods that have
     * no usable symbol. */
    for (size_t i = 0; i < count; i++) {
        noise[i] = energies[i] + mean;
        counts[i] += 1;
    }
    smooth(noise, counts, count);
    float squares = 0;
#pragma omp simd reduction(+ : squares)
    for (size_t i = 0; i < count; i++) {
        noise[i] = jscc_maxf(noise[i] / counts[i], least);
        squares += (noise[i] / mean - 1) * (noise[i] / mean - 1);
    }
    const bool varies = !is_rough && sqrtf(squares / (float)count) > VARYING_DEVIATION;
    for (size_t i = 0; !varies && i < count; i++)
        noise[i] = mean;
}

void jscc_report_snr(const jscc_symbols *symbols, const float complex *gains, jscc_burst *burst)
{
    const jscc_burst_layout *layout = symbols->layout;
    double signal = 0;
    double total = 0;
    double shortfall = 0; /* the sum of 1 minus each period's capacity in bits */
    for (size_t period = layout->preamble_periods; period < layout->periods; period++) {
        const float weight = symbols->period_weights[period] / (float)layout->period;
        const float power = weight * jscc_magnitude_squared(gains[period]);
        const float snr = power / (symbols->noise[period] * weight + jscc_maxf(1 - weight, 0));
        signal += power;
        total += weight;
        shortfall += expf(-jscc_minf((float)CAPACITY_EXPONENT * snr, 80));
    }
    const double lowest = 1 / HIGHEST_SNR;
    const double snr = fmin(fmax(signal / total / symbols->mean_noise, lowest), HIGHEST_SNR);
    const double periods = (double)(layout->periods - layout->preamble_periods);
    burst->snr_db = 10 * log10(snr);
    burst->effective_snr_db =
        10 * log10(fmin(fmax(-log(shortfall / periods) / CAPACITY_EXPONENT, lowest), snr));
}
