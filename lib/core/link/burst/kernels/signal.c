/* The burst receiver's inner loops, which the compiler vectorises for each instruction set. */
#include "link/burst/kernels/signal.h"

#include "link/burst/arithmetic.h"

#include <string.h>

/* A value is near an extreme from this share of it on. */
#define NEAR_SHARE 0.9F

/* Cancelling interference may raise a block's power by this factor by chance. */
#define MOST_ADDED_POWER 1.5F

enum {
    BLOCK = JSCC_POWER_BLOCK,
#if defined(JSCC_ISA_IS_AVX512)
    WIDTH = 16
#elif defined(JSCC_ISA_IS_AVX2)
    WIDTH = 8
#else
    WIDTH = 4
#endif
};

typedef float vector __attribute__((vector_size(WIDTH * sizeof(float)), aligned(4), may_alias));

static void filter(const float *in, const float *taps, size_t tap_count, float *out, size_t count)
{
    for (size_t first = 0; first < count; first += JSCC_FILTER_BLOCK) {
        float sums[JSCC_FILTER_BLOCK] = {0};
        for (size_t t = 0; t < tap_count; t++) {
#pragma omp simd
            for (size_t i = 0; i < JSCC_FILTER_BLOCK; i++)
                sums[i] += taps[t] * in[first + t + i];
        }
        memcpy(out + first, sums, sizeof sums);
    }
}

/* Writes `count` vectors, at most 8. Taps that lie half a vector apart read the same vectors, so
 * taking them together saves most of the loads. */
__attribute__((always_inline)) static inline void filter_complex(const float *in, const float *taps,
                                                                 float *out, int count)
{
    const int groups = 2 * JSCC_MATCHED_TAPS / WIDTH;
    vector sums[8] = {0};
    for (int t = 0; t < WIDTH / 2; t++) {
#pragma GCC unroll 32
        for (int i = 0; i < count + groups - 1; i++) {
            const vector values = *(const vector *)(in + 2 * t + i * WIDTH);
#pragma GCC unroll 8
            for (int own = 0; own < count; own++)
                if (i >= own && i - own < groups)
                    sums[own] += taps[t + (i - own) * WIDTH / 2] * values;
        }
    }
    for (int own = 0; own < count; own++)
        ((vector *)out)[own] = sums[own];
}

static void matched_filter(const float *in, const float *taps, float *out, bool is_short)
{
    if (is_short)
        filter_complex(in, taps, out, 2 * JSCC_SHORT_FILTER_BLOCK / WIDTH);
    for (size_t first = 0; !is_short && first < 2 * JSCC_FILTER_BLOCK; first += 8 * WIDTH)
        filter_complex(in + first, taps, out + first, 8);
}

static void correlate(const float *values, const float *sequences, size_t count,
                      const float offset[2], float *powers)
{
    vector real[JSCC_CORRELATED / WIDTH] = {0};
    vector imaginary[JSCC_CORRELATED / WIDTH] = {0};
    for (size_t t = 0; t < count; t++, sequences += JSCC_CORRELATED) {
        for (size_t i = 0; i < JSCC_CORRELATED / WIDTH; i++) {
            real[i] += values[2 * t] * ((const vector *)sequences)[i];
            imaginary[i] += values[2 * t + 1] * ((const vector *)sequences)[i];
        }
    }
    for (size_t i = 0; i < JSCC_CORRELATED / WIDTH; i++) {
        real[i] += offset[0];
        imaginary[i] += offset[1];
        ((vector *)powers)[i] = real[i] * real[i] + imaginary[i] * imaginary[i];
    }
}

/* Each of BLOCK lanes has its own phasor, which moves on by its first and second differences. */
static void rotate(const float *restrict in, float sign, const double c[3], float *restrict out,
                   size_t count)
{
    float real[2][BLOCK];
    float imaginary[2][BLOCK];
    double complex phasor = cexp(2 * M_PI * I * (c[0] - rint(c[0])));
    double complex difference = cexp(2 * M_PI * I * (c[1] + c[2]));
    double complex stride = cexp(2 * M_PI * I * BLOCK * (c[1] + c[2] * BLOCK));
    const double complex second = 1 + 4 * M_PI * I * c[2];
    const float complex bend = jscc_phasor(2 * c[2] * BLOCK * BLOCK);
    for (size_t i = 0; i < BLOCK; i++, phasor *= difference, difference *= second) {
        real[0][i] = (float)creal(phasor);
        imaginary[0][i] = (float)cimag(phasor);
        real[1][i] = (float)creal(stride);
        imaginary[1][i] = (float)cimag(stride);
        stride *= 1 + 4 * M_PI * I * c[2] * BLOCK;
    }
    for (size_t first = 0; first < count; first += BLOCK, in += 2 * BLOCK, out += 2 * BLOCK) {
#pragma omp simd
        for (size_t i = 0; i < BLOCK; i++) {
            const float x = real[0][i];
            const float y = imaginary[0][i];
            const float u = real[1][i];
            const float v = imaginary[1][i];
            out[2 * i] = in[2 * i] * x - sign * in[2 * i + 1] * y;
            out[2 * i + 1] = in[2 * i] * y + sign * in[2 * i + 1] * x;
            real[0][i] = x * u - y * v;
            imaginary[0][i] = x * v + y * u;
            real[1][i] = u * crealf(bend) - v * cimagf(bend);
            imaginary[1][i] = u * cimagf(bend) + v * crealf(bend);
        }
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

static inline float mean_of_block(const float values[BLOCK])
{
    float quarters[4];
#pragma omp simd
    for (size_t i = 0; i < 4; i++)
        quarters[i] = (values[i] + values[i + 8]) + (values[i + 4] + values[i + 12]);
    return ((quarters[0] + quarters[2]) + (quarters[1] + quarters[3])) / BLOCK;
}

static inline float power_of_block(const float samples[2 * BLOCK])
{
    float squares[BLOCK];
#pragma omp simd
    for (size_t i = 0; i < BLOCK; i++)
        squares[i] = samples[i] * samples[i] + samples[BLOCK + i] * samples[BLOCK + i];
    return mean_of_block(squares);
}

static void block_means(const float *restrict values, float *restrict means, size_t blocks)
{
    for (size_t block = 0; block < blocks; block++)
        means[block] = mean_of_block(values + block * BLOCK);
}

static void block_powers(const float *restrict samples, float *restrict means, size_t blocks)
{
    for (size_t block = 0; block < blocks; block++)
        means[block] = power_of_block(samples + 2 * block * BLOCK);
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

/* Counting each value's rank is quadratic, but it has no branch that could be mispredicted. */
static float select_value(const float values[JSCC_SELECTED_VALUES], unsigned rank)
{
    unsigned below[JSCC_SELECTED_VALUES] = {0};
    for (size_t j = 0; j < JSCC_SELECTED_VALUES; j++) {
#pragma omp simd
        for (size_t i = 0; i < JSCC_SELECTED_VALUES; i++)
            below[i] += values[j] < values[i];
    }
    float selected = 0;
#pragma omp simd reduction(max : selected)
    for (size_t i = 0; i < JSCC_SELECTED_VALUES; i++)
        selected = jscc_maxf(selected, below[i] <= rank ? values[i] : 0);
    return selected;
}

static bool all_within(const float *values, float limit, size_t count)
{
    int faults = 0;
#pragma omp simd reduction(| : faults)
    for (size_t i = 0; i < count; i++)
        faults |= !(fabsf(values[i]) <= limit);
    return !faults;
}

static void count_extremes(const float *values, size_t count, const jscc_extremes *before,
                           jscc_extremes *window)
{
    const float bottom = before->lowest;
    const float top = before->highest;
    float lowest = window->lowest;
    float highest = window->highest;
    int at_limits = 0;
    int near_limits = 0;
#pragma omp simd reduction(min : lowest) reduction(max : highest) reduction(+ : at_limits, near_limits)
    for (size_t i = 0; i < count; i++) {
        const float value = values[i];
        lowest = value < lowest ? value : lowest;
        highest = value > highest ? value : highest;
        at_limits += (value == bottom) | (value == top);
        near_limits += (value < NEAR_SHARE * bottom) | (value > NEAR_SHARE * top);
    }
    *window = (jscc_extremes){lowest, highest, window->values + count,
                              window->at_limits + (size_t)at_limits,
                              window->near_limits + (size_t)(near_limits - at_limits)};
}

/* Measuring from the first sample keeps a large offset from drowning a small variance. */
static jscc_moments moments(const float *samples, const float *weights, size_t count)
{
    float real = 0;
    float imaginary = 0;
    float energy = 0;
    float weight = 0;
#pragma omp simd reduction(+ : real, imaginary, energy, weight)
    for (size_t i = 0; i < count; i++) {
        const float x = samples[2 * i] - samples[0];
        const float y = samples[2 * i + 1] - samples[1];
        real += x;
        imaginary += y;
        energy += x * x + y * y;
        weight += weights[i];
    }
    real /= (float)count;
    imaginary /= (float)count;
    return (jscc_moments){{samples[0] + real, samples[1] + imaginary},
                          energy / (float)count - real * real - imaginary * imaginary,
                          weight};
}

static void subtract_weighted(const float offset[restrict 2], const float *restrict weights,
                              float *restrict samples, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        samples[2 * i] -= offset[0] * weights[i];
        samples[2 * i + 1] -= offset[1] * weights[i];
    }
}

static void cancel(const float *interference, const float *weights, const float *powers,
                   float *samples, size_t blocks)
{
    for (size_t first = 0; first < blocks * BLOCK; first += BLOCK) {
        float cleaned[2 * BLOCK];
#pragma omp simd
        for (size_t i = 0; i < BLOCK; i++) {
            const size_t at = 2 * (first + i);
            cleaned[2 * i] = samples[at] - weights[first + i] * interference[at];
            cleaned[2 * i + 1] = samples[at + 1] - weights[first + i] * interference[at + 1];
        }
        if (power_of_block(cleaned) <= MOST_ADDED_POWER * powers[first / BLOCK])
            memcpy(samples + 2 * first, cleaned, sizeof cleaned);
    }
}

const jscc_signal_kernels JSCC_KERNELS(jscc_signal_kernels) = {
    filter,         matched_filter, correlate,         rotate,       add_scaled,
    block_means,    block_powers,   first_above,       select_value, all_within,
    count_extremes, moments,        subtract_weighted, cancel};
