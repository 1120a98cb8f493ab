/* Confirms a detection by coherent correlation with the whole preamble. */
#include "link/burst/demodulation/preamble.h"

#include "link/burst/arithmetic.h"

/* The threshold for a preamble's score. Noise reaches it a few times in 10^10 samples. */
#define PREAMBLE_THRESHOLD 28.0F

/* One chirp alone gives a quarter of the score, even at a wrong frequency. So the weaker chirp must
 * have this share of the stronger one's power. */
#define LEAST_BALANCE 0.15F

/* The step of the frequency search, in cycles over the preamble. A frequency between two steps
 * loses 0.1 dB. */
#define FREQUENCY_STEP 0.156

enum {
    /* A detection is right to within this many samples, and this many steps of frequency. */
    DELAY_REACH = 2,
    FREQUENCY_REACH = 5
};

/* Writes each period's correlation, and returns the energy of all. */
static float correlate_periods(const float complex *filtered, const jscc_burst_layout *layout,
                               float complex *sums)
{
    float energy = 0;
    for (size_t period = 0; period < layout->preamble_periods; period++) {
        float complex sum = 0;
        for (size_t i = period * layout->period; i < (period + 1) * layout->period; i++) {
            sum += filtered[JSCC_OVERSAMPLING * i] * conjf(layout->reference[i]);
            energy += jscc_magnitude_squared(filtered[JSCC_OVERSAMPLING * i]);
        }
        sums[period] = sum;
    }
    return energy;
}

/* Returns the power of the periods' sum at a frequency in cycles over all of them, or 0 if it comes
 * from one chirp. */
static float coherent_power(const float complex *sums, size_t periods, double cycles)
{
    const float complex step = jscc_phasor(-cycles / (double)periods);
    float complex chirps[2] = {0, 0};
    float complex phasor = 1;
    for (size_t period = 0; period < periods; period++, phasor *= step)
        chirps[2 * period >= periods] += sums[period] * phasor;
    const float rising = jscc_magnitude_squared(chirps[0]);
    const float falling = jscc_magnitude_squared(chirps[1]);
    const bool is_balanced =
        jscc_minf(rising, falling) >= LEAST_BALANCE * jscc_maxf(rising, falling);
    return is_balanced ? jscc_magnitude_squared(chirps[0] + chirps[1]) : 0;
}

double jscc_confirm_preamble(jscc_matched_filter *filter, const jscc_burst_layout *layout,
                             const jscc_segment *segment, jscc_synchronisation *sync)
{
    jscc_matched_filter_load(filter, segment, sync, layout->preamble);
    jscc_matched_filter_run(filter, sync, layout->preamble);
    const jscc_synchronisation given = *sync;
    float best = PREAMBLE_THRESHOLD;
    for (int delay = -DELAY_REACH; delay <= DELAY_REACH; delay++) {
        float complex sums[JSCC_MAX_PREAMBLE_PERIODS];
        const float energy = correlate_periods(filter->output + delay, layout, sums);
        for (int step = -FREQUENCY_REACH; energy > 0 && step <= FREQUENCY_REACH; step++) {
            const float score =
                coherent_power(sums, layout->preamble_periods, step * FREQUENCY_STEP) / energy;
            if (score > best) {
                best = score;
                sync->start = given.start + delay;
                sync->frequency =
                    given.frequency + step * FREQUENCY_STEP / (double)layout->preamble;
            }
        }
    }
    return best > PREAMBLE_THRESHOLD ? best : 0;
}

/* The symbols' whole power stands for the noise, which errs on the side of doubt. */
void jscc_demodulate_head(jscc_matched_filter *filter, const jscc_burst_layout *layout,
                          const jscc_segment *segment, const jscc_synchronisation *sync,
                          float *llrs)
{
    jscc_matched_filter_load(filter, segment, sync, jscc_symbol_of_bit(layout, JSCC_HEAD_BITS));
    jscc_matched_filter_run(filter, sync, jscc_symbol_of_bit(layout, JSCC_HEAD_BITS));
    float complex sums[JSCC_MAX_PREAMBLE_PERIODS];
    const float energy = correlate_periods(filter->output, layout, sums);
    float complex scale = 0;
    for (size_t period = 0; energy > 0 && period < layout->preamble_periods; period++)
        scale += 4 * conjf(sums[period]) / energy;
    for (size_t bit = 0; bit < JSCC_HEAD_BITS; bit++) {
        const size_t i = jscc_symbol_of_bit(layout, bit);
        llrs[bit] = crealf(scale * filter->output[JSCC_OVERSAMPLING * i] * layout->reference[i]);
    }
}
