/* The account of one sender's messages. From their sequence numbers and contents it tells repeats,
 * losses and restarts apart. docs/limits.md states its windows. */
#ifndef JSCC_LINK_TRANSPORT_ACCOUNT_H
#define JSCC_LINK_TRANSPORT_ACCOUNT_H

#include "link/transport/header.h"

/* Tells one message of a sender from another. */
typedef struct {
    unsigned sequence;
    uint32_t content; /* a hash of its digest and length */
} jscc_message_id;

jscc_message_id jscc_message_id_of(const jscc_header *header);

static inline bool jscc_same_message(jscc_message_id one, jscc_message_id other)
{
    return one.sequence == other.sequence && one.content == other.content;
}

typedef struct {
    uint32_t content;
    uint32_t state : 2;
    uint32_t stamp : 30; /* In format 1, the account's clock when the slot was written. */
} jscc_account_slot;

/* A zeroed struct is the account of a sender that has not been heard. */
typedef struct {
    bool has_begun;

    /* Format 2 remembers `span` numbers, up to the highest so far, which is `latest`. The sender
     * was last heard at `cursor`, which is behind `latest` while it repeats earlier messages. */
    unsigned latest;
    unsigned span;
    unsigned cursor;
    unsigned restarted_messages; /* the messages since a restart that is not yet certain, or 0 */

    /* Format 1 counts the messages that it has accounted for. It keeps the latest delivered one
     * apart, since another sender may take that one's slot between its passes. */
    uint32_t clock;
    bool has_delivered;
    jscc_message_id delivered;

    jscc_account_slot slots[JSCC_SEQUENCES];
} jscc_account;

/* What one frame shows. */
typedef struct {
    bool is_repeat; /* Its message has been delivered. */
    bool is_new;    /* Its message has been neither heard nor reported. */

    /* In format 1, the number that the frame's sender has moved on from, or JSCC_SEQUENCES. */
    unsigned predecessor;

    /* The messages that are now known to be lost, oldest first. */
    size_t lost_count;
    uint16_t lost[JSCC_SEQUENCES];
} jscc_account_step;

/* Enters a frame of format 2. Before a sender's first frame, at most one message is lost for each
 * of the `failed_frames`, since a receiver that was started late has lost nothing. */
void jscc_account_follow(jscc_account *account, jscc_message_id id, size_t failed_frames,
                         jscc_account_step *step);

/* Enters a frame of format 1, in which all senders share one account because they have no ID. A gap
 * counts as lost only if it is short, or if the `failed_frames` explain it. */
void jscc_account_follow_anonymous(jscc_account *account, jscc_message_id id, size_t failed_frames,
                                   jscc_account_step *step);

void jscc_account_mark_delivered(jscc_account *account, jscc_message_id id);

#endif
