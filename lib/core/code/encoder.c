/* The encoder of any family: checks its input, and hands over. */
#include "base/bits.h"
#include "base/error.h"
#include "code/family.h"

#include <stdlib.h>

jscc_encoder *jscc_encoder_create(const jscc_code *code, jscc_error *error)
{
    if (!jscc_check_fixed(code, error))
        return NULL;
    jscc_encoder *encoder = code->family->create_encoder(code, error);
    if (!encoder)
        return NULL;
    encoder->lowest_bits = jscc_allocate(code->k, 1, error);
    if (encoder->lowest_bits)
        return encoder;
    jscc_encoder_destroy(encoder);
    return NULL;
}

void jscc_encoder_destroy(jscc_encoder *encoder)
{
    if (!encoder)
        return;
    free(encoder->lowest_bits);
    encoder->code->family->destroy_encoder(encoder);
}

bool jscc_encoder_run(jscc_encoder *encoder, const uint8_t *source, uint8_t *channel,
                      jscc_error *error)
{
    const jscc_code *code = encoder->code;
    const size_t invalid = jscc_bits_first_invalid(source, code->k);
    if (invalid == code->k)
        return code->family->encode(encoder, source, channel, error);
    jscc_reject(error, "byte %zu of the frame is %u, but bits are 0 or 1, one a byte", invalid,
                source[invalid]);
    for (size_t i = 0; i < code->k; i++)
        encoder->lowest_bits[i] = source[i] & 1;
    code->family->encode(encoder, encoder->lowest_bits, channel, NULL);
    return false;
}

void jscc_encoder_word(const jscc_encoder *encoder, uint8_t *word)
{
    encoder->code->family->word(encoder, word);
}
