/* Finds the KISS frames or the lines in a stream of bytes. */
#include "base/error.h"
#include "link/transport/logs/hex.h"
#include "link/transport/model/model.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    /* KISS's special bytes (Chepponis and Karn, 1987). */
    FEND = 0xC0,
    FESC = 0xDB,
    TFEND = 0xDC,
    TFESC = 0xDD,

    /* Its commands: data, the last of a modem's settings, and leaving KISS. */
    DATA = 0,
    LAST_SETTING = 6,
    RETURN = 0xFF,

    /* gr-satellites sends this before a packet, with its time in milliseconds. */
    TIMESTAMP = 9,

    /* The longest packet, with "0x" and two separators for each byte, a time and a comment. */
    LONGEST_LINE = 8 * JSCC_MAX_PACKET_BYTES
};

struct jscc_log_reader {
    jscc_log_format format;
    jscc_log_handler handler;
    void *context;
    size_t number; /* of frames or lines so far */
    size_t length; /* of the present one, whose start is in `held` */
    uint8_t held[LONGEST_LINE + 1];
    uint8_t previous;

    bool is_in_frame;
    bool is_broken;
    double time;   /* of the next KISS frame */
    bool is_utf16; /* The lines have a zero byte beside each letter. */
};

jscc_log_reader *jscc_log_reader_create(jscc_log_format format, jscc_log_handler handler,
                                        void *context, jscc_error *error)
{
    jscc_log_reader *self = jscc_allocate(1, sizeof *self, error);
    if (self)
        *self = (jscc_log_reader){
            .format = format, .handler = handler, .context = context, .time = NAN};
    return self;
}

void jscc_log_reader_destroy(jscc_log_reader *reader)
{
    free(reader);
}

static void hold(jscc_log_reader *self, uint8_t byte)
{
    if (self->length < LONGEST_LINE)
        self->held[self->length] = byte;
    self->length++;
}

/* Hands on a packet if the frame or the line `is_sound` and has one, or else the fault. */
static void finish(jscc_log_reader *self, bool is_sound, const jscc_logged_packet *packet,
                   jscc_error *fault)
{
    char place[48];
    snprintf(place, sizeof place, "%s %zu", self->format == JSCC_LOG_KISS ? "KISS frame" : "line",
             ++self->number);
    self->length = 0;
    self->is_broken = false;
    if (is_sound && !packet->bytes)
        return;
    if (is_sound && jscc_check_packet_length(packet->length, fault)) {
        self->handler(packet, NULL, self->context);
        return;
    }
    jscc_error_prefix(fault, place);
    self->handler(NULL, fault->message, self->context);
}

static bool read_frame(jscc_log_reader *self, jscc_logged_packet *packet, jscc_error *fault)
{
    const unsigned command = self->held[0] == RETURN ? LAST_SETTING : self->held[0] & 15U;
    if (!self->is_in_frame)
        return jscc_reject(fault, "its %zu bytes have no C0 before them", self->length);
    if (self->is_broken || self->previous == FESC)
        return jscc_reject(fault, "it has a DB that neither DC nor DD follows");
    if (command == DATA) {
        *packet = (jscc_logged_packet){self->held + 1, self->length - 1, self->time};
        self->time = NAN;
    } else if (command == TIMESTAMP && self->length == 9) {
        self->time = 0;
        for (size_t i = 1; i < self->length; i++)
            self->time = 256 * self->time + self->held[i] / 1000.0;
    } else if (command > LAST_SETTING) {
        return jscc_reject(fault, "its command, %02x, is unknown", self->held[0]);
    }
    return true;
}

static void take_kiss(jscc_log_reader *self, uint8_t byte)
{
    if (byte == FEND) {
        jscc_logged_packet packet = {0};
        jscc_error fault;
        if (self->length > 0)
            finish(self, read_frame(self, &packet, &fault), &packet, &fault);
        self->is_in_frame = true;
    } else if (self->previous == FESC) {
        self->is_broken |= byte != TFEND && byte != TFESC;
        hold(self, byte == TFEND ? FEND : FESC);
    } else if (byte != FESC) {
        hold(self, byte);
    }
}

static void finish_line(jscc_log_reader *self)
{
    jscc_logged_packet packet = {0};
    jscc_error fault;
    bool is_sound = self->length <= LONGEST_LINE ||
                    jscc_reject(&fault, "it has %zu characters, and a packet at most %d bytes",
                                self->length, JSCC_MAX_PACKET_BYTES);
    is_sound = is_sound && (!self->is_broken || jscc_reject(&fault, "it has a zero byte"));
    if (is_sound) {
        self->held[self->length] = 0;
        is_sound = jscc_parse_hex_line((char *)self->held, &packet, &fault);
    }
    finish(self, is_sound, &packet, &fault);
}

static void take_text(jscc_log_reader *self, uint8_t byte)
{
    const bool is_order_mark =
        self->length == 0 && (byte >= 0xFE || byte == 0xEF || byte == 0xBB || byte == 0xBF);
    self->is_utf16 |= is_order_mark && byte >= 0xFE && self->number == 0;
    if (byte == '\r' || (byte == '\n' && self->previous != '\r')) {
        finish_line(self);
    } else if (byte != '\n' && !is_order_mark) {
        self->is_broken |= byte == 0;
        hold(self, byte);
    }
}

void jscc_log_reader_write(jscc_log_reader *reader, const uint8_t *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (reader->is_utf16 && bytes[i] == 0)
            continue;
        (reader->format == JSCC_LOG_KISS ? take_kiss : take_text)(reader, bytes[i]);
        reader->previous = bytes[i];
    }
    jscc_error fault;
    if (count == 0 && reader->length > 0 && reader->format == JSCC_LOG_HEX)
        finish_line(reader);
    else if (count == 0 && reader->length > 0)
        finish(reader, jscc_reject(&fault, "its %zu bytes have no C0 after them", reader->length),
               NULL, &fault);
}
