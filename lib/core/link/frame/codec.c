/* The frame codec: an encoder and a decoder for each code of a table of modes. */
#include "link/frame/codec.h"

#include "base/error.h"
#include "code/shared_priors.h"
#include "link/frame/format2.h"
#include "link/frame/mode_table.h"

#include <math.h>
#include <stdlib.h>

struct jscc_frame_codec {
    const jscc_mode_table *table;
    jscc_mode_table *own_table; /* NULL in a clone */
    jscc_encoder *encoders[JSCC_MOST_CODES];
    jscc_decoder *decoders[JSCC_MOST_CODES];

    /* Each of these has a value for each source bit. */
    uint8_t *bits;
    float *extrinsics;
    float *priors;

    unsigned word_of_priors; /* the mode whose own priors `priors` holds, or JSCC_MODE_WORDS */
};

static bool create_parts(jscc_frame_codec *self, const jscc_decoder_settings *settings,
                         jscc_error *error)
{
    const size_t k = jscc_code_k(self->table->codes[0]);
    self->word_of_priors = JSCC_MODE_WORDS;
    self->bits = jscc_allocate(k, 1, error);
    self->extrinsics = jscc_allocate(k, sizeof(float), error);
    self->priors = jscc_allocate(k, sizeof(float), error);
    if (!self->bits || !self->extrinsics || !self->priors)
        return false;
    for (size_t i = 0; settings && i < self->table->code_count; i++) {
        jscc_decoder_settings own = *settings;
        own.p = JSCC_P_AUTO;
        self->decoders[i] = jscc_decoder_create(self->table->codes[i], &own, error);
        if (!self->decoders[i])
            return false;
        jscc_decoder_share_priors(self->decoders[i]);
    }
    return true;
}

jscc_frame_codec *jscc_frame_codec_create(const jscc_code *code, double p,
                                          const jscc_decoder_settings *settings, jscc_error *error)
{
    jscc_frame_codec *self = jscc_allocate(1, sizeof *self, error);
    if (!self)
        return NULL;
    self->table = self->own_table = jscc_mode_table_create(code, p, error);
    if (self->table && create_parts(self, settings, error))
        return self;
    jscc_frame_codec_destroy(self);
    return NULL;
}

jscc_frame_codec *jscc_frame_codec_clone(const jscc_frame_codec *original, jscc_error *error)
{
    const jscc_decoder_settings settings = jscc_decoder_get_settings(original->decoders[0]);
    jscc_frame_codec *self = jscc_allocate(1, sizeof *self, error);
    if (!self)
        return NULL;
    self->table = original->table;
    if (create_parts(self, &settings, error))
        return self;
    jscc_frame_codec_destroy(self);
    return NULL;
}

void jscc_frame_codec_destroy(jscc_frame_codec *codec)
{
    if (!codec)
        return;
    for (size_t i = 0; i < JSCC_MOST_CODES; i++) {
        jscc_encoder_destroy(codec->encoders[i]);
        jscc_decoder_destroy(codec->decoders[i]);
    }
    jscc_mode_table_destroy(codec->own_table);
    free(codec->bits);
    free(codec->extrinsics);
    free(codec->priors);
    free(codec);
}

const jscc_frame_mode *jscc_frame_codec_mode(const jscc_frame_codec *codec, unsigned word)
{
    const jscc_frame_mode *modes = codec->table->modes;
    return word < JSCC_MODE_WORDS && modes[word].code ? &modes[word] : NULL;
}

const jscc_frame_mode *jscc_frame_codec_detect(const jscc_frame_codec *codec, const float *llrs)
{
    float likelihoods[JSCC_MODE_WORDS];
    jscc_signalling_likelihoods(llrs, likelihoods);
    for (unsigned word = 0; word < JSCC_MODE_WORDS; word++)
        if (!jscc_frame_codec_mode(codec, word))
            likelihoods[word] = -INFINITY;
    return jscc_frame_codec_mode(codec, jscc_likeliest_word(likelihoods));
}

jscc_decoder *jscc_frame_codec_decoder(const jscc_frame_codec *codec)
{
    return codec->decoders[0];
}

static size_t code_index(const jscc_frame_codec *self, const jscc_frame_mode *mode)
{
    size_t index = 0;
    while (self->table->codes[index] != mode->code)
        index++;
    return index;
}

static bool check_mode(const jscc_frame_codec *self, const jscc_frame_mode *mode, jscc_error *error)
{
    return (mode && jscc_frame_codec_mode(self, mode->word) == mode) ||
           jscc_reject(error, "the mode is not one that this frame codec gave");
}

/* Sets the priors of a mode of format 1. `given` replaces those of the payload, unless NULL. */
static void set_priors(jscc_frame_codec *self, const jscc_frame_mode *mode, const float *given)
{
    if (mode->word != self->word_of_priors)
        jscc_format1_priors(&self->table->format1, mode->word, self->priors);
    self->word_of_priors = given ? JSCC_MODE_WORDS : mode->word;
    const uint32_t *positions = jscc_format1_positions(&self->table->format1);
    for (size_t i = 0; given && i < 8 * mode->payload_bytes; i++)
        self->priors[positions[i]] = given[i];
}

/* A payload that does not fit a code which compresses by its priors can go in a denser mode, so
 * every payload must fit the densest. */
static bool share_priors(jscc_frame_codec *self, jscc_encoder *encoder, jscc_error *error)
{
    jscc_encoder_share_priors(encoder, self->priors);
    set_priors(self, &self->table->modes[JSCC_DENSEST_MODE], NULL);
    return jscc_encoder_always_fits(encoder) ||
           jscc_reject(error,
                       "some packed frames would not fit %s; pack for a lower p, or raise "
                       "the code's rate or errors",
                       jscc_code_name(encoder->code));
}

bool jscc_frame_codec_prepare(jscc_frame_codec *codec, const jscc_frame_mode *mode,
                              jscc_error *error)
{
    const size_t index = code_index(codec, mode);
    if (codec->encoders[index])
        return true;
    jscc_encoder *encoder = jscc_encoder_create(mode->code, error);
    if (!encoder || (jscc_code_shares_priors(mode->code) && !share_priors(codec, encoder, error))) {
        jscc_encoder_destroy(encoder);
        return false;
    }
    codec->encoders[index] = encoder;
    return true;
}

bool jscc_frame_codec_encode(jscc_frame_codec *codec, const jscc_frame_mode *mode,
                             const uint8_t *payload, uint8_t *channel, jscc_error *error)
{
    if (!check_mode(codec, mode, error) || !jscc_frame_codec_prepare(codec, mode, error))
        return false;
    if (mode->rate)
        jscc_format2_write(mode->rate, payload, codec->bits);
    else if (!jscc_format1_write(&codec->table->format1, mode, payload, codec->bits, error))
        return false;
    if (jscc_code_shares_priors(mode->code))
        set_priors(codec, mode, NULL);
    jscc_signalling_write(mode->word, channel);
    return jscc_encoder_run(codec->encoders[code_index(codec, mode)], codec->bits,
                            channel + JSCC_MODE_WORD_BITS, error);
}

static void read_extrinsics(jscc_frame_codec *self, const jscc_frame_mode *mode, float *extrinsics)
{
    const uint32_t *positions = jscc_format1_positions(&self->table->format1);
    jscc_decoder_extrinsics(self->decoders[0], self->priors, self->extrinsics);
    for (size_t i = 0; i < 8 * mode->payload_bytes; i++)
        extrinsics[i] = self->extrinsics[positions[i]];
}

void jscc_frame_codec_run(jscc_frame_codec *codec, const jscc_frame_mode *mode, int max_iterations,
                          jscc_frame_decoding *frame)
{
    jscc_decoder *decoder = codec->decoders[code_index(codec, mode)];
    const jscc_decoder_settings before = decoder->settings;
    decoder->settings.max_iterations = max_iterations;
    if (mode->rate)
        decoder->settings.p = (double)mode->weight / (double)mode->rate->k;
    else
        set_priors(codec, mode, frame->priors);
    const jscc_decode_result result = jscc_decoder_run(
        decoder, frame->llrs + JSCC_MODE_WORD_BITS, mode->rate ? NULL : codec->priors, codec->bits);
    decoder->settings = before;
    frame->checks_hold = result.checks_hold;
    frame->iterations = result.iterations;
    frame->good =
        mode->rate ? jscc_format2_read(mode->rate, codec->bits, frame->payload)
                   : jscc_format1_read(&codec->table->format1, mode, codec->bits, frame->payload);
    if (frame->extrinsics)
        read_extrinsics(codec, mode, frame->extrinsics);
}

bool jscc_frame_codec_decode(jscc_frame_codec *codec, const jscc_frame_mode *mode,
                             jscc_frame_decoding *frame, jscc_error *error)
{
    if (!check_mode(codec, mode, error))
        return false;
    if (!codec->decoders[0])
        return jscc_reject(error, "this frame codec has no decoder settings, so it only encodes");
    if (!mode->takes_priors && (frame->priors || frame->extrinsics))
        return jscc_reject(error, "mode %u has no priors and no extrinsic LLRs, because %s",
                           mode->word,
                           mode->rate ? "a distribution matcher lies between its payload and code"
                                      : "a polar encoder must know the decoder's priors");
    jscc_frame_codec_run(codec, mode, codec->decoders[0]->settings.max_iterations, frame);
    return true;
}
