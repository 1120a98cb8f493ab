/* The LDPC family's encoder. */
#ifndef JSCC_LDPC_ENCODING_ENCODER_H
#define JSCC_LDPC_ENCODING_ENCODER_H

#include "code/family.h"

jscc_encoder *jscc_ldpc_encoder_create(const jscc_code *code, jscc_error *error);
bool jscc_ldpc_encode(jscc_encoder *encoder, const uint8_t *source, uint8_t *channel,
                      jscc_error *error);
void jscc_ldpc_encoder_word(const jscc_encoder *encoder, uint8_t *word);
void jscc_ldpc_encoder_destroy(jscc_encoder *encoder);

#endif
