/* Turns a frame's body into channel bits, and decoded bits back into a body. */
#include "link/message/format2/frame_coder.h"

#include "base/error.h"
#include "base/random.h"
#include "code/rate_adaptive.h"
#include "link/message/checksum.h"
#include "link/message/format2/matcher.h"
#include "link/message/mode_word.h"

#include <jscc/encoder.h>
#include <stdlib.h>
#include <string.h>

/* Scrambles or descrambles a body. The scrambling sequence is seeded by the frame's CRC. So the
 * distribution matcher's input looks random whatever the body is, and two bodies that differ at all
 * get unrelated codewords. */
static void scramble(uint32_t crc, uint8_t *body, size_t length)
{
    for (size_t i = 0; i < length; i++)
        body[i] ^= (uint8_t)(jscc_random_at(crc, i / 8) >> (56 - 8 * (i % 8)));
}

struct jscc_frame_encoder {
    const jscc_mode *mode;
    jscc_code *code;
    jscc_encoder *encoder;
    uint8_t bits[];
};

jscc_frame_encoder *jscc_frame_encoder_create(const jscc_mode *mode, jscc_error *error)
{
    jscc_frame_encoder *self = jscc_allocate(1, sizeof *self + mode->k, error);
    if (!self)
        return NULL;
    self->mode = mode;
    self->code = jscc_code_open(mode->code, error);
    self->encoder = self->code ? jscc_encoder_create(self->code, error) : NULL;
    if (self->encoder)
        return self;
    jscc_frame_encoder_destroy(self);
    return NULL;
}

void jscc_frame_encoder_destroy(jscc_frame_encoder *encoder)
{
    if (!encoder)
        return;
    jscc_encoder_destroy(encoder->encoder);
    jscc_code_destroy(encoder->code);
    free(encoder);
}

void jscc_frame_encoder_run(jscc_frame_encoder *encoder, const uint8_t *body, uint8_t *channel)
{
    const jscc_mode *mode = encoder->mode;
    const size_t length = jscc_body_bytes(mode);
    const uint32_t crc = jscc_frame_crc(mode->word, body, length);
    uint8_t bytes[JSCC_MAX_MODE_BYTES];
    uint8_t *scrambled = jscc_put_big_endian(bytes, JSCC_CRC_BYTES, crc);
    memcpy(scrambled, body, length);
    scramble(crc, scrambled, length);
    jscc_match(mode, bytes, encoder->bits);
    jscc_mode_word_write(mode->word, channel);
    jscc_encoder_run(encoder->encoder, encoder->bits, channel + JSCC_MODE_WORD_BITS, NULL);
}

const uint8_t *jscc_frame_body(const jscc_mode *mode, const uint8_t *bits, uint8_t *bytes)
{
    if (!jscc_dematch(mode, bits, bytes))
        return NULL;
    const uint32_t crc = (uint32_t)jscc_get_big_endian(bytes, JSCC_CRC_BYTES);
    uint8_t *body = bytes + JSCC_CRC_BYTES;
    scramble(crc, body, jscc_body_bytes(mode));
    return jscc_frame_crc(mode->word, body, jscc_body_bytes(mode)) == crc ? body : NULL;
}
