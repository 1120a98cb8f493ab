/* Puts one compressed block together from its data and repair segments. */
#include "link/transport/block_assembly.h"

#include "link/frame/bytes.h"
#include "link/frame/modes.h"

#include <stdlib.h>
#include <string.h>

static void drop_repair_segments(jscc_block_assembly *self)
{
    free(self->repair_segments);
    free(self->has_repair);
    self->repair_segments = NULL;
    self->has_repair = NULL;
}

void jscc_block_assembly_clear(jscc_block_assembly *block)
{
    drop_repair_segments(block);
    jscc_reassembly_close(&block->buffer);
    *block = (jscc_block_assembly){0};
}

static bool has_repair_segments_of(const jscc_block_assembly *self, const jscc_partition *partition)
{
    return self->has_repair && memcmp(&self->partition, partition, sizeof *partition) == 0;
}

static bool keep_repair_segment(jscc_block_assembly *self, const jscc_partition *partition,
                                size_t index, const uint8_t *segment)
{
    if (!has_repair_segments_of(self, partition)) {
        drop_repair_segments(self);
        self->partition = *partition;
        self->repair_segments = malloc(partition->max_repair_segments * partition->segment_bytes);
        self->has_repair = calloc(partition->max_repair_segments, sizeof *self->has_repair);
    }
    if (!self->repair_segments || !self->has_repair) {
        drop_repair_segments(self);
        return false;
    }
    const size_t slot = index - partition->data_segments;
    memcpy(self->repair_segments + slot * partition->segment_bytes, segment,
           partition->segment_bytes);
    self->has_repair[slot] = true;
    return true;
}

/* Returns whether a group lacks data segments, and has enough repair segments to restore them. */
static bool find_erasures(const jscc_block_assembly *self, size_t group, jscc_erasures *erasures)
{
    const jscc_partition *partition = &self->partition;
    const size_t size = partition->segment_bytes;
    size_t repairs = 0;
    size_t index = group;
    erasures->count = 0;
    for (; index < partition->data_segments; index += partition->groups) {
        if (jscc_reassembly_has(&self->buffer, index * size, size))
            continue;
        if (erasures->count == JSCC_SMALL_GROUP)
            return false;
        erasures->missing[erasures->count++] = index;
    }
    const size_t end = partition->data_segments + partition->max_repair_segments;
    for (; index < end && repairs < erasures->count; index += partition->groups) {
        const size_t slot = index - partition->data_segments;
        if (self->has_repair[slot]) {
            erasures->repairs[repairs] = index;
            erasures->segments[repairs++] = self->repair_segments + slot * size;
        }
    }
    return repairs > 0 && repairs == erasures->count;
}

/* Restores a group's missing data segments. This overwrites its repair segments, which a complete
 * group no longer needs. */
static void repair_group(jscc_block_assembly *self, size_t group)
{
    const size_t size = self->partition.segment_bytes;
    jscc_erasures erasures;
    if (!find_erasures(self, group, &erasures) ||
        !jscc_erasure_decode(&self->partition, self->buffer.bytes, &erasures))
        return;
    for (size_t i = 0; i < erasures.count; i++)
        jscc_reassembly_add(&self->buffer, erasures.missing[i] * size, erasures.segments[i], size);
}

bool jscc_block_assembly_add(jscc_block_assembly *block, const jscc_message_segment *segment)
{
    const jscc_header *header = &segment->header;
    const size_t length = header->size + JSCC_CRC_BYTES;
    if (block->compressed.codec != header->codec || block->buffer.length != length) {
        jscc_block_assembly_clear(block);
        if (!jscc_reassembly_open(&block->buffer, length, JSCC_MAX_MODE_BYTES))
            return false;
        block->compressed = (jscc_compressed){header->codec, header->size};
    }
    if (segment->format == 1) {
        jscc_reassembly_add(&block->buffer, header->offset, segment->bytes, segment->length);
        return true;
    }
    const jscc_partition partition =
        jscc_partition_of(length, segment->length, header->group_limit);
    if (header->segment < partition.data_segments)
        jscc_reassembly_add(&block->buffer, header->segment * segment->length, segment->bytes,
                            segment->length);
    else if (!keep_repair_segment(block, &partition, header->segment, segment->bytes))
        return false;
    if (has_repair_segments_of(block, &partition))
        repair_group(block, header->segment % partition.groups);
    return true;
}
