/* The receiving chain of link format 1: it reads decoded frames, and joins their pieces into
 * messages. */
#include "base/bits.h"
#include "base/error.h"
#include "link/message/format1/frame.h"
#include "link/message/format_unpacker.h"

#include <stdlib.h>
#include <string.h>

enum {
    OPEN_MESSAGES = 4
};

typedef struct {
    jscc_frame_header header; /* of the first frame that came */
    jscc_reassembly buffer;   /* with the trailer; closed if the slot is free */
} open_message;

typedef struct {
    jscc_format_unpacker common;
    jscc_frame_format format;
    jscc_reporter *reporter;

    /* These describe the frame that was read last. */
    unsigned mode;
    jscc_frame_header header;
    const uint8_t *piece;

    open_message messages[OPEN_MESSAGES]; /* the open ones share a sequence number */
    jscc_frame_header delivered;          /* the last whole message's, whose repeats are dropped */
    bool in_step; /* a message has been seen, so `next_sequence` is the sender's */
    unsigned next_sequence;
} format1_unpacker;

static bool read_frame(jscc_format_unpacker *unpacker, unsigned word, const uint8_t *bits)
{
    format1_unpacker *self = (format1_unpacker *)unpacker;
    self->mode = word;
    memcpy(self->format.bits, bits, self->format.k);
    self->piece = jscc_frame_read(&self->format, word, &self->header);
    return self->piece != NULL;
}

static void report_and_close(format1_unpacker *self, open_message *message, bool whole)
{
    jscc_reassembly *buffer = &message->buffer;
    const size_t length = message->header.length;
    jscc_hole_list holes = {0};
    if (!jscc_reassembly_is_complete(buffer)) {
        jscc_reassembly_list_holes(buffer, length, 0, &holes);
    } else if (!whole) {
        /* The pieces are of two messages that share a number, a length and a digest. */
        memset(buffer->bytes, 0, length);
        jscc_hole_list_add(&holes, 0, length);
    }
    const jscc_message outcome = {.whole = whole,
                                  .seen = true,
                                  .sequence = message->header.sequence,
                                  .bytes = buffer->bytes,
                                  .length = length,
                                  .frames = self->reporter->frames,
                                  .format = 1};
    jscc_report_with_holes(self->reporter, outcome, &holes);
    jscc_reassembly_close(buffer);
    self->next_sequence = (outcome.sequence + 1) % JSCC_SEQUENCES;
}

static void report_skipped(format1_unpacker *self, unsigned sequence)
{
    unsigned skipped = self->in_step ? jscc_sequence_gap(self->next_sequence, sequence)
                                     : jscc_initial_gap(self->reporter, sequence);
    for (; skipped > 0; skipped--)
        jscc_report(self->reporter,
                    (jscc_message){.sequence = (sequence - skipped) % JSCC_SEQUENCES, .format = 1});
    self->next_sequence = sequence;
    self->in_step = true;
}

/* Returns the header's message, opened if need be; or NULL for want of memory. */
static open_message *find_or_open(format1_unpacker *self, const jscc_frame_header *header)
{
    open_message *emptiest = self->messages;
    for (open_message *one = self->messages; one < self->messages + OPEN_MESSAGES; one++) {
        if (one->buffer.bytes && jscc_same_message(&one->header, header))
            return one;
        if (one->buffer.bytes && one->header.sequence != header->sequence)
            report_and_close(self, one, false);
        if (one->buffer.arrived < emptiest->buffer.arrived)
            emptiest = one;
    }
    if (emptiest->buffer.bytes)
        report_and_close(self, emptiest, false);
    report_skipped(self, header->sequence);
    emptiest->header = *header;
    const size_t total = header->length + JSCC_TRAILER_BYTES;
    return jscc_reassembly_open(&emptiest->buffer, total, 0) ? emptiest : NULL;
}

/* Returns whether the message is now whole. One that is complete but fails its CRC stays open, so
 * that later passes can overwrite the wrong pieces. */
static bool add_piece(const format1_unpacker *self, jscc_reassembly *buffer)
{
    const jscc_frame_header *header = &self->header;
    const size_t length = jscc_frame_piece_length(&self->format, self->mode, header);
    const bool was_complete = jscc_reassembly_is_complete(buffer);
    jscc_reassembly_add(buffer, header->offset, self->piece, length);
    /* The CRC covers the whole message, so it is not worth trying after every piece. */
    const bool is_last = header->offset + length == buffer->length;
    return jscc_reassembly_is_complete(buffer) && (!was_complete || is_last) &&
           jscc_crc_holds(buffer->bytes, header->length, buffer->bytes + header->length);
}

static void accept_frame(jscc_format_unpacker *unpacker, jscc_frame_result *result)
{
    format1_unpacker *self = (format1_unpacker *)unpacker;
    if (jscc_same_message(&self->header, &self->delivered)) {
        result->length = result->arrived = self->header.length;
        return;
    }
    open_message *message = find_or_open(self, &self->header);
    result->good = message != NULL;
    jscc_reporter_count(self->reporter, result);
    if (!message)
        return;
    const bool whole = add_piece(self, &message->buffer);
    result->length = self->header.length;
    result->arrived = jscc_min(message->buffer.arrived, result->length);
    if (whole) {
        self->delivered = self->header;
        report_and_close(self, message, true);
    }
}

static void flush(jscc_format_unpacker *unpacker)
{
    format1_unpacker *self = (format1_unpacker *)unpacker;
    for (size_t i = 0; i < OPEN_MESSAGES; i++)
        if (self->messages[i].buffer.bytes)
            report_and_close(self, &self->messages[i], false);
    self->delivered.sequence = JSCC_SEQUENCES;
    self->in_step = false;
}

static void destroy(jscc_format_unpacker *unpacker)
{
    format1_unpacker *self = (format1_unpacker *)unpacker;
    jscc_frame_format_free(&self->format);
    for (size_t i = 0; i < OPEN_MESSAGES; i++)
        jscc_reassembly_close(&self->messages[i].buffer);
    free(self);
}

jscc_format_unpacker *jscc_format1_unpacker_create(const jscc_code *code, double p,
                                                   jscc_reporter *reporter, jscc_error *error)
{
    format1_unpacker *self = jscc_allocate(1, sizeof *self, error);
    if (!self)
        return NULL;
    *self = (format1_unpacker){.common = {read_frame, accept_frame, flush, destroy, 0},
                               .reporter = reporter,
                               .delivered.sequence = JSCC_SEQUENCES};
    if (jscc_frame_format_init(&self->format, code, p, error))
        return &self->common;
    destroy(&self->common);
    return NULL;
}
