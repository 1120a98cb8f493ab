/* Small operations on samples that several of the burst receiver's stages use. */
#ifndef JSCC_LINK_BURST_ARITHMETIC_H
#define JSCC_LINK_BURST_ARITHMETIC_H

#include <complex.h>
#include <math.h>
#include <stddef.h>

static inline float jscc_magnitude_squared(float complex value)
{
    return crealf(value) * crealf(value) + cimagf(value) * cimagf(value);
}

static inline float jscc_mean_power(const float complex *values, size_t count)
{
    float sum = 0;
#pragma omp simd reduction(+ : sum)
    for (size_t i = 0; i < 2 * count; i++)
        sum += ((const float *)values)[i] * ((const float *)values)[i];
    return sum / (float)count;
}

/* Returns the point on the unit circle at an angle in whole turns. */
static inline float complex jscc_phasor(double cycles)
{
    return cexpf(I * (float)(2 * M_PI * (cycles - rint(cycles))));
}

/* Unlike fminf() and fmaxf(), these two need not handle NaN, and so compile to one instruction. */
static inline float jscc_minf(float a, float b)
{
    return a < b ? a : b;
}

static inline float jscc_maxf(float a, float b)
{
    return a > b ? a : b;
}

/* Returns the median of values[-2] to values[2]. */
static inline float jscc_median_of_five(const float *values)
{
    const float low = jscc_maxf(jscc_minf(values[-2], values[-1]), jscc_minf(values[1], values[2]));
    const float high =
        jscc_minf(jscc_maxf(values[-2], values[-1]), jscc_maxf(values[1], values[2]));
    return jscc_maxf(jscc_minf(low, high), jscc_minf(jscc_maxf(low, high), values[0]));
}

/* Returns the impulse response of a low-pass filter with a gain of 1, under a Blackman window that
 * reaches to each side as far as `reach`. Times are in samples, and the cutoff in cycles a sample.
 */
double jscc_low_pass(double time, double cutoff, double reach);

/* Multiplies sample i by the phasor of `phase` + i * `frequency` cycles. `in` may be `out`. */
void jscc_rotate(const float complex *in, float complex *out, size_t count, double phase,
                 double frequency);

#endif
