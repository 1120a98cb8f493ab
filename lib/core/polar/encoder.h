/* The double polar family's encoder; see code/family.h. */
#ifndef JSCC_POLAR_ENCODER_H
#define JSCC_POLAR_ENCODER_H

#include "code/family.h"

jscc_encoder *jscc_polar_encoder_create(const jscc_code *code, jscc_error *error);
bool jscc_polar_encode(jscc_encoder *encoder, const uint8_t *source, uint8_t *channel,
                       jscc_error *error);
void jscc_polar_share_encoder_priors(jscc_encoder *encoder, const float *priors);
bool jscc_polar_always_fits(jscc_encoder *encoder);
void jscc_polar_encoder_word(const jscc_encoder *encoder, uint8_t *word);
void jscc_polar_encoder_destroy(jscc_encoder *encoder);

/* Returns the size of the latest frame's error set. */
size_t jscc_polar_error_set_size(const jscc_encoder *encoder);

#endif
