/* Priors that the encoder and the decoder of a frame both know.
 *
 * A source code that predicts bits, as a polar one does, then compresses better. For other
 * families these functions change nothing.
 */
#ifndef JSCC_CODE_SHARED_PRIORS_H
#define JSCC_CODE_SHARED_PRIORS_H

#include "code/family.h"

/* Returns whether the code's encoder has any use for priors. */
static inline bool jscc_code_shares_priors(const jscc_code *code)
{
    return code->family->share_encoder_priors != NULL;
}

/* Tells the encoder the k prior LLRs with which its next frames will be decoded. They must outlive
 * those frames. */
static inline void jscc_encoder_share_priors(jscc_encoder *encoder, const float *priors)
{
    if (encoder->code->family->share_encoder_priors)
        encoder->code->family->share_encoder_priors(encoder, priors);
}

/* Returns whether every frame fits the code, given shared priors that each either are 0 or mark a
 * known zero. */
static inline bool jscc_encoder_always_fits(jscc_encoder *encoder)
{
    return !encoder->code->family->always_fits || encoder->code->family->always_fits(encoder);
}

/* Tells the decoder that the encoder was given the same priors as it will be. */
static inline void jscc_decoder_share_priors(jscc_decoder *decoder)
{
    if (decoder->code->family->share_decoder_priors)
        decoder->code->family->share_decoder_priors(decoder);
}

#endif
