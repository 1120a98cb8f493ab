/* The frame of link format 3.
 *
 * With strong priors, a decoder returns the expected packet even from noise. Only the CRC's 32 bits
 * show that a frame was heard, so they never get a prior, and never help to choose other bits.
 */
#include "link/frame/packet_codec.h"

#include "base/bits.h"
#include "base/fast_math.h"
#include "ldpc/decoding/engine.h"
#include "ldpc/decoding/list_decoder.h"
#include "link/frame/checksum.h"

#include <jscc/source_model.h>

enum {
    KEPT_CODES = 32,
    MOST_BYTES = JSCC_MAX_PACKET_BYTES + JSCC_PACKET_CRC_BYTES,
    MOST_WORD_BITS = 5 * 8 * MOST_BYTES,

    /* The source model gets the decoder's extrinsics after every so many iterations. */
    EXCHANGE_PERIOD = 4
};

/* Extrinsics from a graph with cycles are too confident, and are scaled by this. */
#define EXTRINSIC_SCALE 0.95F

typedef struct {
    jscc_packet_shape shape;
    uint64_t last_used;
    jscc_code *code;
    jscc_encoder *encoder; /* This and the next are NULL until they are needed. */
    jscc_engine *engine;
    jscc_decoder *thorough; /* It is large, so only one code keeps it. */
} kept_code;

struct jscc_packet_codec {
    kept_code kept[KEPT_CODES];
    const kept_code *latest;
    uint64_t clock;
    uint8_t bytes[MOST_BYTES];
    uint8_t bits[8 * MOST_BYTES];
    float held[8 * MOST_BYTES]; /* the priors as the engine holds them, by source position */
    float priors[8 * MOST_BYTES];
    float extrinsics[8 * MOST_BYTES];
    float word[MOST_WORD_BITS];
};

static void close_code(kept_code *own)
{
    if (own->engine)
        own->engine->destroy(own->engine);
    jscc_decoder_destroy(own->thorough);
    jscc_encoder_destroy(own->encoder);
    jscc_code_destroy(own->code);
    *own = (kept_code){0};
}

static void close_codes(void *codec)
{
    for (size_t i = 0; i < KEPT_CODES; i++)
        close_code(&((jscc_packet_codec *)codec)->kept[i]);
}

jscc_packet_codec *jscc_packet_codec_create(jscc_arena *arena)
{
    return jscc_arena_adopt(arena, jscc_arena_reserve(arena, 1, sizeof(jscc_packet_codec)),
                            close_codes);
}

static kept_code *open_code(jscc_packet_codec *self, jscc_packet_shape shape, jscc_error *error)
{
    kept_code *own = self->kept;
    for (kept_code *one = self->kept; one < self->kept + KEPT_CODES; one++) {
        if (one->shape.length == shape.length && one->shape.expansion == shape.expansion) {
            one->last_used = ++self->clock;
            return one;
        }
        own = one->last_used < own->last_used ? one : own;
    }
    close_code(own);
    jscc_code *code = jscc_packet_code_open(shape.expansion, shape.length, error);
    if (code)
        *own = (kept_code){.shape = shape, .last_used = ++self->clock, .code = code};
    return code ? own : NULL;
}

/* Returns the source position of a bit, which spreads each byte and each bit plane over all block
 * columns. */
static size_t position_of(size_t bit, size_t bytes)
{
    return (bit + bit / 8) % JSCC_PACKET_SOURCE_COLUMNS * bytes + bit / 8;
}

bool jscc_packet_codec_encode(jscc_packet_codec *codec, jscc_packet_shape shape,
                              const uint8_t *packet, uint8_t *channel, jscc_error *error)
{
    kept_code *own = open_code(codec, shape, error);
    if (own && !own->encoder)
        own->encoder = jscc_encoder_create(own->code, error);
    if (!own || !own->encoder)
        return false;
    const size_t bytes = shape.length + JSCC_PACKET_CRC_BYTES;
    memcpy(codec->bytes, packet, shape.length);
    jscc_crc_write(packet, shape.length, codec->bytes + shape.length);
    for (size_t bit = 0; bit < 8 * bytes; bit++)
        codec->bits[position_of(bit, bytes)] = codec->bytes[bit / 8] >> (7 - bit % 8) & 1;
    return jscc_encoder_run(own->encoder, codec->bits, channel, error);
}

/* Asks for the priors, and leaves in `word` how they differ from those that the engine holds. */
static void take_priors(jscc_packet_codec *self, const jscc_packet_decoding *frame,
                        const float *extrinsics)
{
    const jscc_engine *engine = self->latest->engine;
    const size_t length = self->latest->shape.length;
    const float largest = engine->most_steps / engine->steps;
    frame->priors(frame->source, extrinsics, self->priors);
    memset(self->word, 0, self->latest->code->word_length * sizeof *self->word);
    for (size_t bit = 0; bit < 8 * length; bit++) {
        const size_t position = position_of(bit, length + JSCC_PACKET_CRC_BYTES);
        const float change =
            jscc_clamp(jscc_clamp(self->priors[bit], largest) - self->held[position], largest);
        self->held[position] += self->word[position] =
            rintf(change * engine->steps) / engine->steps;
    }
}

static void exchange(jscc_packet_codec *self, const jscc_packet_decoding *frame)
{
    jscc_engine *engine = self->latest->engine;
    const size_t length = self->latest->shape.length;
    engine->source_llrs(engine, self->word);
    for (size_t bit = 0; bit < 8 * length; bit++) {
        const size_t position = position_of(bit, length + JSCC_PACKET_CRC_BYTES);
        self->extrinsics[bit] = EXTRINSIC_SCALE * (self->word[position] - self->held[position]);
    }
    take_priors(self, frame, self->extrinsics);
    engine->add_llrs(engine, self->word);
}

static bool read_packet(jscc_packet_codec *self, uint8_t *packet)
{
    const size_t length = self->latest->shape.length;
    const size_t bytes = length + JSCC_PACKET_CRC_BYTES;
    for (size_t bit = 0; bit < 8 * bytes; bit++)
        self->bytes[bit / 8] =
            (uint8_t)(self->bytes[bit / 8] << 1 | self->bits[position_of(bit, bytes)]);
    memcpy(packet, self->bytes, length);
    return jscc_crc_holds(self->bytes, length, self->bytes + length);
}

bool jscc_packet_codec_decode(jscc_packet_codec *codec, jscc_packet_shape shape,
                              jscc_packet_decoding *frame, jscc_error *error)
{
    jscc_isa isa;
    kept_code *own = open_code(codec, shape, error);
    if (own && !own->engine && jscc_isa_select(NULL, &isa, error))
        own->engine = jscc_int8_engine_create(jscc_ldpc(own->code), isa, error);
    if (!own || !own->engine)
        return false;
    jscc_engine *engine = own->engine;
    codec->latest = own;
    memset(codec->held, 0, own->code->k * sizeof *codec->held);
    if (frame->priors)
        take_priors(codec, frame, NULL);
    engine->start(engine, frame->llrs, codec->held, 0);
    engine->widen(engine);
    bool checks_hold = false;
    for (frame->iterations = 0; !checks_hold && frame->iterations < frame->max_iterations;) {
        if (frame->priors && frame->iterations > 0 && frame->iterations % EXCHANGE_PERIOD == 0)
            exchange(codec, frame);
        engine->iterate(engine);
        frame->iterations++;
        checks_hold = engine->checks_hold(engine);
    }
    engine->source_bits(engine, codec->bits);
    frame->good = read_packet(codec, frame->packet) && checks_hold;
    return true;
}

bool jscc_packet_codec_search(jscc_packet_codec *codec, jscc_packet_shape shape,
                              jscc_packet_decoding *frame, jscc_error *error)
{
    kept_code *own = open_code(codec, shape, error);
    if (own && !own->thorough) {
        for (kept_code *one = codec->kept; one < codec->kept + KEPT_CODES; one++) {
            jscc_decoder_destroy(one->thorough);
            one->thorough = NULL;
        }
        const jscc_decoder_settings settings = {.p = 0.5, .algorithm = "thorough"};
        own->thorough = jscc_decoder_create(own->code, &settings, error);
    }
    if (!own || !own->thorough)
        return false;
    codec->latest = own;
    const size_t effort = jscc_list_decoder_effort(own->code);
    own->thorough->settings.max_iterations =
        (int)jscc_divide_up((size_t)frame->max_iterations, effort);
    frame->iterations = jscc_decoder_run(own->thorough, frame->llrs, NULL, codec->bits).iterations;
    frame->good = read_packet(codec, frame->packet);
    return true;
}

const float *jscc_packet_codec_posteriors(jscc_packet_codec *codec)
{
    codec->latest->engine->word_llrs(codec->latest->engine, codec->word);
    return codec->word + codec->latest->code->k;
}
