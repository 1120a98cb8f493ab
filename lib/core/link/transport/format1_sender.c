/* The sender of link format 1: it cuts a message into segments as it is, and sends each in the
 * sparsest mode that can carry it. */
#include "base/error.h"
#include "link/frame/checksum.h"
#include "link/frame/codec.h"
#include "link/frame/format1.h"
#include "link/transport/header.h"
#include "link/transport/sender.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    jscc_sender common;
    const jscc_code *code;
    const uint8_t *message;
    uint8_t
        *tail; /* the message from `tail_offset` on, which no segment is longer than, and its CRC */
    size_t tail_offset;
    jscc_header header; /* of the next frame */
    size_t pass_frames;
    uint8_t payload[]; /* and then the room for the tail */
} format1_sender;

static size_t bytes_left(const jscc_header *header)
{
    return header->length + JSCC_CRC_BYTES - header->offset;
}

static size_t segment_length(const jscc_frame_mode *mode, const jscc_header *header)
{
    return jscc_min(mode->payload_bytes - JSCC_FORMAT1_HEADER_BYTES, bytes_left(header));
}

static const uint8_t *segment_at(const format1_sender *self, size_t offset)
{
    return offset < self->tail_offset ? self->message + offset
                                      : self->tail + (offset - self->tail_offset);
}

/* A denser mode never holds more bytes. So going from the densest to the sparsest lets one running
 * count of ones serve all modes. */
static const jscc_frame_mode *choose_mode(const format1_sender *self, const jscc_header *header)
{
    const uint8_t *bytes = segment_at(self, header->offset);
    unsigned chosen = JSCC_DENSEST_MODE;
    size_t length = 0;
    size_t ones = 0;
    for (unsigned word = JSCC_DENSEST_MODE; word > 0;) {
        word -= 2;
        const jscc_frame_mode *mode = jscc_frame_codec_mode(self->common.codec, word);
        for (; length < segment_length(mode, header); length++)
            ones += (size_t)__builtin_popcount(bytes[length]);
        if (ones <= mode->weight)
            chosen = word;
        else if (8 * length - ones <= mode->weight)
            chosen = word + 1;
    }
    return jscc_frame_codec_mode(self->common.codec, chosen);
}

static void start(jscc_sender *sender, const jscc_outgoing_message *message)
{
    format1_sender *self = (format1_sender *)sender;
    const size_t tail_length = jscc_min(jscc_code_k(self->code) / 8, message->length);
    self->tail_offset = message->length - tail_length;
    memcpy(self->tail, message->bytes + self->tail_offset, tail_length);
    jscc_crc_write(message->bytes, message->length, self->tail + tail_length);
    self->message = message->bytes;
    self->header = (jscc_header){
        .sequence = message->sequence, .digest = message->digest, .length = message->length};
    self->pass_frames = 0;
    for (jscc_header header = self->header; bytes_left(&header) > 0; self->pass_frames++)
        header.offset += segment_length(choose_mode(self, &header), &header);
}

static bool encode(format1_sender *self, const jscc_frame_mode *mode, uint8_t *channel)
{
    jscc_write_format1_payload(mode, &self->header, segment_at(self, self->header.offset),
                               self->payload);
    return jscc_frame_codec_encode(self->common.codec, mode, self->payload, channel, NULL);
}

/* A segment that a polar code cannot compress is tried again in a denser mode. */
static bool next(jscc_sender *sender, uint8_t *channel)
{
    format1_sender *self = (format1_sender *)sender;
    if (bytes_left(&self->header) == 0)
        return false;
    const jscc_frame_mode *mode = choose_mode(self, &self->header);
    while (!encode(self, mode, channel) && mode->word < JSCC_DENSEST_MODE)
        mode = jscc_frame_codec_mode(sender->codec, mode->word + 2);
    self->header.offset += segment_length(mode, &self->header);
    return true;
}

static void rewind_message(jscc_sender *sender)
{
    ((format1_sender *)sender)->header.offset = 0;
}

static jscc_packer_summary summary(const jscc_sender *sender)
{
    const format1_sender *self = (const format1_sender *)sender;
    return (jscc_packer_summary){self->pass_frames, self->pass_frames, self->header.length, "none"};
}

static bool set_snr_db(jscc_sender *sender, double snr_db, jscc_error *error)
{
    return jscc_mode_select(((format1_sender *)sender)->code, snr_db, error) != NULL;
}

static void destroy(jscc_sender *sender)
{
    jscc_frame_codec_destroy(sender->codec);
    free(sender);
}

static bool check_settings(const jscc_code *code, const jscc_packer_settings *settings,
                           jscc_error *error)
{
    if (!isnan(settings->snr_db) && !jscc_mode_select(code, settings->snr_db, error))
        return false;
    if (!isnan(settings->repair_percent) || settings->sender != JSCC_RANDOM_SENDER)
        return jscc_reject(error,
                           "%s sends link format 1, which has no repair frames and no sender ID; "
                           "use the code \"auto\", or send several passes",
                           jscc_code_name(code));
    return true;
}

jscc_sender *jscc_format1_sender_create(const jscc_code *code, const jscc_packer_settings *settings,
                                        jscc_error *error)
{
    if (!check_settings(code, settings, error))
        return NULL;
    format1_sender *self =
        jscc_allocate(1, sizeof *self + 2 * (jscc_code_k(code) / 8) + JSCC_CRC_BYTES, error);
    if (!self)
        return NULL;
    jscc_frame_codec *codec = jscc_frame_codec_create(code, settings->p, NULL, error);
    self->common = (jscc_sender){start, next, rewind_message, summary, set_snr_db, destroy, codec};
    self->code = code;
    self->tail = self->payload + jscc_code_k(code) / 8;
    if (codec && jscc_frame_codec_prepare(codec, jscc_frame_codec_mode(codec, 0), error))
        return &self->common;
    destroy(&self->common);
    return NULL;
}
