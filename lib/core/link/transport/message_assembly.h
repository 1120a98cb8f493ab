/* Puts a long message together: it expands and checks each block once that is complete. */
#ifndef JSCC_LINK_TRANSPORT_MESSAGE_ASSEMBLY_H
#define JSCC_LINK_TRANSPORT_MESSAGE_ASSEMBLY_H

#include "link/transport/header.h"
#include "link/transport/reassembly.h"

typedef struct jscc_message_assembly jscc_message_assembly;

/* Begins the message that a segment with a long header belongs to, without adding that segment.
 * Returns NULL for want of memory. */
jscc_message_assembly *jscc_message_assembly_create(const jscc_message_segment *segment);
void jscc_message_assembly_destroy(jscc_message_assembly *message);

/* Returns whether a segment is of a message with the same format, length and digest. */
bool jscc_message_assembly_takes(const jscc_message_assembly *message,
                                 const jscc_message_segment *segment);

/* Adds such a segment. A block that turns out to be damaged is emptied, for a later pass to fill.
 * Fails only for want of memory. */
bool jscc_message_assembly_add(jscc_message_assembly *message, const jscc_message_segment *segment);

/* Returns whether every block's CRC holds, and the message's digest too. */
bool jscc_message_assembly_is_whole(const jscc_message_assembly *message);

/* Returns how far the message has come, in its own bytes. */
size_t jscc_message_assembly_progress(const jscc_message_assembly *message);

/* Returns the message's bytes, which it keeps, and lists the holes, which are zeros. A compressed
 * block is there whole or not at all. */
const uint8_t *jscc_message_assembly_read(jscc_message_assembly *message, jscc_hole_list *holes);

#endif
