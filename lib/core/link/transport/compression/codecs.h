/* The codecs behind the table in compression.c. */
#ifndef JSCC_LINK_TRANSPORT_CODECS_H
#define JSCC_LINK_TRANSPORT_CODECS_H

#include "link/transport/compression/blocks.h"

/* One block to compress. */
typedef struct {
    const uint8_t *bytes;
    size_t length;

    /* The whole message, whose first bytes may tell its type. */
    const uint8_t *message;
    size_t message_length;
} jscc_plain_block;

/* Returns the size of the output; or 0 if that would exceed `capacity`, if the codec is not for
 * such data, or if memory runs out. */
typedef size_t jscc_compress_function(const jscc_plain_block *block, uint8_t *output,
                                      size_t capacity);

/* Returns whether the `size` bytes of `input` expand to exactly `length` bytes. */
typedef bool jscc_expand_function(const uint8_t *input, size_t size, uint8_t *output,
                                  size_t length);

jscc_compress_function jscc_brotli_compress_quickly, jscc_brotli_compress, jscc_lzma_compress,
    jscc_jbig_compress, jscc_arithmetic_compress;
jscc_expand_function jscc_brotli_expand, jscc_lzma_expand, jscc_jbig_expand, jscc_arithmetic_expand;

#endif
