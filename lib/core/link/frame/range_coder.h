/* A binary range coder in 32-bit integers: the arithmetic coding that the distribution matcher and
 * the compressor for sparse bits share.
 *
 * The bytes are a binary fraction. Each bit narrows an interval around it: a one keeps the lowest
 * `split` of the interval's `range`, and a zero keeps the rest. The caller derives `split` from the
 * probability of a one.
 */
#ifndef JSCC_LINK_FRAME_RANGE_CODER_H
#define JSCC_LINK_FRAME_RANGE_CODER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Between bits, the range is from JSCC_MIN_RANGE to JSCC_FULL_RANGE. */
#define JSCC_FULL_RANGE (UINT64_C(1) << 32)
#define JSCC_MIN_RANGE (UINT64_C(1) << 24)

typedef struct {
    uint8_t *bytes;
    size_t capacity;
    size_t count; /* it goes on past `capacity`, and then the bytes are of no use */
    uint64_t low; /* 32 bits, and a carry into the bytes that are out already */
    uint64_t range;
} jscc_range_encoder;

static inline jscc_range_encoder jscc_range_encoder_start(uint8_t *bytes, size_t capacity)
{
    return (jscc_range_encoder){.bytes = bytes, .capacity = capacity, .range = JSCC_FULL_RANGE};
}

/* Moves the top byte of `low` to the output. */
static inline void jscc_range_encoder_shift(jscc_range_encoder *self)
{
    if (self->count < self->capacity) {
        bool carry = self->low >= JSCC_FULL_RANGE;
        for (size_t i = self->count; carry && i-- > 0;)
            carry = ++self->bytes[i] == 0;
        self->bytes[self->count] = (uint8_t)(self->low / JSCC_MIN_RANGE);
    }
    self->count++;
    self->low = self->low % JSCC_MIN_RANGE << 8;
    self->range <<= 8;
}

static inline void jscc_range_encode(jscc_range_encoder *self, uint64_t split, bool bit)
{
    self->low += bit ? 0 : split;
    self->range = bit ? split : self->range - split;
    while (self->range < JSCC_MIN_RANGE)
        jscc_range_encoder_shift(self);
}

/* Writes `count` more bytes, from 1 to 4, of the interval's highest point. Even one byte, with
 * zeros after it, lies inside the interval. */
static inline void jscc_range_encoder_finish(jscc_range_encoder *self, int count)
{
    self->low += self->range - 1;
    while (count-- > 0)
        jscc_range_encoder_shift(self);
}

typedef struct {
    const uint8_t *bytes;
    size_t remaining; /* after these, it reads zeros */
    uint64_t offset;  /* of the fraction from the interval's low end */
    uint64_t range;
} jscc_range_decoder;

static inline void jscc_range_decoder_shift(jscc_range_decoder *self)
{
    self->offset <<= 8;
    self->range <<= 8;
    if (self->remaining > 0) {
        self->offset |= *self->bytes++;
        self->remaining--;
    }
}

static inline jscc_range_decoder jscc_range_decoder_start(const uint8_t *bytes, size_t count)
{
    jscc_range_decoder decoder = {.bytes = bytes, .remaining = count, .range = 1};
    while (decoder.range < JSCC_FULL_RANGE)
        jscc_range_decoder_shift(&decoder);
    return decoder;
}

static inline bool jscc_range_decode(jscc_range_decoder *self, uint64_t split)
{
    const bool bit = self->offset < split;
    self->offset -= bit ? 0 : split;
    self->range = bit ? split : self->range - split;
    while (self->range < JSCC_MIN_RANGE)
        jscc_range_decoder_shift(self);
    return bit;
}

#endif
