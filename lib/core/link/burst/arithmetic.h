/* Small operations on samples that several of the burst receiver's stages use. */
#ifndef JSCC_LINK_BURST_ARITHMETIC_H
#define JSCC_LINK_BURST_ARITHMETIC_H

#include <complex.h>
#include <math.h>
#include <stddef.h>

/* Returns the squared magnitude. */
static inline float jscc_power(float complex value)
{
    return crealf(value) * crealf(value) + cimagf(value) * cimagf(value);
}

/* Returns the point on the unit circle at an angle in whole turns. */
static inline float complex jscc_phasor(double cycles)
{
    return cexpf(I * (float)(2 * M_PI * (cycles - rint(cycles))));
}

/* Unlike fminf() and fmaxf(), these two need not handle NaN, and so compile to one instruction. */
static inline float jscc_lower(float a, float b)
{
    return a < b ? a : b;
}

static inline float jscc_higher(float a, float b)
{
    return a > b ? a : b;
}

/* Returns the median of values[-2] to values[2]. */
static inline float jscc_median_of_five(const float *values)
{
    const float low =
        jscc_higher(jscc_lower(values[-2], values[-1]), jscc_lower(values[1], values[2]));
    const float high =
        jscc_lower(jscc_higher(values[-2], values[-1]), jscc_higher(values[1], values[2]));
    return jscc_higher(jscc_lower(low, high), jscc_lower(jscc_higher(low, high), values[0]));
}

/* Multiplies sample i by the phasor of `phase` + i * `frequency` cycles. `in` may be `out`. */
void jscc_rotate(const float complex *in, float complex *out, size_t count, double phase,
                 double frequency);

#endif
