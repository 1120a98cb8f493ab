/* Cuts a block into segments, and protects them with a systematic Reed-Solomon erasure code.
 *
 * The data segments are numbered from 0, and the repair segments follow them. Segment i belongs to
 * group i modulo the number of groups, so an outage is spread over all groups. A group can be
 * restored from any of its segments that are as many as its data segments.
 */
#ifndef JSCC_LINK_TRANSPORT_ERASURE_H
#define JSCC_LINK_TRANSPORT_ERASURE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* A group has at most 256 segments in all. Large groups need fewer repair segments for the same
 * safety, but have room for only JSCC_LARGE_GROUP_PERCENT of them. */
enum {
    JSCC_LARGE_GROUP = 204,
    JSCC_LARGE_GROUP_PERCENT = 25,
    JSCC_SMALL_GROUP = 128
};

typedef struct {
    size_t segment_bytes;
    size_t data_segments;
    size_t groups;
    size_t max_repair_segments;
} jscc_partition;

/* Cuts `length` bytes, at least 1, into groups of at most `group_limit` data segments. */
jscc_partition jscc_partition_of(size_t length, size_t segment_bytes, size_t group_limit);

/* Writes the segment `index`, of either kind. `block` must be padded with zeros to whole segments.
 */
void jscc_erasure_encode(const jscc_partition *partition, const uint8_t *block, size_t index,
                         uint8_t *segment);

/* The missing data segments of one group, and as many of its repair segments. */
typedef struct {
    size_t count;
    size_t missing[JSCC_SMALL_GROUP];    /* the data segments' numbers, in ascending order */
    size_t repairs[JSCC_SMALL_GROUP];    /* the repair segments' numbers */
    uint8_t *segments[JSCC_SMALL_GROUP]; /* the repair segments' bytes */
} jscc_erasures;

/* Replaces each of erasures->segments with the data segment at the same place of erasures->missing.
 * `block` holds the group's other data segments. Fails, and changes nothing, for want of memory. */
bool jscc_erasure_decode(const jscc_partition *partition, const uint8_t *block,
                         const jscc_erasures *erasures);

#endif
