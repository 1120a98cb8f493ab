/* The header at the start of a frame's body in link format 2. */
#include "link/message/format2/header.h"

#include "code/rate_adaptive.h"
#include "link/message/checksum.h"
#include "link/message/format2/erasure.h"
#include "link/message/reporter.h"

#include <string.h>

/* Every header begins with these fields, from the top: type, codec, sequence number, sender ID. */
enum {
    COMMON_BYTES = 5,
    TYPE_SHIFT = 38,
    CODEC_SHIFT = 35,
    CODEC_MASK = 7,
    SEQUENCE_SHIFT = 23
};

typedef enum {
    SHORT_FULL,
    SHORT_PADDED,
    LONG_LARGE_GROUPS,
    LONG_SMALL_GROUPS
} header_type;

enum {
    /* Padding is this byte and then zeros, as in ISO/IEC 7816-4. */
    PADDING_MARK = 0x80,

    LONGEST_HEADER = 19
};

_Static_assert(JSCC_CRC_BYTES + LONGEST_HEADER + 2 <= JSCC_MIN_MODE_BYTES,
               "every mode has room for any header, and for a piece of two bytes or more");

/* Returns the bytes of a field that holds any number up to `largest`: none if that is 0. */
static size_t width_for(size_t largest)
{
    size_t width = 0;
    for (; largest > 0; largest >>= 8)
        width++;
    return width;
}

static size_t block_width(const jscc_header *header)
{
    return width_for(jscc_block_count(header->length) - 1);
}

static size_t size_width(const jscc_header *header)
{
    const bool implied = header->codec == JSCC_CODEC_NONE;
    return implied ? 0 : width_for(jscc_block_length(header->length, header->block));
}

/* Returns the bytes of a piece's number. As many as the block's size needs are enough, even with as
 * many repair pieces as data pieces. */
static size_t piece_width(const jscc_header *header)
{
    return width_for(header->size);
}

static uint8_t *write_common(const jscc_header *header, header_type type, uint8_t *body)
{
    const uint64_t fields = (uint64_t)type << TYPE_SHIFT | (uint64_t)header->codec << CODEC_SHIFT |
                            (uint64_t)header->sequence << SEQUENCE_SHIFT | header->sender;
    return jscc_put_big_endian(body, COMMON_BYTES, fields);
}

uint8_t *jscc_write_long_header(const jscc_header *header, uint8_t *body)
{
    const bool large = header->group_limit == JSCC_LARGE_GROUP;
    body = write_common(header, large ? LONG_LARGE_GROUPS : LONG_SMALL_GROUPS, body);
    body = jscc_put_big_endian(body, JSCC_DIGEST_BYTES, header->digest);
    body = jscc_put_varint(body, header->length);
    body = jscc_put_big_endian(body, block_width(header), header->block);
    body = jscc_put_big_endian(body, size_width(header), header->size);
    return jscc_put_big_endian(body, piece_width(header), header->piece);
}

static uint8_t *write_short_header(const jscc_header *header, header_type type, uint8_t *body)
{
    body = write_common(header, type, body);
    return header->codec == JSCC_CODEC_NONE ? body : jscc_put_varint(body, header->length);
}

size_t jscc_header_bytes(const jscc_header *header)
{
    uint8_t scratch[LONGEST_HEADER];
    const uint8_t *end = header->is_long ? jscc_write_long_header(header, scratch)
                                         : write_short_header(header, SHORT_FULL, scratch);
    return (size_t)(end - scratch);
}

void jscc_write_short_body(const jscc_header *header, const uint8_t *content, uint8_t *body,
                           size_t body_bytes)
{
    const bool padded = jscc_header_bytes(header) + header->size < body_bytes;
    memset(body, 0, body_bytes);
    body = write_short_header(header, padded ? SHORT_PADDED : SHORT_FULL, body);
    memcpy(body, content, header->size);
    if (padded)
        body[header->size] = PADDING_MARK;
}

/* `end` is the end of the body, in this function and the next. */
static const uint8_t *read_short(const uint8_t *next, const uint8_t *end, bool padded,
                                 jscc_header *header)
{
    const bool compressed = header->codec != JSCC_CODEC_NONE;
    if (compressed)
        next = jscc_get_varint(next, &header->length);
    if (!next || header->length > JSCC_BLOCK_BYTES)
        return NULL;
    if (padded) {
        end--;
        while (end > next && *end == 0)
            end--;
        if (*end != PADDING_MARK)
            return NULL;
    }
    header->size = (size_t)(end - next);
    if (!compressed)
        header->length = header->size;
    return next;
}

static size_t take(const uint8_t **next, size_t width)
{
    *next += width;
    return (size_t)jscc_get_big_endian(*next - width, width);
}

static const uint8_t *read_long(const uint8_t *next, const uint8_t *end, jscc_header *header)
{
    header->digest = (uint32_t)take(&next, JSCC_DIGEST_BYTES);
    next = jscc_get_varint(next, &header->length);
    if (!next || header->length > JSCC_MAX_MESSAGE_BYTES)
        return NULL;
    header->block = take(&next, block_width(header));
    if (header->block >= jscc_block_count(header->length))
        return NULL;
    const size_t block_length = jscc_block_length(header->length, header->block);
    header->size = size_width(header) > 0 ? take(&next, size_width(header)) : block_length;
    if (header->size > block_length)
        return NULL;
    header->piece = take(&next, piece_width(header));
    const jscc_partition partition =
        jscc_partition_of(header->size + JSCC_CRC_BYTES, (size_t)(end - next), header->group_limit);
    return header->piece < partition.data_pieces + partition.max_repair_pieces ? next : NULL;
}

const uint8_t *jscc_read_header(const uint8_t *body, size_t body_bytes, jscc_header *header)
{
    const uint64_t fields = jscc_get_big_endian(body, COMMON_BYTES);
    const header_type type = (header_type)(fields >> TYPE_SHIFT);
    *header = (jscc_header){
        .sender = fields & JSCC_MAX_SENDER,
        .sequence = (unsigned)(fields >> SEQUENCE_SHIFT) % JSCC_SEQUENCES,
        .codec = (jscc_codec)(fields >> CODEC_SHIFT & CODEC_MASK),
        .is_long = type >= LONG_LARGE_GROUPS,
        .group_limit = type == LONG_LARGE_GROUPS ? JSCC_LARGE_GROUP : JSCC_SMALL_GROUP,
    };
    const uint8_t *end = body + body_bytes;
    return header->is_long ? read_long(body + COMMON_BYTES, end, header)
                           : read_short(body + COMMON_BYTES, end, type == SHORT_PADDED, header);
}
