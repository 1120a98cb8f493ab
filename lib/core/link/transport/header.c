/* The header at the start of a frame's payload, in both link formats. */
#include "link/transport/header.h"

#include "link/frame/format1.h"
#include "link/frame/modes.h"
#include "link/transport/digest.h"
#include "link/transport/erasure.h"

#include <string.h>

/* Every header of format 2 begins with these fields, from the top: type, codec, sequence number,
 * sender ID. */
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
               "every mode has room for any header, and for a segment of two bytes or more");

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

/* Returns the bytes of a segment's number. As many as the block's size needs are enough, even with
 * as many repair segments as data segments. */
static size_t segment_width(const jscc_header *header)
{
    return width_for(header->size);
}

static uint8_t *write_common(const jscc_header *header, header_type type, uint8_t *payload)
{
    const uint64_t fields = (uint64_t)type << TYPE_SHIFT | (uint64_t)header->codec << CODEC_SHIFT |
                            (uint64_t)header->sequence << SEQUENCE_SHIFT | header->sender;
    return jscc_put_big_endian(payload, COMMON_BYTES, fields);
}

uint8_t *jscc_write_long_header(const jscc_header *header, uint8_t *payload)
{
    const bool large = header->group_limit == JSCC_LARGE_GROUP;
    payload = write_common(header, large ? LONG_LARGE_GROUPS : LONG_SMALL_GROUPS, payload);
    payload = jscc_put_big_endian(payload, JSCC_DIGEST_BYTES, header->digest);
    payload = jscc_put_varint(payload, header->length);
    payload = jscc_put_big_endian(payload, block_width(header), header->block);
    payload = jscc_put_big_endian(payload, size_width(header), header->size);
    return jscc_put_big_endian(payload, segment_width(header), header->segment);
}

static uint8_t *write_short_header(const jscc_header *header, header_type type, uint8_t *payload)
{
    payload = write_common(header, type, payload);
    return header->codec == JSCC_CODEC_NONE ? payload : jscc_put_varint(payload, header->length);
}

size_t jscc_header_bytes(const jscc_header *header)
{
    uint8_t scratch[LONGEST_HEADER];
    const uint8_t *end = header->is_long ? jscc_write_long_header(header, scratch)
                                         : write_short_header(header, SHORT_FULL, scratch);
    return (size_t)(end - scratch);
}

void jscc_write_short_payload(const jscc_header *header, const uint8_t *content, uint8_t *payload,
                              size_t payload_bytes)
{
    const bool padded = jscc_header_bytes(header) + header->size < payload_bytes;
    memset(payload, 0, payload_bytes);
    payload = write_short_header(header, padded ? SHORT_PADDED : SHORT_FULL, payload);
    memcpy(payload, content, header->size);
    if (padded)
        payload[header->size] = PADDING_MARK;
}

/* `end` is the end of the payload, in this function and the next. */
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

static uint64_t take(const uint8_t **next, size_t width)
{
    *next += width;
    return jscc_get_big_endian(*next - width, width);
}

static const uint8_t *read_long(const uint8_t *next, const uint8_t *end, jscc_header *header)
{
    header->digest = (uint32_t)take(&next, JSCC_DIGEST_BYTES);
    next = jscc_get_varint(next, &header->length);
    if (!next || header->length > JSCC_MAX_MESSAGE_BYTES)
        return NULL;
    header->block = (size_t)take(&next, block_width(header));
    if (header->block >= jscc_block_count(header->length))
        return NULL;
    const size_t block_length = jscc_block_length(header->length, header->block);
    header->size = size_width(header) > 0 ? (size_t)take(&next, size_width(header)) : block_length;
    if (header->size > block_length)
        return NULL;
    header->segment = (size_t)take(&next, segment_width(header));
    const jscc_partition partition =
        jscc_partition_of(header->size + JSCC_CRC_BYTES, (size_t)(end - next), header->group_limit);
    return header->segment < partition.data_segments + partition.max_repair_segments ? next : NULL;
}

static const uint8_t *read_format2(const uint8_t *payload, size_t payload_bytes,
                                   jscc_header *header)
{
    const uint64_t fields = jscc_get_big_endian(payload, COMMON_BYTES);
    const header_type type = (header_type)(fields >> TYPE_SHIFT);
    *header = (jscc_header){
        .sender = fields & JSCC_MAX_SENDER,
        .sequence = (unsigned)(fields >> SEQUENCE_SHIFT) % JSCC_SEQUENCES,
        .codec = (jscc_codec)(fields >> CODEC_SHIFT & CODEC_MASK),
        .is_long = type >= LONG_LARGE_GROUPS,
        .group_limit = type == LONG_LARGE_GROUPS ? JSCC_LARGE_GROUP : JSCC_SMALL_GROUP,
    };
    const uint8_t *end = payload + payload_bytes;
    return header->is_long ? read_long(payload + COMMON_BYTES, end, header)
                           : read_short(payload + COMMON_BYTES, end, type == SHORT_PADDED, header);
}

/* A segment with few zeros goes inverted, in an odd mode, so that it has few ones. */
static void invert_if_odd(const jscc_frame_mode *mode, uint8_t *bytes, size_t length)
{
    for (size_t i = 0; mode->word % 2 && i < length; i++)
        bytes[i] ^= UINT8_MAX;
}

/* The header of format 1 has 4 bits of version, 12 of sequence number, 28 each of length and
 * offset, and 24 of digest. */
void jscc_write_format1_payload(const jscc_frame_mode *mode, const jscc_header *header,
                                const uint8_t *bytes, uint8_t *payload)
{
    memset(payload, 0, mode->payload_bytes);
    uint8_t *next =
        jscc_put_big_endian(payload, JSCC_FORMAT1_EXTENT_START, JSCC_SEQUENCES + header->sequence);
    next =
        jscc_put_big_endian(next, JSCC_FORMAT1_EXTENT_BYTES,
                            (uint64_t)header->length << JSCC_FORMAT1_OFFSET_BITS | header->offset);
    next = jscc_put_big_endian(next, JSCC_DIGEST_BYTES, header->digest);
    const size_t length = jscc_format1_used_bytes(mode, payload) - JSCC_FORMAT1_HEADER_BYTES;
    memcpy(next, bytes, length);
    invert_if_odd(mode, next, length);
}

static bool read_format1(const jscc_frame_mode *mode, uint8_t *payload,
                         jscc_message_segment *segment)
{
    const uint8_t *next = payload;
    const uint64_t label = take(&next, JSCC_FORMAT1_EXTENT_START);
    const uint64_t extent = take(&next, JSCC_FORMAT1_EXTENT_BYTES);
    jscc_header *header = &segment->header;
    *header = (jscc_header){.sequence = label % JSCC_SEQUENCES,
                            .length = (size_t)(extent >> JSCC_FORMAT1_OFFSET_BITS),
                            .is_long = true,
                            .digest = (uint32_t)take(&next, JSCC_DIGEST_BYTES),
                            .offset = extent % (1U << JSCC_FORMAT1_OFFSET_BITS)};
    header->size = header->length;
    segment->bytes = next;
    segment->length = jscc_format1_used_bytes(mode, payload) - JSCC_FORMAT1_HEADER_BYTES;
    invert_if_odd(mode, payload + JSCC_FORMAT1_HEADER_BYTES, segment->length);
    return label / JSCC_SEQUENCES == 1 && header->length <= JSCC_MAX_MESSAGE_BYTES &&
           header->offset < header->length + JSCC_CRC_BYTES;
}

bool jscc_read_segment(const jscc_frame_mode *mode, uint8_t *payload, jscc_message_segment *segment)
{
    segment->format = mode->format;
    if (mode->format == 1)
        return read_format1(mode, payload, segment);
    segment->bytes = read_format2(payload, mode->payload_bytes, &segment->header);
    if (segment->bytes)
        segment->length = (size_t)(payload + mode->payload_bytes - segment->bytes);
    return segment->bytes != NULL;
}
