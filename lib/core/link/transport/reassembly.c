/* A string of bytes that arrives in segments, in any order and perhaps more than once. */
#include "link/transport/reassembly.h"

#include "base/bits.h"
#include "base/error.h"

#include <stdlib.h>
#include <string.h>

bool jscc_reassembly_open(jscc_reassembly *buffer, size_t length, size_t padding)
{
    /* calloc touches no page until its segment arrives, so a false length costs no memory. */
    *buffer = (jscc_reassembly){.bytes = calloc(length + padding, 1),
                                .bitmap = calloc(length / 8 + 1, 1),
                                .length = length};
    if (buffer->bytes && buffer->bitmap)
        return true;
    jscc_reassembly_close(buffer);
    return false;
}

void jscc_reassembly_close(jscc_reassembly *buffer)
{
    free(buffer->bytes);
    free(buffer->bitmap);
    *buffer = (jscc_reassembly){0};
}

static bool has_byte(const jscc_reassembly *buffer, size_t byte)
{
    return buffer->bitmap[byte / 8] >> (byte % 8) & 1;
}

void jscc_reassembly_add(jscc_reassembly *buffer, size_t offset, const uint8_t *segment,
                         size_t length)
{
    const size_t end = jscc_min(offset + length, buffer->length);
    memcpy(buffer->bytes + offset, segment, end - offset);
    for (size_t byte = offset; byte < end; byte++) {
        buffer->arrived += !has_byte(buffer, byte);
        buffer->bitmap[byte / 8] |= (uint8_t)(1U << (byte % 8));
    }
}

/* Returns the end of the run of bytes from `byte` that have all arrived, or are all missing. */
static size_t end_of_run(const jscc_reassembly *buffer, size_t byte, size_t end, bool arrived)
{
    const uint8_t eight_alike = arrived ? UINT8_MAX : 0;
    while (byte < end && has_byte(buffer, byte) == arrived)
        byte += buffer->bitmap[byte / 8] == eight_alike ? 8 - byte % 8 : 1;
    return jscc_min(byte, end);
}

bool jscc_reassembly_has(const jscc_reassembly *buffer, size_t offset, size_t length)
{
    const size_t end = jscc_min(offset + length, buffer->length);
    return end_of_run(buffer, offset, end, true) == end;
}

void jscc_hole_list_add(jscc_hole_list *holes, size_t start, size_t length)
{
    jscc_byte_range *last = holes->count > 0 ? &holes->ranges[holes->count - 1] : NULL;
    if (last && last->start + last->length == start) {
        last->length += length;
        return;
    }
    jscc_byte_range *ranges =
        jscc_reserve(holes->ranges, &holes->capacity, holes->count + 1, sizeof *ranges, NULL);
    if (!ranges) {
        holes->out_of_memory = true;
        return;
    }
    holes->ranges = ranges;
    holes->ranges[holes->count++] = (jscc_byte_range){start, length};
}

void jscc_reassembly_list_holes(const jscc_reassembly *buffer, size_t length, size_t origin,
                                jscc_hole_list *holes)
{
    for (size_t start = end_of_run(buffer, 0, length, true); start < length;) {
        const size_t end = end_of_run(buffer, start, length, false);
        jscc_hole_list_add(holes, origin + start, end - start);
        start = end_of_run(buffer, end, length, true);
    }
}
