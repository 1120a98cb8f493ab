/**
 * @file
 * Encoding, from source bits to channel bits.
 *
 * Bits are one a byte. An encoder belongs to one thread at a time.
 */
#ifndef JSCC_ENCODER_H
#define JSCC_ENCODER_H

#include <jscc/code.h>
#include <stdint.h>

JSCC_BEGIN_DECLS

/** An encoder for one code. */
typedef struct jscc_encoder jscc_encoder;

/**
 * Creates an encoder.
 * @param code The code, which must outlive the encoder.
 * @param[out] error Receives the cause of a failure.
 * @return An encoder for jscc_encoder_destroy(), or NULL.
 */
JSCC_API jscc_encoder *jscc_encoder_create(const jscc_code *code, jscc_error *error);

/**
 * Frees an encoder.
 * @param encoder The encoder, or NULL.
 */
JSCC_API void jscc_encoder_destroy(jscc_encoder *encoder);

/**
 * Encodes one frame. It writes the channel bits even when it fails, so that a stream stays aligned.
 * @param encoder The encoder.
 * @param source The k source bits.
 * @param[out] channel The n channel bits.
 * @param[out] error Receives the cause of a failure.
 * @return False with JSCC_BAD_INPUT if a byte of `source` is neither 0 nor 1; it then encodes each
 *     byte's lowest bit. False with JSCC_DOES_NOT_FIT for a frame that a polar code cannot
 *     compress.
 */
JSCC_API bool jscc_encoder_run(jscc_encoder *encoder, const uint8_t *source, uint8_t *channel,
                               jscc_error *error);

/**
 * Reads the latest frame's whole codeword, which satisfies the exported parity-check matrix. For a
 * polar code it is the n channel bits.
 * @param encoder The encoder.
 * @param[out] word jscc_code_word_length() bits.
 */
JSCC_API void jscc_encoder_word(const jscc_encoder *encoder, uint8_t *word);

JSCC_END_DECLS
#endif
