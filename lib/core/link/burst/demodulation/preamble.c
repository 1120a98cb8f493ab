/* Confirms a detection by coherent correlation with the whole preamble. */
#include "link/burst/demodulation/preamble.h"

#include "link/burst/arithmetic.h"

/* The threshold for a preamble's score. Noise reaches it a few times in 10^10 samples. */
#define PREAMBLE_THRESHOLD 28.0F

/* One chirp alone gives a quarter of the score, even at a wrong frequency. So the weaker chirp must
 * have this share of the stronger one's power. */
#define LEAST_BALANCE 0.15F

/* The step of the frequency search, in cycles a symbol. A frequency between two steps loses 0.1 dB.
 */
#define FREQUENCY_STEP 3e-4

enum {
    /* A detection is right to within this many samples, and this many steps of frequency. */
    DELAY_REACH = 2,
    FREQUENCY_REACH = 5,

    CHIRP_GROUPS = JSCC_PREAMBLE_GROUPS / 2
};

/* Writes each group's correlation, and returns the energy of all. */
static float correlate_groups(const float complex *filtered, const float complex *reference,
                              float complex sums[JSCC_PREAMBLE_GROUPS])
{
    float energy = 0;
    for (size_t group = 0; group < JSCC_PREAMBLE_GROUPS; group++) {
        sums[group] = 0;
        for (size_t i = group * JSCC_GROUP; i < (group + 1) * JSCC_GROUP; i++) {
            sums[group] += filtered[JSCC_OVERSAMPLING * i] * conjf(reference[i]);
            energy += jscc_power(filtered[JSCC_OVERSAMPLING * i]);
        }
    }
    return energy;
}

/* Returns the power of the groups' sum at a frequency, or 0 if it comes from one chirp. */
static float coherent_power(const float complex sums[JSCC_PREAMBLE_GROUPS], double frequency)
{
    const float complex step = jscc_phasor(-frequency * JSCC_GROUP);
    float complex chirps[2] = {0, 0};
    float complex phasor = 1;
    for (size_t group = 0; group < JSCC_PREAMBLE_GROUPS; group++, phasor *= step)
        chirps[group / CHIRP_GROUPS] += sums[group] * phasor;
    const float rising = jscc_power(chirps[0]);
    const float falling = jscc_power(chirps[1]);
    const bool is_balanced =
        jscc_lower(rising, falling) >= LEAST_BALANCE * jscc_higher(rising, falling);
    return is_balanced ? jscc_power(chirps[0] + chirps[1]) : 0;
}

double jscc_confirm_preamble(jscc_matched_filter *filter, const jscc_burst_layout *layout,
                             const jscc_segment *segment, jscc_synchronisation *sync)
{
    jscc_matched_filter_load(filter, segment, sync, JSCC_PREAMBLE);
    jscc_matched_filter_run(filter, sync, JSCC_PREAMBLE);
    const jscc_synchronisation given = *sync;
    float best = PREAMBLE_THRESHOLD;
    for (int delay = -DELAY_REACH; delay <= DELAY_REACH; delay++) {
        float complex sums[JSCC_PREAMBLE_GROUPS];
        const float energy = correlate_groups(filter->output + delay, layout->reference, sums);
        for (int step = -FREQUENCY_REACH; energy > 0 && step <= FREQUENCY_REACH; step++) {
            const float score = coherent_power(sums, step * FREQUENCY_STEP) / energy;
            if (score > best) {
                best = score;
                sync->start = given.start + delay;
                sync->frequency = given.frequency + step * FREQUENCY_STEP;
            }
        }
    }
    return best > PREAMBLE_THRESHOLD ? best : 0;
}
