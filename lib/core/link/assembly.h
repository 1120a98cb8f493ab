/* A message that is being put together from its pieces. */
#ifndef JSCC_LINK_ASSEMBLY_H
#define JSCC_LINK_ASSEMBLY_H

#include "link/frame.h"

typedef struct {
    jscc_frame_header header; /* of the first frame that came */
    uint8_t *bytes;           /* with the trailer; NULL when no message is open */
    uint8_t *arrived;         /* a bit a byte */
    size_t arrived_count;
    bool whole;
    jscc_byte_range *missing;
} jscc_assembly;

/* Fails only for want of memory. */
bool jscc_assembly_open(jscc_assembly *assembly, const jscc_frame_header *header);
void jscc_assembly_close(jscc_assembly *assembly);

/* Returns whether the message is now whole. One that is complete but fails its CRC holds pieces
 * of another with the same digest, and stays open for those to be overwritten. */
bool jscc_assembly_add(jscc_assembly *assembly, size_t offset, const uint8_t *piece, size_t length);

/* Fills in all of `message` but its counts of frames and iterations. */
void jscc_assembly_describe(jscc_assembly *assembly, jscc_message *message);

#endif
