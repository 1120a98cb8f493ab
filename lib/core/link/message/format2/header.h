/* The header at the start of a frame's body in link format 2. docs/link-format.md has its layout.
 *
 * A message that fits one frame has a short header. Any other is cut into blocks, which are
 * compressed apart and then cut into pieces, and its frames have a long header.
 */
#ifndef JSCC_LINK_FORMAT2_HEADER_H
#define JSCC_LINK_FORMAT2_HEADER_H

#include "link/message/format2/compression/compression.h"

typedef struct {
    uint32_t sender;
    unsigned sequence;
    jscc_codec codec;
    size_t length; /* of the message, in bytes */
    size_t size;   /* of the block after compression, without its CRC */
    bool is_long;

    /* Only a long header has these. */
    uint32_t digest;    /* of the message */
    size_t block;       /* the block's number */
    size_t group_limit; /* JSCC_LARGE_GROUP or JSCC_SMALL_GROUP */
    size_t piece;       /* the piece's number within the block */
} jscc_header;

/* Returns the bytes that a header takes. All pieces of one block have headers of one size. */
size_t jscc_header_bytes(const jscc_header *header);

/* Writes a long header, and returns where its piece goes. */
uint8_t *jscc_write_long_header(const jscc_header *header, uint8_t *body);

/* Writes a whole body: a short header, the header->size bytes of `content`, and padding. */
void jscc_write_short_body(const jscc_header *header, const uint8_t *content, uint8_t *body,
                           size_t body_bytes);

/* Reads either kind of header from a body of at least JSCC_MIN_MODE_BYTES - JSCC_CRC_BYTES. Returns
 * the piece or the content after it, or NULL if a field is beyond its limit. */
const uint8_t *jscc_read_header(const uint8_t *body, size_t body_bytes, jscc_header *header);

#endif
