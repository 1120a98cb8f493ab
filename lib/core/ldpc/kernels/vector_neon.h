/* Vectors of bytes in NEON, for 64-bit ARM. vector_generic.h says what each operation means. */
#ifndef JSCC_LDPC_KERNELS_VECTOR_NEON_H
#define JSCC_LDPC_KERNELS_VECTOR_NEON_H

#include <arm_neon.h>
#include <stdint.h>

enum {
    VECTOR_BYTES = 16
};

typedef uint8x16_t vector;

static inline int8x16_t as_signed(vector a)
{
    return vreinterpretq_s8_u8(a);
}

static inline uint16x8_t as_words(vector a)
{
    return vreinterpretq_u16_u8(a);
}

typedef struct {
    vector low;
    vector high;
} wide_vector;

static inline vector vector_load(const void *from)
{
    return vld1q_u8(from);
}

static inline void vector_store(void *to, vector value)
{
    vst1q_u8(to, value);
}

static inline vector vector_splat(uint8_t value)
{
    return vdupq_n_u8(value);
}

static inline vector vector_xor(vector a, vector b)
{
    return veorq_u8(a, b);
}

static inline vector vector_add(vector a, vector b)
{
    return vaddq_u8(a, b);
}

static inline vector vector_subtract(vector a, vector b)
{
    return vsubq_u8(a, b);
}

static inline vector vector_add_saturating(vector a, vector b)
{
    return vreinterpretq_u8_s8(vqaddq_s8(as_signed(a), as_signed(b)));
}

static inline vector vector_subtract_saturating(vector a, vector b)
{
    return vreinterpretq_u8_s8(vqsubq_s8(as_signed(a), as_signed(b)));
}

static inline vector vector_negate_where(vector value, vector sign)
{
    return vbslq_u8(vcltzq_s8(as_signed(sign)), vsubq_u8(vector_splat(0), value), value);
}

static inline vector vector_magnitude(vector a)
{
    return vreinterpretq_u8_s8(vabsq_s8(as_signed(a)));
}

static inline vector vector_min(vector a, vector b)
{
    return vminq_u8(a, b);
}

static inline vector vector_mean(vector a, vector b)
{
    return vrhaddq_u8(a, b);
}

static inline vector vector_keep_equal(vector a, vector b, vector value)
{
    return vandq_u8(vceqq_u8(a, b), value);
}

/* It holds each index plus its correction. */
typedef vector lookup_table;

static inline lookup_table vector_table(const uint8_t *corrections)
{
    const vector indices = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    return vaddq_u8(indices, vld1q_u8(corrections));
}

static inline vector vector_correct(const lookup_table *table, vector x)
{
    return vqtbx1q_u8(x, *table, x);
}

/* NEON cannot gather sign bits, so each lane keeps the bit of its place, and each half is summed.
 */
static inline uint64_t vector_negative_mask(vector a)
{
    const vector places = {1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128};
    const vector bits = vandq_u8(vcltzq_s8(as_signed(a)), places);
    return vaddv_u8(vget_low_u8(bits)) | (uint64_t)vaddv_u8(vget_high_u8(bits)) << 8;
}

static inline uint64_t vector_zero_mask(vector a)
{
    return vector_negative_mask(vceqzq_u8(a));
}

/* A NaN passes through the limits, and converts to 0. */
static inline int16x4_t quantise_quarter(const float *values, float scale, float limit)
{
    const float32x4_t scaled = vmulq_n_f32(vld1q_f32(values), scale);
    const float32x4_t limited =
        vmaxq_f32(vminq_f32(scaled, vdupq_n_f32(limit)), vdupq_n_f32(-limit));
    return vmovn_s32(vcvtnq_s32_f32(limited));
}

static inline int8x8_t quantise_half(const float *values, float scale, float limit)
{
    return vmovn_s16(vcombine_s16(quantise_quarter(values, scale, limit),
                                  quantise_quarter(values + 4, scale, limit)));
}

static inline vector vector_quantise(const float *values, float scale, float limit)
{
    return vreinterpretq_u8_s8(
        vcombine_s8(quantise_half(values, scale, limit), quantise_half(values + 8, scale, limit)));
}

static inline wide_vector wide_from_words(uint16x8_t low, uint16x8_t high)
{
    return (wide_vector){vreinterpretq_u8_u16(low), vreinterpretq_u8_u16(high)};
}

static inline wide_vector wide_from_bytes(vector a)
{
    return wide_from_words(vmovl_u8(vget_low_u8(a)), vmovl_high_u8(a));
}

static inline vector wide_to_bytes(wide_vector a)
{
    return vqmovun_high_s16(vqmovun_s16(vreinterpretq_s16_u8(a.low)), vreinterpretq_s16_u8(a.high));
}

static inline wide_vector wide_add(wide_vector a, wide_vector b)
{
    return wide_from_words(vaddq_u16(as_words(a.low), as_words(b.low)),
                           vaddq_u16(as_words(a.high), as_words(b.high)));
}

static inline wide_vector wide_subtract(wide_vector a, wide_vector b)
{
    return wide_from_words(vsubq_u16(as_words(a.low), as_words(b.low)),
                           vsubq_u16(as_words(a.high), as_words(b.high)));
}

/* NEON widens in the order of memory. */
static inline vector vector_to_wide_order(vector a)
{
    return a;
}

static inline vector vector_from_wide_order(vector a)
{
    return a;
}

#endif
