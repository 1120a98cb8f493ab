/* A string of bytes that arrives in segments, in any order and perhaps more than once. */
#ifndef JSCC_LINK_TRANSPORT_REASSEMBLY_H
#define JSCC_LINK_TRANSPORT_REASSEMBLY_H

#include <jscc/packing.h>

typedef struct {
    uint8_t *bytes;  /* zero wherever nothing has arrived; NULL while the buffer is closed */
    uint8_t *bitmap; /* a bit for each byte, set once it has arrived */
    size_t length;
    size_t arrived; /* the number of bits that are set */
} jscc_reassembly;

/* Opens a buffer of `length` bytes, with `padding` zeros after them. Fails only for want of memory,
 * and then leaves the buffer closed. */
bool jscc_reassembly_open(jscc_reassembly *buffer, size_t length, size_t padding);
void jscc_reassembly_close(jscc_reassembly *buffer);

/* Copies a segment to `offset`, which must lie inside the buffer. What reaches past the end is left
 * out. */
void jscc_reassembly_add(jscc_reassembly *buffer, size_t offset, const uint8_t *segment,
                         size_t length);

/* Returns whether all of a range has arrived. What reaches past the end counts as arrived. */
bool jscc_reassembly_has(const jscc_reassembly *buffer, size_t offset, size_t length);

static inline bool jscc_reassembly_is_complete(const jscc_reassembly *buffer)
{
    return buffer->arrived == buffer->length;
}

/* A list of missing ranges in ascending order. It starts zeroed, and free() releases `ranges`. */
typedef struct {
    jscc_byte_range *ranges;
    size_t count;
    size_t capacity;
    bool out_of_memory; /* some range could not be added */
} jscc_hole_list;

/* Appends a range, and joins it to the last one if they touch. */
void jscc_hole_list_add(jscc_hole_list *holes, size_t start, size_t length);

/* Appends the ranges that are missing among the first `length` bytes, each moved up by `origin`. */
void jscc_reassembly_list_holes(const jscc_reassembly *buffer, size_t length, size_t origin,
                                jscc_hole_list *holes);

#endif
