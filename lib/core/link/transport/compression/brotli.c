/* Brotli (RFC 7932), which is best for text and for most small files. */
#include "link/transport/compression/codecs.h"

#include <brotli/decode.h>
#include <brotli/encode.h>

enum {
    /* This quality is about fifty times as fast as the best, and gives about 15% more bytes. */
    QUICK_QUALITY = 5,

    /* The stream states this window in one bit. */
    SMALL_WINDOW_BITS = 16
};

static size_t compress(const jscc_plain_block *block, int quality, uint8_t *output, size_t capacity)
{
    const int window_bits =
        block->length < 1 << SMALL_WINDOW_BITS ? SMALL_WINDOW_BITS : JSCC_BLOCK_BITS;
    size_t size = capacity;
    const bool fits = BrotliEncoderCompress(quality, window_bits, BROTLI_MODE_GENERIC,
                                            block->length, block->bytes, &size, output);
    return fits ? size : 0;
}

size_t jscc_brotli_compress_quickly(const jscc_plain_block *block, uint8_t *output, size_t capacity)
{
    return compress(block, QUICK_QUALITY, output, capacity);
}

size_t jscc_brotli_compress(const jscc_plain_block *block, uint8_t *output, size_t capacity)
{
    return compress(block, BROTLI_MAX_QUALITY, output, capacity);
}

/* The decoder allocates the window that a stream asks for. By section 9.1 of the RFC, a first byte
 * that ends in the bits nnn1 asks for 17 + nnn bits of it, and any other asks for 17 or fewer. */
static bool window_is_within_a_block(uint8_t first_byte)
{
    return !(first_byte & 1) || 17 + (first_byte >> 1 & 7) <= JSCC_BLOCK_BITS;
}

bool jscc_brotli_expand(const uint8_t *input, size_t size, uint8_t *output, size_t length)
{
    size_t written = length;
    return window_is_within_a_block(input[0]) &&
           BrotliDecoderDecompress(size, input, &written, output) ==
               BROTLI_DECODER_RESULT_SUCCESS &&
           written == length;
}
