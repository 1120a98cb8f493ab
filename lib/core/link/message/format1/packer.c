/* The sending chain of link format 1: it cuts a message into frames as it is, and encodes them. */
#include "base/error.h"
#include "code/family.h"
#include "code/shared_priors.h"
#include "link/message/format1/frame.h"
#include "link/message/format_packer.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    jscc_format_packer common;
    jscc_frame_format format;
    jscc_encoder *encoder;
    float *priors;            /* NULL if the code has no use for them */
    const uint8_t *message;   /* with its trailer */
    jscc_frame_header header; /* of the next frame */
    size_t pass_frames;
} format1_packer;

static size_t bytes_left(const jscc_frame_header *header)
{
    return header->length + JSCC_TRAILER_BYTES - header->offset;
}

static unsigned next_mode(const format1_packer *self, const jscc_frame_header *header)
{
    return jscc_frame_choose_mode(&self->format, self->message + header->offset,
                                  bytes_left(header));
}

static void start(jscc_format_packer *packer, const jscc_outgoing_message *message)
{
    format1_packer *self = (format1_packer *)packer;
    jscc_crc_write(message->bytes, message->length, message->bytes + message->length);
    self->message = message->bytes;
    self->header = (jscc_frame_header){message->sequence, message->digest, message->length, 0};
    self->pass_frames = 0;
    for (jscc_frame_header header = self->header; bytes_left(&header) > 0; self->pass_frames++)
        header.offset += jscc_frame_piece_length(&self->format, next_mode(self, &header), &header);
}

static bool encode(format1_packer *self, unsigned mode, uint8_t *channel)
{
    jscc_frame_write(&self->format, mode, &self->header, self->message + self->header.offset);
    if (self->priors)
        jscc_frame_priors(&self->format, mode, self->priors);
    jscc_mode_word_write(mode, channel);
    return jscc_encoder_run(self->encoder, self->format.bits, channel + JSCC_MODE_WORD_BITS, NULL);
}

static bool next(jscc_format_packer *packer, uint8_t *channel)
{
    format1_packer *self = (format1_packer *)packer;
    jscc_frame_header *header = &self->header;
    if (bytes_left(header) == 0)
        return false;
    unsigned mode = next_mode(self, header);
    while (!encode(self, mode, channel) && mode < JSCC_LAST_MODE)
        mode += 2;
    header->offset += jscc_frame_piece_length(&self->format, mode, header);
    return true;
}

static void rewind_message(jscc_format_packer *packer)
{
    ((format1_packer *)packer)->header.offset = 0;
}

static jscc_packer_summary summary(const jscc_format_packer *packer)
{
    const format1_packer *self = (const format1_packer *)packer;
    return (jscc_packer_summary){self->pass_frames, self->pass_frames, self->header.length, "none"};
}

static bool set_snr_db(jscc_format_packer *packer, double snr_db, jscc_error *error)
{
    return jscc_mode_select(((format1_packer *)packer)->encoder->code, snr_db, error) != NULL;
}

static void destroy(jscc_format_packer *packer)
{
    format1_packer *self = (format1_packer *)packer;
    jscc_frame_format_free(&self->format);
    jscc_encoder_destroy(self->encoder);
    free(self->priors);
    free(self);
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
                           code->name);
    return true;
}

/* Sets up an encoder that uses priors. A frame that does not fit such a code is tried again in a
 * denser mode, so this also checks that every frame fits in the last mode. */
static bool share_priors(format1_packer *self, const jscc_code *code, jscc_error *error)
{
    if (!jscc_code_shares_priors(code))
        return true;
    self->priors = jscc_allocate(code->k, sizeof *self->priors, error);
    if (!self->priors)
        return false;
    jscc_encoder_share_priors(self->encoder, self->priors);
    jscc_frame_priors(&self->format, JSCC_LAST_MODE, self->priors);
    return jscc_encoder_always_fits(self->encoder) ||
           jscc_reject(error,
                       "some packed frames would not fit %s; pack for a lower p, or raise "
                       "the code's rate or errors",
                       code->name);
}

jscc_format_packer *jscc_format1_packer_create(const jscc_code *code,
                                               const jscc_packer_settings *settings,
                                               jscc_error *error)
{
    if (!check_settings(code, settings, error))
        return NULL;
    format1_packer *self = jscc_allocate(1, sizeof *self, error);
    if (!self)
        return NULL;
    self->common = (jscc_format_packer){start, next, rewind_message, summary, set_snr_db, destroy};
    if (jscc_frame_format_init(&self->format, code, settings->p, error))
        self->encoder = jscc_encoder_create(code, error);
    if (self->encoder && share_priors(self, code, error))
        return &self->common;
    destroy(&self->common);
    return NULL;
}
