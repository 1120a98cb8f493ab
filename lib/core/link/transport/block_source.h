/* Supplies a message's blocks, compressed. While the caller sends one, a thread compresses the
 * next ones, so that the radio need not wait. */
#ifndef JSCC_LINK_TRANSPORT_BLOCK_SOURCE_H
#define JSCC_LINK_TRANSPORT_BLOCK_SOURCE_H

#include "link/transport/compression/compression.h"

#include <jscc/error.h>

typedef struct jscc_block_source jscc_block_source;

typedef struct {
    jscc_compressed compressed;

    /* The compressed bytes, the CRC-32 of the plain ones, and then more zeros than fill a segment.
     */
    uint8_t *bytes;
} jscc_block;

jscc_block_source *jscc_block_source_create(jscc_error *error);
void jscc_block_source_destroy(jscc_block_source *source);

/* Turns to another message. It must stay in place until the next call, or until the source is
 * destroyed. */
void jscc_block_source_start(jscc_block_source *source, const uint8_t *message, size_t length);

/* Returns a block, which is valid until the next call. Ascending order is the fast one. */
const jscc_block *jscc_block_source_get(jscc_block_source *source, size_t index);

#endif
