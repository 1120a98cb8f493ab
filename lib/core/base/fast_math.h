/* Elementary functions that vectorise, and give the same bits on every processor.
 *
 * Neither libm nor VOLK promises that. Each is a range reduction and a Taylor series, good to a
 * few parts in 10^7. They rely on the build's -ffp-contract=off.
 */
#ifndef JSCC_BASE_FAST_MATH_H
#define JSCC_BASE_FAST_MATH_H

#include <math.h>
#include <stdint.h>
#include <string.h>

#define JSCC_LN2 0.69314718F
#define JSCC_MANTISSA_BITS 23
#define JSCC_SIGN_BIT 0x80000000U

static inline uint32_t jscc_float_bits(float value)
{
    uint32_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static inline float jscc_bits_float(uint32_t bits)
{
    float value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

/* Limits `value` to +-limit, and turns NaN into 0. */
static inline float jscc_clamp(float value, float limit)
{
    value = value == value ? value : 0.0F;
    value = value < limit ? value : limit;
    return value > -limit ? value : -limit;
}

/* Returns e^-x, for x from 0 to 80. */
static inline float jscc_exp_negative(float x)
{
    // NOLINTNEXTLINE(bugprone-incorrect-roundings): x is never negative
    const int32_t halvings = (int32_t)(x * (1 / JSCC_LN2) + 0.5F);
    const float rest = (float)halvings * JSCC_LN2 - x;
    float sum = 1.0F / 720;
    sum = sum * rest + 1.0F / 120;
    sum = sum * rest + 1.0F / 24;
    sum = sum * rest + 1.0F / 6;
    sum = sum * rest + 1.0F / 2;
    sum = sum * rest + 1;
    sum = sum * rest + 1;
    return jscc_bits_float(jscc_float_bits(sum) - ((uint32_t)halvings << JSCC_MANTISSA_BITS));
}

/* Returns ln(top / bottom), for positive numbers within 2^120 of each other and of 1. */
static inline float jscc_log_ratio(float top, float bottom)
{
    /* A float's bits are nearly its logarithm, so this brings the ratio within 1.5 of 1. */
    const uint32_t half_step = 1U << (JSCC_MANTISSA_BITS - 1);
    const int32_t doublings =
        (int32_t)(jscc_float_bits(top) - jscc_float_bits(bottom) + half_step) >> JSCC_MANTISSA_BITS;
    top = jscc_bits_float(jscc_float_bits(top) - ((uint32_t)doublings << JSCC_MANTISSA_BITS));
    const float t = (top - bottom) / (top + bottom);
    const float square = t * t;
    float sum = 2.0F / 7;
    sum = sum * square + 2.0F / 5;
    sum = sum * square + 2.0F / 3;
    sum = sum * square + 2;
    return sum * t + (float)doublings * JSCC_LN2;
}

/* Returns sin(x), for |x| up to pi / 2. */
static inline float jscc_sine(float x)
{
    const float square = x * x;
    float sum = -1.0F / 39916800;
    sum = sum * square + 1.0F / 362880;
    sum = sum * square - 1.0F / 5040;
    sum = sum * square + 1.0F / 120;
    sum = sum * square - 1.0F / 6;
    sum = sum * square + 1;
    return sum * x;
}

#endif
