/* Compresses a message in independent blocks, each with the codec that serves it best. */
#ifndef JSCC_LINK_TRANSPORT_COMPRESSION_H
#define JSCC_LINK_TRANSPORT_COMPRESSION_H

#include "link/transport/compression/blocks.h"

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

typedef struct {
    jscc_codec codec;
    size_t size; /* never more than the block's length */
} jscc_compressed;

/* Compresses one block of a message into `output`. That and `scratch` need room for the block's
 * length. The same message always gives the same bytes with the same libraries. */
jscc_compressed jscc_compress_block(const uint8_t *message, size_t length, size_t block,
                                    uint8_t *output, uint8_t *scratch);

/* Returns whether `input` is valid and expands to exactly `length` bytes, at most JSCC_BLOCK_BYTES.
 * Whatever it holds, this writes no more than that, and takes no more memory than for a good block.
 * An unknown codec fails. */
bool jscc_expand_block(jscc_compressed compressed, const uint8_t *input, uint8_t *output,
                       size_t length);

#endif
