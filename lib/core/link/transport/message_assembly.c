/* Puts a long message together from its blocks. */
#include "link/transport/message_assembly.h"

#include "link/frame/checksum.h"
#include "link/transport/block_assembly.h"
#include "link/transport/digest.h"

#include <stdlib.h>
#include <string.h>

typedef enum {
    BLOCK_ZEROS,  /* its part of the message holds zeros */
    BLOCK_COPIED, /* its part holds segments that no CRC of a block has checked */
    BLOCK_WHOLE
} block_state;

typedef struct {
    block_state state;
    jscc_block_assembly segments; /* empty once the block is whole */
} block;

struct jscc_message_assembly {
    int format;
    size_t length;
    uint32_t digest;
    uint8_t *bytes;
    size_t block_count;
    size_t whole_blocks;
    block blocks[];
};

jscc_message_assembly *jscc_message_assembly_create(const jscc_message_segment *segment)
{
    const size_t length = segment->header.length;
    const size_t count = segment->format == 1 ? 1 : jscc_block_count(length);
    jscc_message_assembly *self = calloc(1, sizeof *self + count * sizeof(block));
    /* calloc touches no page until its block is whole, so a false length costs no memory. */
    uint8_t *bytes = calloc(length + 1, 1);
    if (!self || !bytes) {
        free(self);
        free(bytes);
        return NULL;
    }
    *self =
        (jscc_message_assembly){segment->format, length, segment->header.digest, bytes, count, 0};
    return self;
}

void jscc_message_assembly_destroy(jscc_message_assembly *message)
{
    if (!message)
        return;
    for (size_t i = 0; i < message->block_count; i++)
        jscc_block_assembly_clear(&message->blocks[i].segments);
    free(message->bytes);
    free(message);
}

bool jscc_message_assembly_takes(const jscc_message_assembly *message,
                                 const jscc_message_segment *segment)
{
    return message->format == segment->format && message->length == segment->header.length &&
           message->digest == segment->header.digest;
}

static uint8_t *bytes_of(const jscc_message_assembly *self, size_t index)
{
    return self->bytes + index * JSCC_BLOCK_BYTES;
}

static size_t length_of(const jscc_message_assembly *self, size_t index)
{
    return self->block_count == 1 ? self->length : jscc_block_length(self->length, index);
}

static bool is_plain(const jscc_block_assembly *segments)
{
    return segments->buffer.bytes && segments->compressed.codec == JSCC_CODEC_NONE;
}

static void zero_block(jscc_message_assembly *self, size_t index)
{
    memset(bytes_of(self, index), 0, length_of(self, index));
    self->blocks[index].state = BLOCK_ZEROS;
}

/* Moves a complete block into the message, and returns whether its CRC holds. A message's only
 * block may be too long to copy, so unless it is compressed its buffer becomes the message. */
static bool expand(jscc_message_assembly *self, size_t index)
{
    jscc_block_assembly *segments = &self->blocks[index].segments;
    uint8_t *input = segments->buffer.bytes;
    const size_t length = length_of(self, index);
    if (self->block_count == 1 && is_plain(segments)) {
        segments->buffer.bytes = self->bytes;
        self->bytes = input;
    } else if (!jscc_expand_block(segments->compressed, input, bytes_of(self, index), length)) {
        return false;
    }
    return jscc_crc_holds(bytes_of(self, index), length, input + segments->compressed.size);
}

static void finish_block(jscc_message_assembly *self, size_t index)
{
    const bool sound = expand(self, index);
    jscc_block_assembly_clear(&self->blocks[index].segments);
    if (!sound) {
        zero_block(self, index);
        return;
    }
    self->blocks[index].state = BLOCK_WHOLE;
    if (++self->whole_blocks < self->block_count ||
        jscc_message_digest(self->bytes, self->length) == self->digest)
        return;
    /* Every block's CRC holds, but the assembled bytes do not match the headers' digest. So two
     * messages with the same length and digest were mixed, and all blocks start again. */
    for (size_t i = 0; i < self->block_count; i++)
        zero_block(self, i);
    self->whole_blocks = 0;
}

bool jscc_message_assembly_add(jscc_message_assembly *message, const jscc_message_segment *segment)
{
    block *own = &message->blocks[segment->header.block];
    if (own->state == BLOCK_WHOLE)
        return true;
    if (!jscc_block_assembly_add(&own->segments, segment))
        return false;
    if (jscc_reassembly_is_complete(&own->segments.buffer))
        finish_block(message, segment->header.block);
    return true;
}

bool jscc_message_assembly_is_whole(const jscc_message_assembly *message)
{
    return message->whole_blocks == message->block_count;
}

size_t jscc_message_assembly_progress(const jscc_message_assembly *message)
{
    uint64_t progress = 0;
    for (size_t i = 0; i < message->block_count; i++) {
        const uint64_t length = length_of(message, i);
        const jscc_reassembly *buffer = &message->blocks[i].segments.buffer;
        if (message->blocks[i].state == BLOCK_WHOLE)
            progress += length;
        else if (is_plain(&message->blocks[i].segments))
            progress += jscc_min(buffer->arrived, (size_t)length);
        else if (buffer->bytes)
            progress += length * buffer->arrived / buffer->length;
    }
    return (size_t)progress;
}

const uint8_t *jscc_message_assembly_read(jscc_message_assembly *message, jscc_hole_list *holes)
{
    for (size_t i = 0; i < message->block_count; i++) {
        block *own = &message->blocks[i];
        const size_t length = length_of(message, i);
        if (own->state == BLOCK_COPIED)
            zero_block(message, i);
        if (own->state == BLOCK_WHOLE)
            continue;
        if (!is_plain(&own->segments)) {
            jscc_hole_list_add(holes, i * JSCC_BLOCK_BYTES, length);
            continue;
        }
        jscc_reassembly_list_holes(&own->segments.buffer, length, i * JSCC_BLOCK_BYTES, holes);
        if (message->block_count == 1)
            return own->segments.buffer.bytes;
        memcpy(bytes_of(message, i), own->segments.buffer.bytes, length);
        own->state = BLOCK_COPIED;
    }
    return message->bytes;
}
