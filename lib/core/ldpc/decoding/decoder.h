/* The LDPC family's decoder. */
#ifndef JSCC_LDPC_DECODING_DECODER_H
#define JSCC_LDPC_DECODING_DECODER_H

#include "code/family.h"

jscc_decoder *jscc_ldpc_decoder_create(const jscc_code *code, const jscc_decoder_settings *settings,
                                       jscc_isa isa, jscc_error *error);
jscc_decode_result jscc_ldpc_decode(jscc_decoder *decoder, const float *llrs, const float *priors,
                                    uint8_t *bits);
void jscc_ldpc_posteriors(jscc_decoder *decoder, float *llrs);
void jscc_ldpc_channel_bits(jscc_decoder *decoder, uint8_t *bits);
void jscc_ldpc_decoder_destroy(jscc_decoder *decoder);

#endif
