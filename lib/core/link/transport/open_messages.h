/* The long messages that are being received.
 *
 * Messages with the same content share one assembly, so any sender can fill another's holes.
 */
#ifndef JSCC_LINK_TRANSPORT_OPEN_MESSAGES_H
#define JSCC_LINK_TRANSPORT_OPEN_MESSAGES_H

#include "link/transport/account.h"
#include "link/transport/message_assembly.h"
#include "link/transport/reporter.h"

enum {
    JSCC_OPEN_MESSAGES = 64
};

typedef struct {
    jscc_message_assembly *assembly; /* NULL if the place is free */
    jscc_message_id id;
    jscc_message description; /* all but what the assembly and the reporter know */
    uint64_t last_heard;
    bool reported; /* It was reported as missing, and is kept in case it is sent again. */
} jscc_open_message;

/* A zeroed struct has none. */
typedef struct {
    jscc_open_message messages[JSCC_OPEN_MESSAGES];
} jscc_open_messages;

/* Returns whether a message is open, and from the same sender as a segment. */
bool jscc_open_message_is_from(const jscc_open_message *message,
                               const jscc_message_segment *segment);

/* Returns a segment's message, or NULL. */
jscc_open_message *jscc_open_messages_find(jscc_open_messages *table,
                                           const jscc_message_segment *segment);

/* Opens a segment's message, and gives up others to make room. Returns NULL for want of memory. */
jscc_open_message *jscc_open_messages_add(jscc_open_messages *table,
                                          const jscc_message_segment *segment,
                                          jscc_reporter *reporter);

/* Delivers a message if it is whole, and otherwise reports it as missing unless that was done. */
void jscc_open_message_report(jscc_open_message *message, jscc_reporter *reporter);

/* Frees a message's place. Unless `reporter` is NULL, an incomplete message is reported first. */
void jscc_open_messages_close(jscc_open_messages *table, jscc_open_message *message,
                              jscc_reporter *reporter);

#endif
