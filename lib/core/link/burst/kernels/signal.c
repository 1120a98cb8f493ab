/* The burst receiver's inner loops, which the compiler vectorises for each instruction set. */
#include "link/burst/kernels/signal.h"

#include "base/fast_math.h"

/* Beyond this, a soft decision is 1 to a float's precision. */
#define CERTAIN_LLR 20.0F

static void filter(const float *in, const float *taps, size_t tap_count, size_t stride, float *out,
                   size_t count)
{
    for (size_t first = 0; first < count; first += JSCC_FILTER_BLOCK) {
        float sums[JSCC_FILTER_BLOCK];
#pragma omp simd
        for (size_t i = 0; i < JSCC_FILTER_BLOCK; i++)
            sums[i] = taps[0] * in[first + i];
        for (size_t t = 1; t < tap_count; t++) {
            const float *delayed = in + first + t * stride;
#pragma omp simd
            for (size_t i = 0; i < JSCC_FILTER_BLOCK; i++)
                sums[i] += taps[t] * delayed[i];
        }
        memcpy(out + first, sums, sizeof sums);
    }
}

static void add_scaled(const float *restrict in, const float factor[2], float *restrict out,
                       size_t count)
{
    const float real = factor[0];
    const float imaginary = factor[1];
    for (size_t i = 0; i < 2 * count; i += 2) {
        out[i] += real * in[i] - imaginary * in[i + 1];
        out[i + 1] += real * in[i + 1] + imaginary * in[i];
    }
}

static void block_means(const float *restrict values, float *restrict means, size_t blocks)
{
    for (size_t block = 0; block < blocks; block++) {
        const float *own = values + block * JSCC_POWER_BLOCK;
        float quarters[4];
#pragma omp simd
        for (size_t i = 0; i < 4; i++)
            quarters[i] = (own[i] + own[i + 4]) + (own[i + 8] + own[i + 12]);
        means[block] =
            ((quarters[0] + quarters[2]) + (quarters[1] + quarters[3])) / JSCC_POWER_BLOCK;
    }
}

static size_t first_above(const float *values, float threshold, size_t count)
{
    const size_t stretch = 64;
    size_t first = 0;
    for (; first + stretch <= count; first += stretch) {
        int any = 0;
#pragma omp simd reduction(| : any)
        for (size_t i = 0; i < stretch; i++)
            any |= values[first + i] > threshold;
        if (any)
            break;
    }
    while (first < count && !(values[first] > threshold))
        first++;
    return first;
}

static void soft_decisions(const float *restrict llrs, float *restrict decisions, size_t count)
{
#pragma omp simd
    for (size_t i = 0; i < count; i++) {
        /* Positive floats are in the order of their bits, and this minimum vectorises. */
        const uint32_t size = jscc_float_bits(llrs[i]) & ~JSCC_SIGN_BIT;
        const uint32_t most = jscc_float_bits(CERTAIN_LLR);
        const float odds = jscc_exp_negative(jscc_bits_float(size < most ? size : most));
        decisions[i] = copysignf((1 - odds) / (1 + odds), llrs[i]);
    }
}

const jscc_signal_kernels JSCC_KERNELS(jscc_signal_kernels) = {filter, add_scaled, block_means,
                                                               first_above, soft_decisions};
