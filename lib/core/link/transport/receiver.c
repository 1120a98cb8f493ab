/* Sorts good frames to their senders and messages, and keeps each sender's account. */
#include "link/transport/receiver.h"

#include "link/transport/digest.h"
#include "link/transport/erasure.h"
#include "link/transport/open_messages.h"

#include <string.h>

enum {
    /* With more senders than this, the one that has been silent longest is forgotten. */
    SENDERS = 256
};

struct jscc_transport_receiver {
    jscc_reporter reporter;
    jscc_open_messages open;
    uint64_t clock; /* counts the good frames */

    /* The frames that have failed since the last good one, and how many frames may follow that one
     * without being a new message. */
    size_t trailing_failures;
    size_t spare_frames;

    size_t sender_count;
    struct {
        uint32_t id;
        uint64_t last_heard;
    } senders[SENDERS];
    jscc_account accounts[SENDERS];
    jscc_account anonymous_account;
    uint8_t short_message[JSCC_BLOCK_BYTES];
};

static void close_all(void *receiver)
{
    jscc_open_messages *open = &((jscc_transport_receiver *)receiver)->open;
    for (size_t i = 0; i < JSCC_OPEN_MESSAGES; i++)
        jscc_open_messages_close(open, &open->messages[i], NULL);
}

jscc_transport_receiver *jscc_transport_receiver_create(jscc_message_handler handler, void *context,
                                                        jscc_arena *arena)
{
    jscc_transport_receiver *self = jscc_arena_reserve(arena, 1, sizeof *self);
    if (self)
        self->reporter = (jscc_reporter){
            .handler = handler, .context = context, .latest_sequence = JSCC_SEQUENCES - 1};
    return jscc_arena_adopt(arena, self, close_all);
}

/* Returns the account of a sender of format 2, which is new if need be. */
static jscc_account *account_of(jscc_transport_receiver *self, uint32_t id)
{
    size_t index = 0;
    size_t oldest = 0;
    for (; index < self->sender_count && self->senders[index].id != id; index++)
        if (self->senders[index].last_heard < self->senders[oldest].last_heard)
            oldest = index;
    if (index == self->sender_count) {
        index = index < SENDERS ? self->sender_count++ : oldest;
        self->senders[index].id = id;
        memset(&self->accounts[index], 0, sizeof self->accounts[index]);
    }
    self->senders[index].last_heard = self->clock;
    return &self->accounts[index];
}

static jscc_account *follow_sender(jscc_transport_receiver *self,
                                   const jscc_message_segment *segment, jscc_account_step *step)
{
    const jscc_message_id id = jscc_message_id_of(&segment->header);
    const size_t failed_frames = self->reporter.failed_frames;
    if (segment->format == 1) {
        jscc_account_follow_anonymous(&self->anonymous_account, id, failed_frames, step);
        return &self->anonymous_account;
    }
    jscc_account *account = account_of(self, segment->header.sender);
    /* With more senders than one, the failed frames may be anyone's. */
    jscc_account_follow(account, id, self->sender_count == 1 ? failed_frames : 0, step);
    return account;
}

static void deliver(jscc_transport_receiver *self, jscc_account *account,
                    jscc_open_message *message)
{
    const jscc_message_assembly *assembly = message->assembly;
    jscc_open_message_report(message, &self->reporter);
    jscc_account_mark_delivered(account, message->id);
    /* Other senders of the same bytes keep them, and deliver them when they are next heard. */
    for (size_t i = 0; i < JSCC_OPEN_MESSAGES; i++) {
        jscc_open_message *one = &self->open.messages[i];
        if (one != message && one->assembly == assembly && one->reported)
            jscc_open_messages_close(&self->open, one, NULL);
    }
    jscc_open_messages_close(&self->open, message, NULL);
}

/* Settles the message that a segment's sender has moved on from. */
static void leave_message(jscc_transport_receiver *self, jscc_account *account,
                          const jscc_message_segment *segment, const jscc_account_step *step)
{
    const jscc_message_id id = jscc_message_id_of(&segment->header);
    for (size_t i = 0; i < JSCC_OPEN_MESSAGES; i++) {
        jscc_open_message *one = &self->open.messages[i];
        if (!jscc_open_message_is_from(one, segment) || jscc_same_message(one->id, id) ||
            (segment->format == 1 && one->id.sequence != step->predecessor))
            continue;
        if (jscc_message_assembly_is_whole(one->assembly))
            deliver(self, account, one);
        else
            jscc_open_message_report(one, &self->reporter);
    }
}

static jscc_message describe(const jscc_message_segment *segment, const jscc_frame_result *result,
                             size_t frames)
{
    return (jscc_message){.seen = true,
                          .sequence = segment->header.sequence,
                          .length = segment->header.length,
                          .frames = frames,
                          .format = segment->format,
                          .sender = segment->header.sender,
                          .mode = result->mode};
}

static void add_to_long_message(jscc_transport_receiver *self, jscc_account *account,
                                const jscc_message_segment *segment, bool is_new,
                                jscc_frame_result *result)
{
    jscc_open_message *message = jscc_open_messages_find(&self->open, segment);
    if (!message && (message = jscc_open_messages_add(&self->open, segment, &self->reporter)))
        message->reported = true;
    result->good = message && jscc_message_assembly_add(message->assembly, segment);
    result->out_of_memory = !result->good;
    jscc_reporter_count(&self->reporter, result);
    if (!message)
        return;
    message->description = describe(segment, result, message->description.frames + 1);
    message->last_heard = self->clock;
    message->reported &= !is_new;
    result->arrived = jscc_message_assembly_progress(message->assembly);
    if (jscc_message_assembly_is_whole(message->assembly))
        deliver(self, account, message);
}

/* Returns whether the content is valid. If it is not, the message is all zeros. Either way this
 * fills in the digest, which a short header lacks. */
static bool expand_short_message(jscc_transport_receiver *self, jscc_message_segment *segment)
{
    jscc_header *header = &segment->header;
    const jscc_compressed compressed = {header->codec, header->size};
    const bool sound =
        jscc_expand_block(compressed, segment->bytes, self->short_message, header->length);
    header->digest = sound ? jscc_message_digest(self->short_message, header->length)
                           : jscc_message_digest(segment->bytes, header->size);
    if (!sound)
        memset(self->short_message, 0, header->length);
    return sound;
}

static void report_short_message(jscc_transport_receiver *self, const jscc_message_segment *segment,
                                 bool sound, const jscc_frame_result *result)
{
    /* An earlier pass in a slower mode may have begun it as a long message. */
    jscc_open_message *begun = jscc_open_messages_find(&self->open, segment);
    if (begun)
        jscc_open_messages_close(&self->open, begun, NULL);
    jscc_hole_list holes = {0};
    jscc_message outcome = describe(segment, result, 1);
    outcome.whole = sound;
    outcome.bytes = self->short_message;
    if (!sound)
        jscc_hole_list_add(&holes, 0, outcome.length);
    jscc_reporter_count(&self->reporter, result);
    jscc_report_with_holes(&self->reporter, outcome, &holes);
}

static size_t count_spare_frames(const jscc_frame_mode *mode, const jscc_message_segment *segment)
{
    const jscc_header *header = &segment->header;
    if (!mode->rate)
        return 0;
    const jscc_partition partition =
        jscc_partition_of(header->size + JSCC_CRC_BYTES, segment->length, header->group_limit);
    return (1 + (header->is_long ? partition.max_repair_segments : 0)) * mode->rate->copies - 1;
}

static void add_segment(jscc_transport_receiver *self, jscc_message_segment *segment,
                        jscc_frame_result *result)
{
    const jscc_header *header = &segment->header;
    const bool sound = header->is_long || expand_short_message(self, segment);
    result->length = header->length;
    result->arrived = sound ? header->length : 0;

    jscc_account_step step;
    jscc_account *account = follow_sender(self, segment, &step);
    if (!step.is_repeat)
        leave_message(self, account, segment, &step);
    for (size_t i = 0; i < step.lost_count; i++)
        jscc_report(&self->reporter, (jscc_message){.sequence = step.lost[i],
                                                    .format = segment->format,
                                                    .sender = header->sender});
    if (step.is_repeat)
        return;
    if (header->is_long) {
        add_to_long_message(self, account, segment, step.is_new, result);
    } else {
        report_short_message(self, segment, sound, result);
        jscc_account_mark_delivered(account, jscc_message_id_of(header));
    }
}

void jscc_transport_receiver_add(jscc_transport_receiver *receiver, const jscc_frame_mode *mode,
                                 uint8_t *payload, jscc_frame_result *result)
{
    jscc_message_segment segment;
    result->good = mode && jscc_read_segment(mode, payload, &segment);
    if (!result->good) {
        jscc_reporter_count(&receiver->reporter, result);
        receiver->trailing_failures++;
        return;
    }
    receiver->clock++;
    receiver->spare_frames = count_spare_frames(mode, &segment);
    add_segment(receiver, &segment, result);
    receiver->trailing_failures = !result->good;
}

void jscc_transport_receiver_flush(jscc_transport_receiver *receiver)
{
    jscc_reporter *reporter = &receiver->reporter;
    for (size_t i = JSCC_OPEN_MESSAGES; i-- > 0;)
        jscc_open_messages_close(&receiver->open, &receiver->open.messages[i], reporter);
    /* Frames that failed after the last report belonged to a lost message, unless they can have
     * been the last message's repair frames. */
    const unsigned next = (reporter->latest_sequence + 1) % JSCC_SEQUENCES;
    if (reporter->failed_frames > 0 && receiver->trailing_failures > receiver->spare_frames)
        jscc_report(reporter, (jscc_message){.sequence = next});
    reporter->frames = reporter->failed_frames = reporter->iterations = 0;
    receiver->trailing_failures = receiver->spare_frames = receiver->sender_count = 0;
    memset(&receiver->anonymous_account, 0, sizeof receiver->anonymous_account);
}
