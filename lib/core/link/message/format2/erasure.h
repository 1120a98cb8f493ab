/* Cuts a block into pieces, and protects them with a systematic Reed-Solomon erasure code.
 *
 * The data pieces are numbered from 0, and the repair pieces follow them. Piece i belongs to group
 * i modulo the number of groups, so an outage is spread over all groups. A group can be restored
 * from any of its pieces that are as many as its data pieces.
 */
#ifndef JSCC_LINK_FORMAT2_ERASURE_H
#define JSCC_LINK_FORMAT2_ERASURE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* A group has at most 256 pieces in all. Large groups need fewer repair pieces for the same safety,
 * but have room for only JSCC_LARGE_GROUP_PERCENT of them. */
enum {
    JSCC_LARGE_GROUP = 204,
    JSCC_LARGE_GROUP_PERCENT = 25,
    JSCC_SMALL_GROUP = 128
};

typedef struct {
    size_t piece_bytes;
    size_t data_pieces;
    size_t groups;
    size_t max_repair_pieces;
} jscc_partition;

/* Cuts `length` bytes, at least 1, into groups of at most `group_limit` data pieces. */
jscc_partition jscc_partition_of(size_t length, size_t piece_bytes, size_t group_limit);

/* Writes the piece `index`, of either kind. `block` must be padded with zeros to whole pieces. */
void jscc_erasure_encode(const jscc_partition *partition, const uint8_t *block, size_t index,
                         uint8_t *piece);

/* The missing data pieces of one group, and as many of its repair pieces. */
typedef struct {
    size_t count;
    size_t missing[JSCC_SMALL_GROUP];  /* the data pieces' numbers, in ascending order */
    size_t repairs[JSCC_SMALL_GROUP];  /* the repair pieces' numbers */
    uint8_t *pieces[JSCC_SMALL_GROUP]; /* the repair pieces' bytes */
} jscc_erasures;

/* Replaces each of erasures->pieces with the data piece at the same place of erasures->missing.
 * `block` holds the group's other data pieces. Fails, and changes nothing, for want of memory. */
bool jscc_erasure_decode(const jscc_partition *partition, const uint8_t *block,
                         const jscc_erasures *erasures);

#endif
