/* A constant-composition distribution matcher.
 *
 * It is an arithmetic decoder for drawing without replacement: the probability of a one is the ones
 * that are left over the positions that are left. That gives each frame of the right weight an
 * interval of the same width, but for rounding, which widens none by as much as 0.01 bits. A mode's
 * bytes are few enough that no interval holds two of their values, so the map can be inverted.
 */
#include "link/frame/matcher.h"

#include "base/bits.h"
#include "link/frame/modes.h"
#include "link/frame/range_coder.h"

#include <string.h>

enum {
    /* An interval's highest point has up to this many more bytes than a mode carries. */
    SPARE_BYTES = 16
};

void jscc_match(const jscc_mode *mode, const uint8_t *bytes, uint8_t *bits)
{
    const size_t k = mode->k;
    jscc_range_decoder decoder = jscc_range_decoder_start(bytes, mode->bytes);
    memset(bits, 0, k);
    for (size_t i = 0, ones = mode->weight; ones > 0; i++) {
        const bool bit = jscc_range_decode(&decoder, decoder.range * ones / (k - i));
        bits[i] = bit;
        ones -= bit;
    }
}

/* Returns range * ones / left, as jscc_match() rounds it, for `left` below 2^19. The ratio is
 * rounded up to 52 bits. Its division need not wait for the range, which makes this much faster. */
static uint64_t split_of(uint64_t range, int ones, int left)
{
    const uint64_t ratio = (uint64_t)(int64_t)(0x1p52 * ones / left) + 1;
    return (range * (ratio >> 20) + (range * (ratio & 0xFFFFF) >> 20)) >> 32;
}

bool jscc_dematch(const jscc_mode *mode, const uint8_t *bits, uint8_t *bytes)
{
    const size_t k = mode->k;
    if (jscc_bits_weight(bits, k) != mode->weight)
        return false;
    uint8_t highest[JSCC_MAX_MODE_BYTES + SPARE_BYTES];
    jscc_range_encoder encoder = jscc_range_encoder_start(highest, sizeof highest);
    for (size_t i = 0, ones = mode->weight; ones > 0; i++) {
        jscc_range_encode(&encoder, split_of(encoder.range, (int)ones, (int)(k - i)), bits[i]);
        ones -= bits[i];
    }
    /* Cutting the highest point short rounds it down to the one value inside the interval. */
    jscc_range_encoder_finish(&encoder, 4);
    memcpy(bytes, highest, mode->bytes);
    return true;
}
