/* Refines a burst's symbol timing, by weighted least squares. */
#include "link/burst/demodulation/timing.h"

#include "link/burst/arithmetic.h"

/* The prior standard deviation of the sample clock offset. It keeps a short burst from fitting a
 * clock offset to noise. */
#define USUAL_CLOCK_OFFSET 60e-6

/* The slope of the timing error detector's S-curve at 0, for data and for the chirps' narrower
 * spectrum. */
#define PULSE_DETECTOR_GAIN 2.62F
#define CHIRP_DETECTOR_GAIN 1.79F

/* One step moves the start by at most this many symbols, and changes the burst's length by at most
 * twice that. The S-curve is far from linear beyond it. */
#define LARGEST_STEP 0.5

static double limited(double value, double limit)
{
    return fmin(fmax(value, -limit), limit);
}

typedef struct {
    float complex difference; /* late less early, times each symbol's expected value */
    float weight;
} detector_output;

static detector_output detect(const jscc_symbols *symbols, size_t group)
{
    detector_output sums = {0};
    const size_t first = symbols->has_decisions ? group * JSCC_GROUP : jscc_first_known(group);
    for (size_t i = first; i < (group + 1) * JSCC_GROUP; i++) {
        const float complex *middle = symbols->filtered + JSCC_OVERSAMPLING * i;
        const float expected = symbols->has_decisions ? symbols->decisions[i] : 1;
        sums.difference +=
            (middle[1] - middle[-1]) * (expected * conjf(symbols->layout->reference[i]));
        sums.weight += expected * expected * symbols->weights[i];
    }
    sums.weight *= group < JSCC_PREAMBLE_GROUPS ? CHIRP_DETECTOR_GAIN : PULSE_DETECTOR_GAIN;
    return sums;
}

double jscc_refine_timing(const jscc_symbols *symbols, const float complex *gains, size_t groups,
                          jscc_synchronisation *sync)
{
    /* The fit is a straight line in time. Entry i of `weights` and `errors` is a sum of terms times
     * the time to the power i, as the normal equations need. */
    const double noise = symbols->has_decisions ? symbols->mean_noise : 1;
    const double prior = noise / (PULSE_DETECTOR_GAIN * USUAL_CLOCK_OFFSET * USUAL_CLOCK_OFFSET);
    double weights[3] = {0, 0, prior};
    double errors[2] = {0, -prior * sync->clock_offset};
    for (size_t group = 0; group < groups; group++) {
        const detector_output own = detect(symbols, group);
        const double time = ((double)group + 0.5) * JSCC_GROUP;
        const double weight = own.weight * jscc_power(gains[group]);
        const double error = crealf(own.difference * conjf(gains[group]));
        weights[0] += weight;
        weights[1] += weight * time;
        weights[2] += weight * time * time;
        errors[0] += error;
        errors[1] += error * time;
    }
    const double determinant = weights[0] * weights[2] - weights[1] * weights[1];
    if (!(determinant > 0))
        return 0;
    const double length = (double)(groups * JSCC_GROUP);
    const double offset =
        limited((errors[0] * weights[2] - errors[1] * weights[1]) / determinant, LARGEST_STEP);
    const double clock_offset = limited(
        (errors[1] * weights[0] - errors[0] * weights[1]) / determinant, 2 * LARGEST_STEP / length);
    sync->start += JSCC_OVERSAMPLING * offset;
    sync->clock_offset = limited(sync->clock_offset + clock_offset, JSCC_MAX_CLOCK_OFFSET);
    return fmax(fabs(offset), fabs(offset + clock_offset * length));
}
