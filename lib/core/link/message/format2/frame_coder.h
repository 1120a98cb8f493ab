/* Between a frame's body and the channel: the CRC, the scrambler, the distribution matcher, the
 * mode's code, and the mode word. */
#ifndef JSCC_LINK_FORMAT2_FRAME_CODER_H
#define JSCC_LINK_FORMAT2_FRAME_CODER_H

#include "link/message/bytes.h"

#include <jscc/packing.h>

/* Returns the size of a frame's body, which is all that it carries but its CRC. */
static inline size_t jscc_body_bytes(const jscc_mode *mode)
{
    return mode->bytes - JSCC_CRC_BYTES;
}

typedef struct jscc_frame_encoder jscc_frame_encoder;

jscc_frame_encoder *jscc_frame_encoder_create(const jscc_mode *mode, jscc_error *error);
void jscc_frame_encoder_destroy(jscc_frame_encoder *encoder);

/* Turns a body into a mode word and a codeword, one bit a byte. */
void jscc_frame_encoder_run(jscc_frame_encoder *encoder, const uint8_t *body, uint8_t *channel);

/* Turns a frame's decoded source bits back into the mode's `bytes`. Returns the body among them, or
 * NULL if the frame's weight or CRC is wrong. */
const uint8_t *jscc_frame_body(const jscc_mode *mode, const uint8_t *bits, uint8_t *bytes);

#endif
