/* The transport's receiver: it sorts good frames to their senders and messages, and has each
 * message delivered or reported once. */
#ifndef JSCC_LINK_TRANSPORT_RECEIVER_H
#define JSCC_LINK_TRANSPORT_RECEIVER_H

#include "base/arena.h"

#include <jscc/frame.h>

typedef struct jscc_transport_receiver jscc_transport_receiver;

/* `handler` may be NULL. */
jscc_transport_receiver *jscc_transport_receiver_create(jscc_message_handler handler, void *context,
                                                        jscc_arena *arena);

/* Takes the next frame: a payload whose CRC holds, or a NULL `mode` for a frame that failed. It may
 * change the payload. It fills in the result's `length` and `arrived`, and clears `good` if the
 * header is invalid or there is no memory for the frame. */
void jscc_transport_receiver_add(jscc_transport_receiver *receiver, const jscc_frame_mode *mode,
                                 uint8_t *payload, jscc_frame_result *result);

/* Reports the incomplete messages, and forgets the stream. */
void jscc_transport_receiver_flush(jscc_transport_receiver *receiver);

#endif
