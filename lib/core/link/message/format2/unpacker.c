/* The receiving chain of link format 2: read a decoded frame, sort it to its sender and its
 * message, and report each message as whole or as missing. */
#include "base/error.h"
#include "code/rate_adaptive.h"
#include "link/message/checksum.h"
#include "link/message/format2/erasure.h"
#include "link/message/format2/frame_coder.h"
#include "link/message/format2/message_assembly.h"
#include "link/message/format2/senders.h"
#include "link/message/format_unpacker.h"
#include "link/message/mode_word.h"

#include <stdlib.h>
#include <string.h>

enum {
    /* Long messages that are not whole are kept up to this number, and this length in all. */
    OPEN_MESSAGES = 64,
    OPEN_BYTES = 4 * JSCC_MAX_MESSAGE_BYTES
};

/* A long message that is being received. Such messages are told apart by their content, so any
 * sender can fill one's holes. */
typedef struct {
    jscc_message_assembly *assembly; /* NULL if the slot is free */
    jscc_message_id id;              /* this and the next two come from its latest frame */
    uint32_t sender;
    uint64_t last_heard;
    size_t frames;
    bool reported; /* It has been reported as missing, and is kept in case it is sent again. */
} open_message;

typedef struct {
    jscc_format_unpacker common;
    jscc_reporter *reporter;

    /* These describe the frame that was read last. */
    uint8_t bytes[JSCC_MAX_MODE_BYTES];
    jscc_header header;
    const uint8_t *piece;
    size_t piece_bytes;

    jscc_sender_table table;
    open_message messages[OPEN_MESSAGES];
    uint8_t short_message[JSCC_BLOCK_BYTES];
} format2_unpacker;

static bool read_frame(jscc_format_unpacker *unpacker, unsigned word, const uint8_t *bits)
{
    format2_unpacker *self = (format2_unpacker *)unpacker;
    const jscc_mode *mode = jscc_mode_of_word(word);
    const uint8_t *body = jscc_frame_body(mode, bits, self->bytes);
    self->piece = body ? jscc_read_header(body, jscc_body_bytes(mode), &self->header) : NULL;
    if (self->piece)
        self->piece_bytes = (size_t)(body + jscc_body_bytes(mode) - self->piece);
    return self->piece != NULL;
}

static jscc_message outcome_of(uint32_t sender, jscc_message_id id)
{
    return (jscc_message){.seen = id.valid,
                          .sequence = id.sequence,
                          .length = id.length,
                          .format = 2,
                          .sender = sender};
}

static void report_once(const format2_unpacker *self, open_message *message)
{
    if (!message->assembly || message->reported)
        return;
    jscc_hole_list holes = {0};
    jscc_message outcome = outcome_of(message->sender, message->id);
    outcome.whole = jscc_message_assembly_is_whole(message->assembly);
    outcome.bytes = jscc_message_assembly_read(message->assembly, &holes);
    outcome.frames = message->frames;
    jscc_report_with_holes(self->reporter, outcome, &holes);
    message->reported = true;
}

static void close_message(open_message *message)
{
    jscc_message_assembly_destroy(message->assembly);
    *message = (open_message){0};
}

static open_message *find_message(format2_unpacker *self, jscc_message_id id)
{
    for (open_message *one = self->messages; one < self->messages + OPEN_MESSAGES; one++)
        if (jscc_same_content(one->id, id))
            return one;
    return NULL;
}

/* Returns whether `one` should be evicted before `other`. Messages that have been reported go
 * first, and then those that were heard longest ago. */
static bool gives_way_before(const open_message *one, const open_message *other)
{
    return one->reported != other->reported ? one->reported : one->last_heard < other->last_heard;
}

/* Returns a free slot, after closing messages until one of `length` bytes is within the limits. */
static open_message *make_room(format2_unpacker *self, size_t length)
{
    for (;;) {
        open_message *free_slot = NULL;
        open_message *victim = NULL;
        size_t total = length;
        for (open_message *one = self->messages; one < self->messages + OPEN_MESSAGES; one++) {
            total += one->id.length;
            if (!one->assembly)
                free_slot = one;
            else if (!victim || gives_way_before(one, victim))
                victim = one;
        }
        if (!victim || (free_slot && total <= OPEN_BYTES))
            return free_slot;
        report_once(self, victim);
        close_message(victim);
    }
}

/* When a sender begins another message, reports its unfinished one and any that it has skipped. */
static void follow_sender(format2_unpacker *self, jscc_sender *sender, jscc_message_id id)
{
    open_message *unfinished =
        jscc_same_content(sender->current, id) ? NULL : find_message(self, sender->current);
    if (unfinished && unfinished->sender == sender->id)
        report_once(self, unfinished);
    unsigned skipped = 0;
    if (sender->current.valid)
        skipped = jscc_sequence_gap((sender->current.sequence + 1) % JSCC_SEQUENCES, id.sequence);
    else if (self->table.count == 1) /* with more senders, the failed frames may be anyone's */
        skipped = jscc_initial_gap(self->reporter, id.sequence);
    for (; skipped > 0; skipped--) {
        const jscc_message_id lost = {.sequence = (id.sequence - skipped) % JSCC_SEQUENCES};
        if (jscc_sender_skip(sender, lost.sequence))
            jscc_report(self->reporter, outcome_of(sender->id, lost));
    }
    sender->current = id;
}

static void add_to_long_message(format2_unpacker *self, jscc_message_id id,
                                jscc_frame_result *result)
{
    open_message *message = find_message(self, id);
    if (!message) {
        message = make_room(self, id.length);
        message->assembly = jscc_message_assembly_create(id.length, id.digest);
    }
    result->good = message->assembly && jscc_message_assembly_add(message->assembly, &self->header,
                                                                  self->piece, self->piece_bytes);
    jscc_reporter_count(self->reporter, result);
    if (!message->assembly)
        return;
    *message = (open_message){message->assembly,   id,   self->header.sender, self->table.clock,
                              message->frames + 1, false};
    result->arrived = jscc_message_assembly_progress(message->assembly);
    if (!jscc_message_assembly_is_whole(message->assembly))
        return;
    report_once(self, message);
    close_message(message);
    /* Any further frames of this message are repeats, whichever of its senders they come from. */
    for (size_t i = 0; i < self->table.count; i++)
        if (jscc_same_content(self->table.senders[i].current, id))
            jscc_sender_mark_delivered(&self->table.senders[i]);
}

/* Returns whether the content is valid. If it is not, the message is all zeros. Either way this
 * fills in the digest, which a short header lacks. */
static bool expand_short_message(format2_unpacker *self)
{
    jscc_header *header = &self->header;
    const jscc_compressed compressed = {header->codec, header->size};
    const bool sound =
        jscc_expand_block(compressed, self->piece, self->short_message, header->length);
    header->digest = sound ? jscc_message_digest(self->short_message, header->length)
                           : jscc_message_digest(self->piece, header->size);
    if (!sound)
        memset(self->short_message, 0, header->length);
    return sound;
}

static void report_short_message(format2_unpacker *self, jscc_sender *sender, bool sound)
{
    /* An earlier pass in a slower mode may have begun it as a long message. */
    open_message *begun = find_message(self, sender->current);
    if (begun && begun->sender == sender->id)
        close_message(begun);
    jscc_hole_list holes = {0};
    jscc_message outcome = outcome_of(sender->id, sender->current);
    outcome.whole = sound;
    outcome.bytes = self->short_message;
    outcome.frames = 1;
    if (!sound)
        jscc_hole_list_add(&holes, 0, outcome.length);
    jscc_report_with_holes(self->reporter, outcome, &holes);
    jscc_sender_mark_delivered(sender);
}

static void accept_frame(jscc_format_unpacker *unpacker, jscc_frame_result *result)
{
    format2_unpacker *self = (format2_unpacker *)unpacker;
    const jscc_header *header = &self->header;
    const bool sound = header->is_long || expand_short_message(self);
    const jscc_message_id id = jscc_id_of(header);
    const jscc_partition partition =
        jscc_partition_of(header->size + JSCC_CRC_BYTES, self->piece_bytes, header->group_limit);
    const size_t spare_pieces = header->is_long ? partition.max_repair_pieces : 0;
    unpacker->spare_frames = (1 + spare_pieces) * result->mode->copies - 1;
    result->length = header->length;
    result->arrived = sound ? header->length : 0;

    jscc_sender *sender = jscc_sender_heard(&self->table, header->sender);
    if (jscc_sender_has_delivered(sender, id))
        return;
    follow_sender(self, sender, id);
    if (header->is_long) {
        add_to_long_message(self, id, result);
    } else {
        jscc_reporter_count(self->reporter, result);
        report_short_message(self, sender, sound);
    }
}

static void flush(jscc_format_unpacker *unpacker)
{
    format2_unpacker *self = (format2_unpacker *)unpacker;
    for (size_t i = 0; i < OPEN_MESSAGES; i++) {
        report_once(self, &self->messages[i]);
        close_message(&self->messages[i]);
    }
    self->table.count = 0;
}

static void destroy(jscc_format_unpacker *unpacker)
{
    format2_unpacker *self = (format2_unpacker *)unpacker;
    for (size_t i = 0; i < OPEN_MESSAGES; i++)
        close_message(&self->messages[i]);
    free(self);
}

jscc_format_unpacker *jscc_format2_unpacker_create(jscc_reporter *reporter, jscc_error *error)
{
    format2_unpacker *self = calloc(1, sizeof *self);
    if (!self) {
        jscc_fail(error, "out of memory for the receiver of link format 2");
        return NULL;
    }
    self->common = (jscc_format_unpacker){read_frame, accept_frame, flush, destroy, 0};
    self->reporter = reporter;
    return &self->common;
}
