/* How a message is cut into blocks, which are compressed apart. */
#ifndef JSCC_LINK_TRANSPORT_COMPRESSION_BLOCKS_H
#define JSCC_LINK_TRANSPORT_COMPRESSION_BLOCKS_H

#include "base/bits.h"

#include <stdbool.h>

enum {
    /* All of a message's blocks but the last have this length before compression. */
    JSCC_BLOCK_BITS = 20,
    JSCC_BLOCK_BYTES = 1 << JSCC_BLOCK_BITS
};

/* An empty message has one empty block. */
static inline size_t jscc_block_count(size_t message_length)
{
    return jscc_max(jscc_divide_up(message_length, JSCC_BLOCK_BYTES), 1);
}

static inline size_t jscc_block_length(size_t message_length, size_t block)
{
    return jscc_min(message_length - block * JSCC_BLOCK_BYTES, JSCC_BLOCK_BYTES);
}

#endif
