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

typedef struct jscc_frame_decoder jscc_frame_decoder;

/* Makes decoders for all modes of "auto:K", with the algorithm and kernel of `leader`. They follow
 * its iteration limit, so it must outlive them. */
jscc_frame_decoder *jscc_frame_decoder_create(size_t k, const jscc_decoder *leader,
                                              jscc_error *error);
void jscc_frame_decoder_destroy(jscc_frame_decoder *decoder);

/* Decodes a codeword's LLRs, and adds the iterations that this took. Returns the body, which is
 * valid until the next call, or NULL if the frame's weight or CRC is wrong. */
const uint8_t *jscc_frame_decoder_run(jscc_frame_decoder *decoder, const jscc_mode *mode,
                                      const float *llrs, int *iterations);

#endif
