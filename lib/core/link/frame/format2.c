/* Between a payload and the source bits in link format 2. */
#include "link/frame/format2.h"

#include "base/random.h"
#include "link/frame/checksum.h"
#include "link/frame/matcher.h"
#include "link/frame/modes.h"

/* Scrambles or descrambles a payload. The scrambling sequence is seeded by the frame's CRC. So the
 * distribution matcher's input looks random whatever the payload is, and two payloads that differ
 * at all get unrelated codewords. */
static void scramble(uint32_t crc, const uint8_t *input, size_t length, uint8_t *output)
{
    for (size_t i = 0; i < length; i++)
        output[i] = input[i] ^ (uint8_t)(jscc_random_at(crc, i / 8) >> (56 - 8 * (i % 8)));
}

void jscc_format2_write(const jscc_mode *mode, const uint8_t *payload, uint8_t *bits)
{
    const size_t length = jscc_format2_payload_bytes(mode);
    const uint32_t crc = jscc_frame_crc(mode->word, payload, length);
    uint8_t bytes[JSCC_MAX_MODE_BYTES];
    scramble(crc, payload, length, jscc_put_big_endian(bytes, JSCC_CRC_BYTES, crc));
    jscc_match(mode, bytes, bits);
}

bool jscc_format2_read(const jscc_mode *mode, const uint8_t *bits, uint8_t *payload)
{
    const size_t length = jscc_format2_payload_bytes(mode);
    uint8_t bytes[JSCC_MAX_MODE_BYTES] = {0};
    const bool has_weight = jscc_dematch(mode, bits, bytes);
    const uint32_t crc = (uint32_t)jscc_get_big_endian(bytes, JSCC_CRC_BYTES);
    scramble(crc, bytes + JSCC_CRC_BYTES, length, payload);
    return has_weight && jscc_frame_crc(mode->word, payload, length) == crc;
}
