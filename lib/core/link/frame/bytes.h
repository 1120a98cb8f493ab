/* Whole numbers as bytes: big-endian with a fixed width, or as LEB128 varints. */
#ifndef JSCC_LINK_FRAME_BYTES_H
#define JSCC_LINK_FRAME_BYTES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    JSCC_CRC_BYTES = 4,

    /* Enough for the length of any message. */
    JSCC_MAX_VARINT_BYTES = 4
};

/* Writes the lowest `count` bytes of `value`, and returns the position after them. */
static inline uint8_t *jscc_put_big_endian(uint8_t *bytes, size_t count, uint64_t value)
{
    for (size_t i = count; i-- > 0; value >>= 8)
        bytes[i] = (uint8_t)value;
    return bytes + count;
}

static inline uint64_t jscc_get_big_endian(const uint8_t *bytes, size_t count)
{
    uint64_t value = 0;
    for (size_t i = 0; i < count; i++)
        value = value << 8 | bytes[i];
    return value;
}

/* Writes seven bits a byte, lowest first, and returns the position after them. */
static inline uint8_t *jscc_put_varint(uint8_t *bytes, size_t value)
{
    for (; value >= 0x80; value >>= 7)
        *bytes++ = (uint8_t)(value | 0x80);
    *bytes++ = (uint8_t)value;
    return bytes;
}

/* Returns the position after the varint, or NULL if it is longer than JSCC_MAX_VARINT_BYTES. That
 * many bytes must be readable. */
static inline const uint8_t *jscc_get_varint(const uint8_t *bytes, size_t *value)
{
    *value = 0;
    for (size_t i = 0; i < JSCC_MAX_VARINT_BYTES; i++) {
        *value |= (size_t)(bytes[i] & 0x7F) << 7 * i;
        if (bytes[i] < 0x80)
            return bytes + i + 1;
    }
    return NULL;
}

#endif
