/* The CRC-32 of IEEE 802.3, on frames and on the blocks of a message. */
#include "link/frame/checksum.h"

#include <zlib.h>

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
