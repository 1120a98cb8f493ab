/* The header at the start of a frame's payload. docs/link-format.md has its layouts.
 *
 * In link format 2, a message that fits one frame has a short header. Any other is cut into blocks,
 * which are compressed apart and then cut into segments, and its frames have a long header. A
 * message of format 1 is one block of any length, with no compression and no repair segments.
 */
#ifndef JSCC_LINK_TRANSPORT_HEADER_H
#define JSCC_LINK_TRANSPORT_HEADER_H

#include "link/transport/compression/compression.h"

#include <jscc/frame.h>

enum {
    /* Sequence numbers count a sender's messages modulo this. */
    JSCC_SEQUENCES = 1 << 12
};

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
    size_t segment;     /* the segment's number within the block */

    /* Format 1 has this in place of the last three: the segment's first byte in the message. */
    size_t offset;
} jscc_header;

typedef struct {
    int format;
    jscc_header header;
    const uint8_t *bytes;
    size_t length;
} jscc_message_segment;

/* Writes a whole payload of format 1, with as many of `bytes` as fit. */
void jscc_write_format1_payload(const jscc_frame_mode *mode, const jscc_header *header,
                                const uint8_t *bytes, uint8_t *payload);

/* Returns the bytes that a header takes. All segments of one block have headers of one size. */
size_t jscc_header_bytes(const jscc_header *header);

/* Writes a long header, and returns where its segment goes. */
uint8_t *jscc_write_long_header(const jscc_header *header, uint8_t *payload);

/* Writes a whole payload: a short header, the header->size bytes of `content`, and padding. */
void jscc_write_short_payload(const jscc_header *header, const uint8_t *content, uint8_t *payload,
                              size_t payload_bytes);

/* Reads a payload of either format, and may change its bytes. Returns false if a field is beyond
 * its limit. */
bool jscc_read_segment(const jscc_frame_mode *mode, uint8_t *payload,
                       jscc_message_segment *segment);

#endif
