/* Puts a long message together from its blocks. */
#include "link/message/format2/message_assembly.h"

#include "link/message/checksum.h"
#include "link/message/format2/block_assembly.h"

#include <stdlib.h>
#include <string.h>

typedef enum {
    BLOCK_ZEROS,  /* its part of the message holds zeros */
    BLOCK_COPIED, /* its part holds pieces that no CRC of a block has checked */
    BLOCK_WHOLE
} block_state;

typedef struct {
    block_state state;
    jscc_block_assembly pieces; /* empty once the block is whole */
} block;

struct jscc_message_assembly {
    size_t length;
    uint32_t digest;
    uint8_t *bytes;
    size_t block_count;
    size_t whole_blocks;
    block blocks[];
};

jscc_message_assembly *jscc_message_assembly_create(size_t length, uint32_t digest)
{
    const size_t count = jscc_block_count(length);
    jscc_message_assembly *self = calloc(1, sizeof *self + count * sizeof(block));
    /* calloc touches no page until its block is whole, so a false length costs no memory. */
    uint8_t *bytes = calloc(length + 1, 1);
    if (!self || !bytes) {
        free(self);
        free(bytes);
        return NULL;
    }
    *self = (jscc_message_assembly){length, digest, bytes, count, 0};
    return self;
}

void jscc_message_assembly_destroy(jscc_message_assembly *message)
{
    if (!message)
        return;
    for (size_t i = 0; i < message->block_count; i++)
        jscc_block_assembly_clear(&message->blocks[i].pieces);
    free(message->bytes);
    free(message);
}

static uint8_t *bytes_of(const jscc_message_assembly *self, size_t index)
{
    return self->bytes + index * JSCC_BLOCK_BYTES;
}

static void zero_block(jscc_message_assembly *self, size_t index)
{
    memset(bytes_of(self, index), 0, jscc_block_length(self->length, index));
    self->blocks[index].state = BLOCK_ZEROS;
}

static void finish_block(jscc_message_assembly *self, size_t index)
{
    jscc_block_assembly *pieces = &self->blocks[index].pieces;
    const size_t length = jscc_block_length(self->length, index);
    const uint8_t *input = pieces->buffer.bytes;
    const bool sound =
        jscc_expand_block(pieces->compressed, input, bytes_of(self, index), length) &&
        jscc_crc_holds(bytes_of(self, index), length, input + pieces->compressed.size);
    jscc_block_assembly_clear(pieces);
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

bool jscc_message_assembly_add(jscc_message_assembly *message, const jscc_header *header,
                               const uint8_t *piece, size_t piece_bytes)
{
    block *own = &message->blocks[header->block];
    if (own->state == BLOCK_WHOLE)
        return true;
    if (!jscc_block_assembly_add(&own->pieces, header, piece, piece_bytes))
        return false;
    if (jscc_reassembly_is_complete(&own->pieces.buffer))
        finish_block(message, header->block);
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
        const uint64_t length = jscc_block_length(message->length, i);
        const jscc_reassembly *buffer = &message->blocks[i].pieces.buffer;
        if (message->blocks[i].state == BLOCK_WHOLE)
            progress += length;
        else if (buffer->bytes)
            progress += length * buffer->arrived / buffer->length;
    }
    return (size_t)progress;
}

const uint8_t *jscc_message_assembly_read(jscc_message_assembly *message, jscc_hole_list *holes)
{
    for (size_t i = 0; i < message->block_count; i++) {
        block *own = &message->blocks[i];
        const size_t length = jscc_block_length(message->length, i);
        if (own->state == BLOCK_COPIED)
            zero_block(message, i);
        if (own->state == BLOCK_WHOLE)
            continue;
        if (own->pieces.buffer.bytes && own->pieces.compressed.codec == JSCC_CODEC_NONE) {
            memcpy(bytes_of(message, i), own->pieces.buffer.bytes, length);
            own->state = BLOCK_COPIED;
            jscc_reassembly_list_holes(&own->pieces.buffer, length, i * JSCC_BLOCK_BYTES, holes);
        } else {
            jscc_hole_list_add(holes, i * JSCC_BLOCK_BYTES, length);
        }
    }
    return message->bytes;
}
