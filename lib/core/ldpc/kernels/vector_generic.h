/* Vectors of bytes in plain C, on the compiler's portable vector type. */
#ifndef JSCC_LDPC_KERNELS_VECTOR_GENERIC_H
#define JSCC_LDPC_KERNELS_VECTOR_GENERIC_H

#include "base/fast_math.h"

#ifdef __PCLMUL__ /* as with -march=native */
#include <immintrin.h>
#endif

enum {
    VECTOR_BYTES = 16
};

typedef uint8_t vector __attribute__((vector_size(VECTOR_BYTES)));
typedef int8_t signed_vector __attribute__((vector_size(VECTOR_BYTES)));
typedef int16_t word_vector __attribute__((vector_size(VECTOR_BYTES)));

/* As many 16-bit lanes, as they lie in memory. Which byte lane goes with which of them is up to
 * the instruction set. */
typedef struct {
    vector low;
    vector high;
} wide_vector;

static inline vector vector_load(const void *from)
{
    vector value;
    memcpy(&value, from, sizeof value);
    return value;
}

static inline void vector_store(void *to, vector value)
{
    memcpy(to, &value, sizeof value);
}

static inline vector vector_splat(uint8_t value)
{
    return (vector){0} + value;
}

static inline vector vector_xor(vector a, vector b)
{
    return a ^ b;
}

/* Both wrap around. */
static inline vector vector_add(vector a, vector b)
{
    return a + b;
}

static inline vector vector_subtract(vector a, vector b)
{
    return a - b;
}

/* All ones in each lane that is negative as a signed byte. */
static inline vector negative_lanes(vector a)
{
    return (vector)((signed_vector)a < 0);
}

static inline vector blend(vector mask, vector set, vector clear)
{
    return (mask & set) | (~mask & clear);
}

/* Saturates as signed bytes. */
static inline vector vector_add_saturating(vector a, vector b)
{
    const vector sum = a + b;
    return blend(negative_lanes(~(a ^ b) & (a ^ sum)), negative_lanes(a) ^ INT8_MAX, sum);
}

static inline vector vector_subtract_saturating(vector a, vector b)
{
    const vector difference = a - b;
    const vector overflow = negative_lanes((a ^ b) & (a ^ difference));
    return blend(overflow, negative_lanes(a) ^ INT8_MAX, difference);
}

/* `value`, negated in the lanes where `sign` is negative. */
static inline vector vector_negate_where(vector value, vector sign)
{
    const vector mask = negative_lanes(sign);
    return (value ^ mask) - mask;
}

/* Of a signed byte, as an unsigned one. */
static inline vector vector_magnitude(vector a)
{
    return vector_negate_where(a, a);
}

/* Both are of unsigned bytes. The mean rounds up. */
static inline vector vector_min(vector a, vector b)
{
    return blend((vector)(a < b), a, b);
}

static inline vector vector_mean(vector a, vector b)
{
    return (a | b) - ((a ^ b) >> 1);
}

/* Returns `value` in the lanes where a and b are equal, and 0 in the others. */
static inline vector vector_keep_equal(vector a, vector b, vector value)
{
    return (vector)(a == b) & value;
}

/* A table of 16 corrections that never rise, from at most TABLE_LEVELS down to 0. Plain C has no
 * byte shuffle, so an entry is the number of levels whose end lies beyond its index. */
enum {
    TABLE_LEVELS = 6
};

typedef struct {
    vector ends[TABLE_LEVELS];
} lookup_table;

static inline lookup_table vector_table(const uint8_t *corrections)
{
    lookup_table table = {0};
    for (int level = 0; level < TABLE_LEVELS; level++) {
        table.ends[level] = vector_splat(128);
        for (int i = 0; i < 16 && corrections[i] > level; i++)
            table.ends[level] += 1;
    }
    return table;
}

/* Adds entry x of the table to each lane x that is below 16. No lane exceeds 128. */
static inline vector vector_correct(const lookup_table *table, vector x)
{
    const signed_vector centred = (signed_vector)(x ^ 128);
    for (int level = 0; level < TABLE_LEVELS; level++)
        x -= (vector)((signed_vector)table->ends[level] > centred);
    return x;
}

/* Both return a bit a lane, which is set where the lane is negative, or zero. */
static inline uint64_t vector_negative_mask(vector a)
{
    uint64_t mask = 0;
    for (int lane = 0; lane < VECTOR_BYTES; lane++)
        mask |= (uint64_t)(a[lane] > INT8_MAX) << lane;
    return mask;
}

static inline uint64_t vector_zero_mask(vector a)
{
    return vector_negative_mask((vector)(a == 0));
}

/* Floats times `scale`, limited to +-limit and rounded to the nearest even. NaN gives 0. */
static inline vector vector_quantise(const float *values, float scale, float limit)
{
    /* Adding 1.5 * 2^23 rounds to an integer, and leaves it in the lowest bits. */
    const float rounder = 12582912.0F;
    uint8_t lanes[VECTOR_BYTES];
    for (int lane = 0; lane < VECTOR_BYTES; lane++)
        lanes[lane] = (uint8_t)jscc_float_bits(jscc_clamp(values[lane] * scale, limit) + rounder);
    return vector_load(lanes);
}

/* Both are of unsigned bytes. The way back saturates. */
static inline wide_vector wide_from_bytes(vector a)
{
    return (wide_vector){(vector)((word_vector)a & UINT8_MAX),
                         (vector)(((word_vector)a >> 8) & UINT8_MAX)};
}

static inline word_vector limit_to_byte(word_vector a)
{
    return ((a & ~(a < 0)) | (a > UINT8_MAX)) & UINT8_MAX;
}

static inline vector wide_to_bytes(wide_vector a)
{
    return (vector)(limit_to_byte((word_vector)a.low) | limit_to_byte((word_vector)a.high) << 8);
}

static inline wide_vector wide_add(wide_vector a, wide_vector b)
{
    return (wide_vector){(vector)((word_vector)a.low + (word_vector)b.low),
                         (vector)((word_vector)a.high + (word_vector)b.high)};
}

static inline wide_vector wide_subtract(wide_vector a, wide_vector b)
{
    return (wide_vector){(vector)((word_vector)a.low - (word_vector)b.low),
                         (vector)((word_vector)a.high - (word_vector)b.high)};
}

/* Moves bytes from their order in memory to the lanes that widen into that order, and back. */
static inline vector vector_to_wide_order(vector a)
{
    return __builtin_shufflevector(a, a, 0, 8, 1, 9, 2, 10, 3, 11, 4, 12, 5, 13, 6, 14, 7, 15);
}

static inline vector vector_from_wide_order(vector a)
{
    return __builtin_shufflevector(a, a, 0, 2, 4, 6, 8, 10, 12, 14, 1, 3, 5, 7, 9, 11, 13, 15);
}

#endif
