/* Encoding. Bits are one a byte. An encoder belongs to one thread at a time. */
#ifndef JSCC_ENCODER_H
#define JSCC_ENCODER_H

#include <jscc/code.h>
#include <stdint.h>

JSCC_BEGIN_DECLS

typedef struct jscc_encoder jscc_encoder;

JSCC_API jscc_encoder *jscc_encoder_create(const jscc_code *code, jscc_error *error);
JSCC_API void jscc_encoder_destroy(jscc_encoder *encoder);

/* Turns k source bits into n channel bits. It writes them even when it fails, so that a stream can
 * stay aligned: with JSCC_BAD_INPUT if a byte of `source` is neither 0 nor 1, for the bytes' lowest
 * bits; and with JSCC_DOES_NOT_FIT for a frame that a polar code cannot compress. */
JSCC_API bool jscc_encoder_run(jscc_encoder *encoder, const uint8_t *source, uint8_t *channel,
                               jscc_error *error);

/* The last frame's whole word, which satisfies the exported matrix: jscc_code_word_length() bits.
 */
JSCC_API void jscc_encoder_word(const jscc_encoder *encoder, uint8_t *word);

JSCC_END_DECLS
#endif
