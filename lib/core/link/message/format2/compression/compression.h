/* Compresses a message in independent blocks, each with the codec that serves it best. */
#ifndef JSCC_LINK_FORMAT2_COMPRESSION_H
#define JSCC_LINK_FORMAT2_COMPRESSION_H

#include "base/bits.h"

#include <stdbool.h>

enum {
    /* All of a message's blocks but the last have this length before compression. */
    JSCC_BLOCK_BITS = 20,
    JSCC_BLOCK_BYTES = 1 << JSCC_BLOCK_BITS
};

/* These numbers are sent in each frame's header. */
typedef enum {
    JSCC_CODEC_NONE,
    JSCC_CODEC_BROTLI,
    JSCC_CODEC_LZMA,
    JSCC_CODEC_JBIG,
    JSCC_CODEC_ARITHMETIC,
    JSCC_CODECS
} jscc_codec;

const char *jscc_codec_name(jscc_codec codec);

/* An empty message has one empty block. */
static inline size_t jscc_block_count(size_t message_length)
{
    return jscc_max(jscc_divide_up(message_length, JSCC_BLOCK_BYTES), 1);
}

static inline size_t jscc_block_length(size_t message_length, size_t block)
{
    return jscc_min(message_length - block * JSCC_BLOCK_BYTES, JSCC_BLOCK_BYTES);
}

typedef struct {
    jscc_codec codec;
    size_t size; /* never more than the block's length */
} jscc_compressed;

/* Compresses one block of a message into `output`. That and `scratch` need room for the block's
 * length. The same message always gives the same bytes with the same libraries. */
jscc_compressed jscc_compress_block(const uint8_t *message, size_t length, size_t block,
                                    uint8_t *output, uint8_t *scratch);

/* Returns whether `input` is sound and expands to exactly `length` bytes, at most JSCC_BLOCK_BYTES.
 * Whatever it holds, this writes no more than that, and takes no more memory than for a good block.
 * An unknown codec fails. */
bool jscc_expand_block(jscc_compressed compressed, const uint8_t *input, uint8_t *output,
                       size_t length);

#endif
