/* What a receiver remembers of each sender. */
#include "link/message/format2/senders.h"

jscc_sender *jscc_sender_heard(jscc_sender_table *table, uint32_t id)
{
    jscc_sender *end = table->senders + table->count;
    jscc_sender *oldest = table->senders;
    jscc_sender *sender = table->senders;
    for (; sender < end && sender->id != id; sender++)
        if (sender->last_heard < oldest->last_heard)
            oldest = sender;
    if (sender == end) {
        sender = table->count < JSCC_SENDERS ? &table->senders[table->count++] : oldest;
        *sender = (jscc_sender){.id = id};
    }
    sender->last_heard = ++table->clock;
    return sender;
}

bool jscc_sender_has_delivered(const jscc_sender *sender, jscc_message_id message)
{
    const jscc_message_id kept = sender->delivered[message.sequence % JSCC_REPEAT_WINDOW];
    return kept.sequence == message.sequence && jscc_same_content(kept, message);
}

bool jscc_sender_skip(jscc_sender *sender, unsigned sequence)
{
    jscc_message_id *kept = &sender->delivered[sequence % JSCC_REPEAT_WINDOW];
    kept->valid = kept->valid && kept->sequence == sequence;
    return !kept->valid;
}

void jscc_sender_mark_delivered(jscc_sender *sender)
{
    sender->delivered[sender->current.sequence % JSCC_REPEAT_WINDOW] = sender->current;
}
