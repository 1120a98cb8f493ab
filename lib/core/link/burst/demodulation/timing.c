/* Refines a burst's symbol timing. It fits error = offset + clock offset * time to the timing error
 * detector's output in each pilot period, by weighted least squares. */
#include "link/burst/demodulation/timing.h"

#include "link/burst/arithmetic.h"

/* The prior standard deviation of the sample clock offset is this share of the largest. It keeps a
 * short burst from fitting a clock offset to noise. */
#define USUAL_CLOCK_SHARE 0.3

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

double jscc_refine_timing(const jscc_symbols *symbols, jscc_gain_estimator *gain, size_t periods,
                          jscc_synchronisation *sync)
{
    /* The fit is a straight line in time. Entry i of `weights` and `errors` is a sum of terms times
     * the time to the power i, as the normal equations need. */
    const double noise = symbols->has_decisions ? symbols->mean_noise : 1;
    const double largest = symbols->layout->largest_clock_offset;
    const double prior = noise / (PULSE_DETECTOR_GAIN * pow(USUAL_CLOCK_SHARE * largest, 2));
    double weights[3] = {0, 0, prior};
    double errors[2] = {0, -prior * sync->clock_offset};
    const jscc_burst_layout *layout = symbols->layout;
    jscc_correlate_known(symbols, symbols->has_decisions ? layout->preamble_periods : periods, true,
                         gain->measurements);
    if (symbols->has_decisions)
        symbols->kernels->measure_timing(symbols, gain->measurements);
    for (size_t period = 0; period < periods; period++) {
        const jscc_gain_measurement own = gain->measurements[period];
        const float slope =
            period < layout->preamble_periods ? CHIRP_DETECTOR_GAIN : PULSE_DETECTOR_GAIN;
        const double time = ((double)period + 0.5) * (double)layout->period;
        const double weight = slope * own.weight * jscc_magnitude_squared(gain->gains[period]);
        const double error = crealf(own.sum * conjf(gain->gains[period]));
        weights[0] += weight;
        weights[1] += weight * time;
        weights[2] += weight * time * time;
        errors[0] += error;
        errors[1] += error * time;
    }
    const double determinant = weights[0] * weights[2] - weights[1] * weights[1];
    if (!(determinant > 0))
        return 0;
    const double length = (double)(periods * layout->period);
    const double offset =
        limited((errors[0] * weights[2] - errors[1] * weights[1]) / determinant, LARGEST_STEP);
    const double clock_offset = limited(
        (errors[1] * weights[0] - errors[0] * weights[1]) / determinant, 2 * LARGEST_STEP / length);
    sync->start += JSCC_OVERSAMPLING * offset;
    sync->clock_offset = limited(sync->clock_offset + clock_offset, largest);
    return fmax(fabs(offset), fabs(offset + clock_offset * length));
}
