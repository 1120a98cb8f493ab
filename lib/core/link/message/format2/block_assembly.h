/* Puts one compressed block together from its data and repair pieces.
 *
 * It keeps track of bytes and not of pieces, so frames of different modes fill the same block.
 */
#ifndef JSCC_LINK_FORMAT2_BLOCK_ASSEMBLY_H
#define JSCC_LINK_FORMAT2_BLOCK_ASSEMBLY_H

#include "link/message/format2/erasure.h"
#include "link/message/format2/header.h"
#include "link/message/reassembly.h"

/* A block that is being received. A zeroed struct is an empty block. */
typedef struct {
    jscc_compressed compressed;
    jscc_reassembly buffer; /* the compressed bytes and their CRC; closed while empty */

    /* The repair pieces that wait for more of their group. They are all of one partition. */
    jscc_partition partition;
    uint8_t *repair_pieces;
    bool *has_repair;
} jscc_block_assembly;

/* Adds the piece that a long header describes. If the header's codec or size is not the block's so
 * far, the block starts again. Fails only for want of memory. */
bool jscc_block_assembly_add(jscc_block_assembly *block, const jscc_header *header,
                             const uint8_t *piece, size_t piece_bytes);

/* Frees all that it holds, and leaves it empty. */
void jscc_block_assembly_clear(jscc_block_assembly *block);

#endif
