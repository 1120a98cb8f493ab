/* The double polar family's encoder. */
#include "polar/encoder.h"

#include "polar/frame.h"

#include <stdlib.h>

typedef struct {
    jscc_encoder common;
    jscc_polar_frame frame;
    const float *shared_priors; /* or NULL */
    size_t error_set_size;      /* of the latest frame */
} polar_encoder;

jscc_encoder *jscc_polar_encoder_create(const jscc_code *code, jscc_error *error)
{
    jscc_isa isa;
    polar_encoder *self =
        jscc_isa_select(NULL, &isa, error) ? jscc_allocate(1, sizeof *self, error) : NULL;
    if (!self)
        return NULL;
    self->common.code = code;
    if (jscc_source_decoder_init(&self->frame.source_decoder, jscc_polar(code), isa, error))
        return &self->common;
    jscc_polar_encoder_destroy(&self->common);
    return NULL;
}

bool jscc_polar_encode(jscc_encoder *encoder, const uint8_t *source, uint8_t *channel,
                       jscc_error *error)
{
    polar_encoder *self = (polar_encoder *)encoder;
    jscc_polar_frame *frame = &self->frame;
    const size_t slots = jscc_polar(encoder->code)->slots;
    jscc_source_decoder_set_priors(&frame->source_decoder, self->shared_priors);
    const size_t errors = jscc_polar_frame_write(frame, source);
    self->error_set_size = errors;
    jscc_polar_encoder_word(encoder, channel);
    if (errors > slots)
        jscc_error_set(
            error, JSCC_DOES_NOT_FIT,
            "the frame does not fit: its error set has %zu entries, and the code has room "
            "for %zu",
            errors, slots);
    return errors <= slots;
}

size_t jscc_polar_error_set_size(const jscc_encoder *encoder)
{
    return ((const polar_encoder *)encoder)->error_set_size;
}

void jscc_polar_share_encoder_priors(jscc_encoder *encoder, const float *priors)
{
    ((polar_encoder *)encoder)->shared_priors = priors;
}

/* With priors that are 0 or known, each estimate is either right or a tie, and the ties are the
 * same for every frame. */
bool jscc_polar_always_fits(jscc_encoder *encoder)
{
    polar_encoder *self = (polar_encoder *)encoder;
    jscc_polar_frame *frame = &self->frame;
    const jscc_polar_code *code = jscc_polar(encoder->code);
    jscc_source_decoder_set_priors(&frame->source_decoder, self->shared_priors);
    memset(frame->transformed, 0, code->length);
    jscc_source_decoder_find_errors(&frame->source_decoder, frame->transformed, frame->wrong);
    return frame->source_decoder.ties <= code->slots;
}

void jscc_polar_encoder_word(const jscc_encoder *encoder, uint8_t *word)
{
    memcpy(word, ((const polar_encoder *)encoder)->frame.word, encoder->code->n);
}

void jscc_polar_encoder_destroy(jscc_encoder *encoder)
{
    jscc_source_decoder_free(&((polar_encoder *)encoder)->frame.source_decoder);
    free(encoder);
}
