/* A message that is being put together from its pieces. */
#include "link/assembly.h"

#include <stdlib.h>
#include <string.h>

bool jscc_assembly_open(jscc_assembly *assembly, const jscc_frame_header *header)
{
    const size_t total = header->length + JSCC_TRAILER_BYTES;
    *assembly = (jscc_assembly){
        .header = *header,
        /* calloc touches no page until its piece arrives. */
        .bytes = calloc(total, 1),
        .arrived = calloc(total / 8 + 1, 1),
        .missing = calloc(1, sizeof *assembly->missing),
    };
    if (assembly->bytes && assembly->arrived && assembly->missing)
        return true;
    jscc_assembly_close(assembly);
    return false;
}

void jscc_assembly_close(jscc_assembly *assembly)
{
    free(assembly->bytes);
    free(assembly->arrived);
    free(assembly->missing);
    *assembly = (jscc_assembly){0};
}

static bool has_arrived(const jscc_assembly *assembly, size_t byte)
{
    return assembly->arrived[byte / 8] >> (byte % 8) & 1;
}

static bool is_complete(const jscc_assembly *assembly)
{
    return assembly->arrived_count == assembly->header.length + JSCC_TRAILER_BYTES;
}

bool jscc_assembly_add(jscc_assembly *assembly, size_t offset, const uint8_t *piece, size_t length)
{
    const bool was_complete = is_complete(assembly);
    memcpy(assembly->bytes + offset, piece, length);
    for (size_t byte = offset; byte < offset + length; byte++) {
        assembly->arrived_count += !has_arrived(assembly, byte);
        assembly->arrived[byte / 8] |= (uint8_t)(1U << (byte % 8));
    }
    /* The CRC covers the whole message, so it is not worth trying after every piece. */
    const bool is_last = offset + length == assembly->header.length + JSCC_TRAILER_BYTES;
    if (is_complete(assembly) && (!was_complete || is_last))
        assembly->whole = jscc_trailer_holds(assembly->bytes, assembly->header.length);
    return assembly->whole;
}

/* Counts the holes, and lists them unless `holes` is NULL. */
static size_t find_holes(const jscc_assembly *assembly, jscc_byte_range *holes)
{
    size_t count = 0;
    for (size_t byte = 0; byte < assembly->header.length; byte++) {
        const size_t start = byte;
        while (byte < assembly->header.length && !has_arrived(assembly, byte))
            byte++;
        if (byte > start && holes)
            holes[count] = (jscc_byte_range){start, byte - start};
        count += byte > start;
    }
    return count;
}

/* Falls back on one hole over everything: for pieces of two messages that share a number, a
 * length and a digest, which only the trailer shows, and for want of memory. */
static size_t list_holes(jscc_assembly *assembly)
{
    const size_t count = find_holes(assembly, NULL);
    jscc_byte_range *holes =
        is_complete(assembly) ? NULL : realloc(assembly->missing, (count + 1) * sizeof *holes);
    if (holes) {
        assembly->missing = holes;
        return find_holes(assembly, holes);
    }
    memset(assembly->bytes, 0, assembly->header.length);
    assembly->missing[0] = (jscc_byte_range){0, assembly->header.length};
    return 1;
}

void jscc_assembly_describe(jscc_assembly *assembly, jscc_message *message)
{
    message->seen = true;
    message->whole = assembly->whole;
    message->sequence = assembly->header.sequence;
    message->bytes = assembly->bytes;
    message->length = assembly->header.length;
    message->missing_count = message->whole ? 0 : list_holes(assembly);
    message->missing = assembly->missing;
}
