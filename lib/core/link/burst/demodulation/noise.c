/* Estimates the noise on a burst's symbols.
 *
 * Without echoes, the quadrature part is pure noise. With them it also holds interference that the
 * equaliser ignores, so the noise is then what the soft decisions leave of the in-phase part.
 */
#include "link/burst/demodulation/noise.h"

#include "link/burst/arithmetic.h"

/* A signal without noise would have an infinite SNR, so estimates end at this ratio. */
#define HIGHEST_SNR 1e5F

/* Only symbols with nearly their full weight show the usual noise. */
#define FULL_WEIGHT 0.95F

/* Timing errors and the excisor's notches add noise only to the in-phase part. So the in-phase
 * estimate is used if it exceeds the quadrature one by more than this factor. */
#define IN_PHASE_MARGIN 1.25F

/* The local noise is a mean over a window that decays by LOCAL_DECAY in each group. It replaces the
 * burst's mean if its standard deviation exceeds VARYING_DEVIATION times that mean. Steady noise
 * has 0.06. */
#define LOCAL_DECAY 0.88F
#define VARYING_DEVIATION 0.15

/* BPSK's capacity at an Es/N0 of s is close to 1 - exp(-1.3 s) bits. */
#define CAPACITY_EXPONENT 1.3

typedef struct {
    float in_phase; /* the power that the decisions leave */
    float quadrature;
    float symbols;
} residual;

/* Measures what is left of a group's symbols without the signal. Before there are soft decisions,
 * it subtracts the signal's expected power instead. */
static residual measure_group(const jscc_symbols *symbols, size_t group, float amplitude)
{
    const float *decisions = symbols->decisions;
    const float by_decisions = symbols->has_decisions ? 2 * amplitude : 0;
    const float constant = (symbols->has_decisions ? 1.0F : -1.0F) * amplitude * amplitude;
    float in_phase = 0;
    float quadrature = 0;
    float counted = 0;
#pragma omp simd reduction(+ : in_phase, quadrature, counted)
    for (size_t i = group * JSCC_GROUP; i < (group + 1) * JSCC_GROUP; i++) {
        const float counts = symbols->weights[i] > FULL_WEIGHT ? 1.0F : 0.0F;
        const float value = symbols->in_phase[i];
        in_phase += counts * (value * (value - by_decisions * decisions[i]) + constant);
        quadrature += counts * symbols->quadrature[i] * symbols->quadrature[i];
        counted += counts;
    }
    return (residual){in_phase, quadrature, counted};
}

/* Leaves each group's noise energy in `noise`, and its number of symbols in `counts`. */
static void measure_groups(jscc_symbols *symbols, const float complex *gains, float *counts)
{
    const size_t groups = symbols->layout->groups;
    float *in_phase = symbols->noise_sums + groups;
    double totals[2] = {0, 0};
    for (size_t group = JSCC_PREAMBLE_GROUPS; group < groups; group++) {
        const residual own = measure_group(symbols, group, sqrtf(jscc_power(gains[group])));
        totals[0] += in_phase[group] = 2 * own.in_phase;
        totals[1] += symbols->noise[group] = 2 * own.quadrature;
        counts[group] = own.symbols;
    }
    const bool in_phase_is_worse =
        symbols->has_decisions && totals[0] > IN_PHASE_MARGIN * totals[1];
    for (size_t group = JSCC_PREAMBLE_GROUPS; group < groups; group++)
        if (symbols->equaliser || in_phase_is_worse)
            symbols->noise[group] = in_phase[group];
}

/* Replaces each value by its sum under a two-sided exponential window. */
static void smooth(float *values, size_t count)
{
    for (size_t i = 1; i < count; i++)
        values[i] += LOCAL_DECAY * values[i - 1];
    for (size_t i = count - 1; i-- > 0;)
        values[i] += LOCAL_DECAY * values[i + 1];
}

void jscc_estimate_noise(jscc_symbols *symbols, const float complex *gains)
{
    const size_t count = symbols->layout->groups - JSCC_PREAMBLE_GROUPS;
    measure_groups(symbols, gains, symbols->noise_sums);
    float *noise = symbols->noise + JSCC_PREAMBLE_GROUPS;
    float *counts = symbols->noise_sums + JSCC_PREAMBLE_GROUPS;
    double energy = 0;
    double counted = 0;
    double signal = 0;
    for (size_t i = 0; i < count; i++) {
        energy += noise[i];
        counted += counts[i];
        signal += jscc_power(gains[JSCC_PREAMBLE_GROUPS + i]) / (double)count;
    }
    /* Without decisions, the in-phase noise is a difference of two powers, which cannot show an SNR
     * above 10 dB. */
    const bool is_rough = symbols->equaliser && !symbols->has_decisions;
    const float least = (float)fmax(signal / (is_rough ? 10 : HIGHEST_SNR), 1e-10);
    const float mean = symbols->mean_noise =
        counted > 0 ? jscc_higher((float)(energy / counted), least) : 1;

    /* Adding one symbol with the mean noise to each group gives a value to the groups that have no
     * usable symbol. */
    for (size_t i = 0; i < count; i++) {
        noise[i] += mean;
        counts[i] += 1;
    }
    smooth(noise, count);
    smooth(counts, count);
    double variance = 0;
    for (size_t i = 0; i < count; i++) {
        noise[i] = jscc_higher(noise[i] / counts[i], least);
        variance += (noise[i] / mean - 1) * (noise[i] / mean - 1) / (double)count;
    }
    const bool varies = !is_rough && variance > VARYING_DEVIATION * VARYING_DEVIATION;
    for (size_t i = 0; !varies && i < count; i++)
        noise[i] = mean;
}

void jscc_report_snr(const jscc_symbols *symbols, const float complex *gains, jscc_burst *burst)
{
    const jscc_burst_layout *layout = symbols->layout;
    double signal = 0;
    double total = 0;
    double shortfall = 0; /* the sum of 1 minus each group's capacity in bits */
    for (size_t group = JSCC_PREAMBLE_GROUPS; group < layout->groups; group++) {
        float weight = 0;
#pragma omp simd reduction(+ : weight)
        for (size_t i = group * JSCC_GROUP; i < (group + 1) * JSCC_GROUP; i++)
            weight += symbols->weights[i] / JSCC_GROUP;
        const float power = weight * jscc_power(gains[group]);
        const float snr = power / (symbols->noise[group] * weight + jscc_higher(1 - weight, 0));
        signal += power;
        total += weight;
        shortfall += expf(-jscc_lower((float)CAPACITY_EXPONENT * snr, 80));
    }
    const double lowest = 1 / HIGHEST_SNR;
    const double snr = fmin(fmax(signal / total / symbols->mean_noise, lowest), HIGHEST_SNR);
    const double groups = (double)(layout->groups - JSCC_PREAMBLE_GROUPS);
    burst->snr_db = 10 * log10(snr);
    burst->effective_snr_db =
        10 * log10(fmin(fmax(-log(shortfall / groups) / CAPACITY_EXPONENT, lowest), snr));
}
