/* The checks on a message's contents, which both link formats use. */
#include "link/message/checksum.h"

#include "base/random.h"

#include <zlib.h>

uint32_t jscc_message_digest(const uint8_t *message, size_t length)
{
    uint64_t hash = 0;
    size_t i = 0;
    for (; i + sizeof hash <= length; i += sizeof hash)
        hash = jscc_hash(hash, jscc_get_big_endian(message + i, sizeof hash));
    if (i < length)
        hash = jscc_hash(hash, jscc_get_big_endian(message + i, length - i));
    return (uint32_t)(hash >> (64 - 8 * JSCC_DIGEST_BYTES));
}

void jscc_crc_write(const uint8_t *bytes, size_t length, uint8_t *crc)
{
    jscc_put_big_endian(crc, JSCC_CRC_BYTES, crc32_z(0, bytes, length));
}

bool jscc_crc_holds(const uint8_t *bytes, size_t length, const uint8_t *crc)
{
    return jscc_get_big_endian(crc, JSCC_CRC_BYTES) == crc32_z(0, bytes, length);
}

uint32_t jscc_frame_crc(unsigned word, const uint8_t *bytes, size_t length)
{
    const uint8_t word_byte = (uint8_t)word;
    return (uint32_t)crc32_z(crc32_z(0, &word_byte, 1), bytes, length);
}
