/* Cuts messages into frames, and encodes them. */
#include "base/error.h"
#include "code/family.h"
#include "link/frame.h"

#include <stdlib.h>
#include <string.h>

struct jscc_packer {
    jscc_frame_format format;
    jscc_encoder *encoder;
    float *priors; /* NULL if the code has no use for them */
    unsigned next_sequence;
    uint8_t *message;         /* with its trailer */
    jscc_frame_header header; /* of the next frame */
};

size_t jscc_packed_frame_bits(const jscc_code *code)
{
    return JSCC_MODE_WORD_BITS + jscc_code_n(code);
}

/* A frame that does not fit moves up the ladder, so the last mode must take anything. */
static bool share_priors(jscc_packer *packer, const jscc_code *code, jscc_error *error)
{
    if (!code->family->always_fits)
        return true;
    packer->priors = jscc_allocate(code->k, sizeof *packer->priors, error);
    if (!packer->priors)
        return false;
    packer->encoder->shared_priors = packer->priors;
    jscc_frame_priors(&packer->format, JSCC_LAST_MODE, packer->priors);
    return code->family->always_fits(packer->encoder) ||
           jscc_reject(error,
                       "some packed frames would not fit %s; pack for a lower p, or raise "
                       "the code's rate or errors",
                       code->name);
}

jscc_packer *jscc_packer_create(const jscc_code *code, double p, jscc_error *error)
{
    jscc_packer *packer = jscc_allocate(1, sizeof *packer, error);
    if (packer && jscc_frame_format_init(&packer->format, code, p, error))
        packer->encoder = jscc_encoder_create(code, error);
    if (packer && packer->encoder && share_priors(packer, code, error))
        return packer;
    jscc_packer_destroy(packer);
    return NULL;
}

void jscc_packer_destroy(jscc_packer *packer)
{
    if (!packer)
        return;
    jscc_frame_format_free(&packer->format);
    jscc_encoder_destroy(packer->encoder);
    free(packer->priors);
    free(packer->message);
    free(packer);
}

bool jscc_packer_start(jscc_packer *packer, const uint8_t *bytes, size_t length, jscc_error *error)
{
    if (length > JSCC_MAX_MESSAGE_BYTES)
        return jscc_reject(error, "a message of %zu bytes is longer than the limit of %d", length,
                           JSCC_MAX_MESSAGE_BYTES);
    uint8_t *message = jscc_allocate(length + JSCC_TRAILER_BYTES, 1, error);
    if (!message)
        return false;
    if (length > 0)
        memcpy(message, bytes, length);
    jscc_trailer_write(message, length);
    free(packer->message);
    packer->message = message;
    packer->header =
        (jscc_frame_header){packer->next_sequence, jscc_message_digest(message, length), length, 0};
    packer->next_sequence = (packer->next_sequence + 1) % JSCC_SEQUENCES;
    return true;
}

static size_t bytes_left(const jscc_packer *packer, const jscc_frame_header *header)
{
    return packer->message ? header->length + JSCC_TRAILER_BYTES - header->offset : 0;
}

static unsigned next_mode(const jscc_packer *packer, const jscc_frame_header *header)
{
    return jscc_frame_choose_mode(&packer->format, packer->message + header->offset,
                                  bytes_left(packer, header));
}

static bool encode(jscc_packer *packer, unsigned mode, uint8_t *channel)
{
    jscc_frame_write(&packer->format, mode, &packer->header,
                     packer->message + packer->header.offset);
    if (packer->priors)
        jscc_frame_priors(&packer->format, mode, packer->priors);
    jscc_mode_word_write(mode, channel);
    return jscc_encoder_run(packer->encoder, packer->format.bits, channel + JSCC_MODE_WORD_BITS,
                            NULL);
}

bool jscc_packer_next(jscc_packer *packer, uint8_t *channel)
{
    jscc_frame_header *header = &packer->header;
    if (bytes_left(packer, header) == 0)
        return false;
    unsigned mode = next_mode(packer, header);
    while (!encode(packer, mode, channel) && mode < JSCC_LAST_MODE)
        mode += 2;
    header->offset += jscc_frame_piece_length(&packer->format, mode, header);
    return true;
}

bool jscc_packer_rewind(jscc_packer *packer)
{
    packer->header.offset = 0;
    return packer->message != NULL;
}

size_t jscc_packer_frames(const jscc_packer *packer)
{
    jscc_frame_header header = packer->header;
    size_t frames = 0;
    for (header.offset = 0; bytes_left(packer, &header) > 0; frames++)
        header.offset +=
            jscc_frame_piece_length(&packer->format, next_mode(packer, &header), &header);
    return frames;
}
