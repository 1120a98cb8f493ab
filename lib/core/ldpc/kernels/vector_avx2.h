/* Vectors of bytes in AVX2. vector_generic.h says what each operation means. */
#ifndef JSCC_LDPC_KERNELS_VECTOR_AVX2_H
#define JSCC_LDPC_KERNELS_VECTOR_AVX2_H

#include <immintrin.h>
#include <stdint.h>

enum {
    VECTOR_BYTES = 32
};

typedef __m256i vector;

typedef struct {
    vector low;
    vector high;
} wide_vector;

static inline vector vector_load(const void *from)
{
    return _mm256_loadu_si256((const vector *)from);
}

static inline void vector_store(void *to, vector value)
{
    _mm256_storeu_si256((vector *)to, value);
}

static inline vector vector_splat(uint8_t value)
{
    return _mm256_set1_epi8((char)value);
}

static inline vector vector_xor(vector a, vector b)
{
    return _mm256_xor_si256(a, b);
}

static inline vector vector_add(vector a, vector b)
{
    return _mm256_add_epi8(a, b);
}

static inline vector vector_subtract(vector a, vector b)
{
    return _mm256_sub_epi8(a, b);
}

static inline vector vector_add_saturating(vector a, vector b)
{
    return _mm256_adds_epi8(a, b);
}

static inline vector vector_subtract_saturating(vector a, vector b)
{
    return _mm256_subs_epi8(a, b);
}

static inline vector vector_negate_where(vector value, vector sign)
{
    /* The instruction would give 0 where the sign is 0. */
    return _mm256_sign_epi8(value, _mm256_or_si256(sign, vector_splat(1)));
}

static inline vector vector_magnitude(vector a)
{
    return _mm256_abs_epi8(a);
}

static inline vector vector_min(vector a, vector b)
{
    return _mm256_min_epu8(a, b);
}

static inline vector vector_mean(vector a, vector b)
{
    return _mm256_avg_epu8(a, b);
}

static inline vector vector_keep_equal(vector a, vector b, vector value)
{
    return _mm256_and_si256(value, _mm256_cmpeq_epi8(a, b));
}

/* It holds each index plus its correction, which is at most 16. */
typedef vector lookup_table;

static inline lookup_table vector_table(const uint8_t *corrections)
{
    const __m128i indices = _mm_setr_epi8(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
    return _mm256_broadcastsi128_si256(
        _mm_add_epi8(indices, _mm_loadu_si128((const __m128i *)corrections)));
}

static inline vector vector_correct(const lookup_table *table, vector x)
{
    /* From 16 up, the shuffle gives some entry or 0, which cannot exceed x. */
    return _mm256_max_epu8(x, _mm256_shuffle_epi8(*table, x));
}

static inline uint64_t vector_negative_mask(vector a)
{
    return (uint32_t)_mm256_movemask_epi8(a);
}

static inline uint64_t vector_zero_mask(vector a)
{
    return vector_negative_mask(_mm256_cmpeq_epi8(a, _mm256_setzero_si256()));
}

static inline vector quantise_quarter(const float *values, float scale, float limit)
{
    __m256 scaled = _mm256_mul_ps(_mm256_loadu_ps(values), _mm256_set1_ps(scale));
    scaled = _mm256_and_ps(scaled, _mm256_cmp_ps(scaled, scaled, _CMP_ORD_Q));
    scaled = _mm256_min_ps(scaled, _mm256_set1_ps(limit));
    return _mm256_cvtps_epi32(_mm256_max_ps(scaled, _mm256_set1_ps(-limit)));
}

static inline vector vector_quantise(const float *values, float scale, float limit)
{
    const vector low = _mm256_packs_epi32(quantise_quarter(values, scale, limit),
                                          quantise_quarter(values + 8, scale, limit));
    const vector high = _mm256_packs_epi32(quantise_quarter(values + 16, scale, limit),
                                           quantise_quarter(values + 24, scale, limit));
    /* Packing interleaves the quarters, four bytes at a time. */
    const vector order = _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7);
    return _mm256_permutevar8x32_epi32(_mm256_packs_epi16(low, high), order);
}

static inline wide_vector wide_from_bytes(vector a)
{
    const vector zero = _mm256_setzero_si256();
    return (wide_vector){_mm256_unpacklo_epi8(a, zero), _mm256_unpackhi_epi8(a, zero)};
}

static inline vector wide_to_bytes(wide_vector a)
{
    return _mm256_packus_epi16(a.low, a.high);
}

static inline wide_vector wide_add(wide_vector a, wide_vector b)
{
    return (wide_vector){_mm256_add_epi16(a.low, b.low), _mm256_add_epi16(a.high, b.high)};
}

static inline wide_vector wide_subtract(wide_vector a, wide_vector b)
{
    return (wide_vector){_mm256_sub_epi16(a.low, b.low), _mm256_sub_epi16(a.high, b.high)};
}

static inline vector vector_to_wide_order(vector a)
{
    return _mm256_permute4x64_epi64(a, _MM_SHUFFLE(3, 1, 2, 0));
}

static inline vector vector_from_wide_order(vector a)
{
    return vector_to_wide_order(a);
}

#endif
