/* Puts one compressed block together from its data and repair segments.
 *
 * It keeps track of bytes and not of segments, so frames of different modes fill the same block.
 */
#ifndef JSCC_LINK_TRANSPORT_BLOCK_ASSEMBLY_H
#define JSCC_LINK_TRANSPORT_BLOCK_ASSEMBLY_H

#include "link/transport/erasure.h"
#include "link/transport/header.h"
#include "link/transport/reassembly.h"

/* A block that is being received. A zeroed struct is an empty block. */
typedef struct {
    jscc_compressed compressed;
    jscc_reassembly buffer; /* the compressed bytes and their CRC; closed while empty */

    /* The repair segments that wait for more of their group. They are all of one partition. */
    jscc_partition partition;
    uint8_t *repair_segments;
    bool *has_repair;
} jscc_block_assembly;

/* Adds a segment with a long header. If its codec or size is not the block's so far, the block
 * starts again. Fails only for want of memory. */
bool jscc_block_assembly_add(jscc_block_assembly *block, const jscc_message_segment *segment);

/* Frees all that it holds, and leaves it empty. */
void jscc_block_assembly_clear(jscc_block_assembly *block);

#endif
