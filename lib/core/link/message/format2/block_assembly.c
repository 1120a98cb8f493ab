/* Puts one compressed block together from its data and repair pieces. */
#include "link/message/format2/block_assembly.h"

#include "code/rate_adaptive.h"
#include "link/message/bytes.h"

#include <stdlib.h>
#include <string.h>

static void drop_repair_pieces(jscc_block_assembly *self)
{
    free(self->repair_pieces);
    free(self->has_repair);
    self->repair_pieces = NULL;
    self->has_repair = NULL;
}

void jscc_block_assembly_clear(jscc_block_assembly *block)
{
    drop_repair_pieces(block);
    jscc_reassembly_close(&block->buffer);
    *block = (jscc_block_assembly){0};
}

static bool has_repair_pieces_of(const jscc_block_assembly *self, const jscc_partition *partition)
{
    return self->has_repair && memcmp(&self->partition, partition, sizeof *partition) == 0;
}

static bool keep_repair_piece(jscc_block_assembly *self, const jscc_partition *partition,
                              size_t index, const uint8_t *piece)
{
    if (!has_repair_pieces_of(self, partition)) {
        drop_repair_pieces(self);
        self->partition = *partition;
        self->repair_pieces = malloc(partition->max_repair_pieces * partition->piece_bytes);
        self->has_repair = calloc(partition->max_repair_pieces, sizeof *self->has_repair);
    }
    if (!self->repair_pieces || !self->has_repair) {
        drop_repair_pieces(self);
        return false;
    }
    const size_t slot = index - partition->data_pieces;
    memcpy(self->repair_pieces + slot * partition->piece_bytes, piece, partition->piece_bytes);
    self->has_repair[slot] = true;
    return true;
}

/* Returns whether a group lacks data pieces, and has enough repair pieces to restore them. */
static bool find_erasures(const jscc_block_assembly *self, size_t group, jscc_erasures *erasures)
{
    const jscc_partition *partition = &self->partition;
    const size_t size = partition->piece_bytes;
    size_t repairs = 0;
    size_t index = group;
    erasures->count = 0;
    for (; index < partition->data_pieces; index += partition->groups) {
        if (jscc_reassembly_has(&self->buffer, index * size, size))
            continue;
        if (erasures->count == JSCC_SMALL_GROUP)
            return false;
        erasures->missing[erasures->count++] = index;
    }
    const size_t end = partition->data_pieces + partition->max_repair_pieces;
    for (; index < end && repairs < erasures->count; index += partition->groups) {
        const size_t slot = index - partition->data_pieces;
        if (self->has_repair[slot]) {
            erasures->repairs[repairs] = index;
            erasures->pieces[repairs++] = self->repair_pieces + slot * size;
        }
    }
    return repairs > 0 && repairs == erasures->count;
}

/* Restores a group's missing data pieces. This overwrites its repair pieces, which a complete group
 * no longer needs. */
static void repair_group(jscc_block_assembly *self, size_t group)
{
    const size_t size = self->partition.piece_bytes;
    jscc_erasures erasures;
    if (!find_erasures(self, group, &erasures) ||
        !jscc_erasure_decode(&self->partition, self->buffer.bytes, &erasures))
        return;
    for (size_t i = 0; i < erasures.count; i++)
        jscc_reassembly_add(&self->buffer, erasures.missing[i] * size, erasures.pieces[i], size);
}

bool jscc_block_assembly_add(jscc_block_assembly *block, const jscc_header *header,
                             const uint8_t *piece, size_t piece_bytes)
{
    const size_t length = header->size + JSCC_CRC_BYTES;
    if (block->compressed.codec != header->codec || block->buffer.length != length) {
        jscc_block_assembly_clear(block);
        if (!jscc_reassembly_open(&block->buffer, length, JSCC_MAX_MODE_BYTES))
            return false;
        block->compressed = (jscc_compressed){header->codec, header->size};
    }
    const jscc_partition partition = jscc_partition_of(length, piece_bytes, header->group_limit);
    if (header->piece < partition.data_pieces)
        jscc_reassembly_add(&block->buffer, header->piece * piece_bytes, piece, piece_bytes);
    else if (!keep_repair_piece(block, &partition, header->piece, piece))
        return false;
    if (has_repair_pieces_of(block, &partition))
        repair_group(block, header->piece % partition.groups);
    return true;
}
