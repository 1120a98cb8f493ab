/* Vectors of bytes in AVX-512. vector_generic.h says what each operation means. */
#ifndef JSCC_LDPC_KERNELS_VECTOR_AVX512_H
#define JSCC_LDPC_KERNELS_VECTOR_AVX512_H

#include <immintrin.h>
#include <stdint.h>

enum {
    VECTOR_BYTES = 64
};

typedef __m512i vector;

typedef struct {
    vector low;
    vector high;
} wide_vector;

static inline vector vector_load(const void *from)
{
    return _mm512_loadu_si512((const vector *)from);
}

static inline void vector_store(void *to, vector value)
{
    _mm512_storeu_si512((vector *)to, value);
}

static inline vector vector_splat(uint8_t value)
{
    return _mm512_set1_epi8((char)value);
}

static inline vector vector_xor(vector a, vector b)
{
    return _mm512_xor_si512(a, b);
}

static inline vector vector_add(vector a, vector b)
{
    return _mm512_add_epi8(a, b);
}

static inline vector vector_subtract(vector a, vector b)
{
    return _mm512_sub_epi8(a, b);
}

static inline vector vector_add_saturating(vector a, vector b)
{
    return _mm512_adds_epi8(a, b);
}

static inline vector vector_subtract_saturating(vector a, vector b)
{
    return _mm512_subs_epi8(a, b);
}

static inline vector vector_negate_where(vector value, vector sign)
{
    return _mm512_mask_sub_epi8(value, _mm512_movepi8_mask(sign), _mm512_setzero_si512(), value);
}

static inline vector vector_magnitude(vector a)
{
    return _mm512_abs_epi8(a);
}

static inline vector vector_min(vector a, vector b)
{
    return _mm512_min_epu8(a, b);
}

static inline vector vector_mean(vector a, vector b)
{
    return _mm512_avg_epu8(a, b);
}

static inline vector vector_keep_equal(vector a, vector b, vector value)
{
    return _mm512_maskz_mov_epi8(_mm512_cmpeq_epi8_mask(a, b), value);
}

/* It holds each index plus its correction, which is at most 16. */
typedef vector lookup_table;

static inline lookup_table vector_table(const uint8_t *corrections)
{
    const __m128i indices = _mm_setr_epi8(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
    return _mm512_broadcast_i32x4(
        _mm_add_epi8(indices, _mm_loadu_si128((const __m128i *)corrections)));
}

static inline vector vector_correct(const lookup_table *table, vector x)
{
    /* From 16 up, the shuffle gives some entry or 0, which cannot exceed x. */
    return _mm512_max_epu8(x, _mm512_shuffle_epi8(*table, x));
}

static inline uint64_t vector_negative_mask(vector a)
{
    return _mm512_movepi8_mask(a);
}

static inline uint64_t vector_zero_mask(vector a)
{
    return _mm512_cmpeq_epi8_mask(a, _mm512_setzero_si512());
}

static inline vector quantise_quarter(const float *values, float scale, float limit)
{
    __m512 scaled = _mm512_mul_ps(_mm512_loadu_ps(values), _mm512_set1_ps(scale));
    const uint16_t numbers = _mm512_cmp_ps_mask(scaled, scaled, _CMP_ORD_Q);
    scaled = _mm512_maskz_min_ps(numbers, scaled, _mm512_set1_ps(limit));
    return _mm512_cvtps_epi32(_mm512_max_ps(scaled, _mm512_set1_ps(-limit)));
}

static inline vector vector_quantise(const float *values, float scale, float limit)
{
    const vector low = _mm512_packs_epi32(quantise_quarter(values, scale, limit),
                                          quantise_quarter(values + 16, scale, limit));
    const vector high = _mm512_packs_epi32(quantise_quarter(values + 32, scale, limit),
                                           quantise_quarter(values + 48, scale, limit));
    /* Packing interleaves the quarters, four bytes at a time. */
    const vector order = _mm512_setr_epi32(0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15);
    return _mm512_permutexvar_epi32(order, _mm512_packs_epi16(low, high));
}

static inline wide_vector wide_from_bytes(vector a)
{
    const vector zero = _mm512_setzero_si512();
    return (wide_vector){_mm512_unpacklo_epi8(a, zero), _mm512_unpackhi_epi8(a, zero)};
}

static inline vector wide_to_bytes(wide_vector a)
{
    return _mm512_packus_epi16(a.low, a.high);
}

static inline wide_vector wide_add(wide_vector a, wide_vector b)
{
    return (wide_vector){_mm512_add_epi16(a.low, b.low), _mm512_add_epi16(a.high, b.high)};
}

static inline wide_vector wide_subtract(wide_vector a, wide_vector b)
{
    return (wide_vector){_mm512_sub_epi16(a.low, b.low), _mm512_sub_epi16(a.high, b.high)};
}

static inline vector vector_to_wide_order(vector a)
{
    return _mm512_permutexvar_epi64(_mm512_setr_epi64(0, 4, 1, 5, 2, 6, 3, 7), a);
}

static inline vector vector_from_wide_order(vector a)
{
    return _mm512_permutexvar_epi64(_mm512_setr_epi64(0, 2, 4, 6, 1, 3, 5, 7), a);
}

#endif
