/* What a receiver remembers of each sender: which message it is on, and which were delivered. */
#ifndef JSCC_LINK_FORMAT2_SENDERS_H
#define JSCC_LINK_FORMAT2_SENDERS_H

#include "link/message/format2/header.h"

enum {
    /* With more senders than this, the one that has been silent longest is forgotten. */
    JSCC_SENDERS = 256,

    /* A repeat is recognised among this many of a sender's latest messages. */
    JSCC_REPEAT_WINDOW = 64
};

/* Tells one message of a sender from another. */
typedef struct {
    bool valid;
    unsigned sequence;
    uint32_t digest;
    size_t length;
} jscc_message_id;

static inline jscc_message_id jscc_id_of(const jscc_header *header)
{
    return (jscc_message_id){true, header->sequence, header->digest, header->length};
}

/* Returns whether two messages have the same bytes, as far as their IDs can tell. */
static inline bool jscc_same_content(jscc_message_id one, jscc_message_id other)
{
    return one.valid && other.valid && one.digest == other.digest && one.length == other.length;
}

typedef struct {
    uint32_t id;
    uint64_t last_heard;
    jscc_message_id current; /* not valid until the caller has set it */
    jscc_message_id delivered[JSCC_REPEAT_WINDOW];
} jscc_sender;

/* The senders that a receiver has heard. A zeroed struct is an empty table. */
typedef struct {
    size_t count;
    uint64_t clock;
    jscc_sender senders[JSCC_SENDERS];
} jscc_sender_table;

/* Returns the record of a sender that has just been heard, which is new if need be. */
jscc_sender *jscc_sender_heard(jscc_sender_table *table, uint32_t id);

bool jscc_sender_has_delivered(const jscc_sender *sender, jscc_message_id message);

/* Notes that a sender has gone past a sequence number. Returns whether that message is lost, which
 * it is not if it was delivered out of order. */
bool jscc_sender_skip(jscc_sender *sender, unsigned sequence);

/* Notes that a sender's current message is delivered. */
void jscc_sender_mark_delivered(jscc_sender *sender);

#endif
