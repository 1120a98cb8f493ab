/* The double polar family's decoder; see code/family.h. */
#ifndef JSCC_POLAR_DECODER_H
#define JSCC_POLAR_DECODER_H

#include "code/family.h"

jscc_decoder *jscc_polar_decoder_create(const jscc_code *code,
                                        const jscc_decoder_settings *settings, jscc_isa isa,
                                        jscc_error *error);
jscc_decode_result jscc_polar_decode(jscc_decoder *decoder, const float *llrs, const float *priors,
                                     uint8_t *bits);
void jscc_polar_share_decoder_priors(jscc_decoder *decoder);
void jscc_polar_posteriors(jscc_decoder *decoder, float *llrs);
void jscc_polar_decoder_destroy(jscc_decoder *decoder);

#endif
