/* The receiving chain of link format 2, on frames with any payload under a true CRC. */
#include "target.h"

#include "link/frame/modes.h"
#include "link/transport/erasure.h"
#include "link/transport/header.h"

enum {
    K = 3200,
    FRAME_BITS = JSCC_MODE_WORD_BITS + K,
    MODES = 2,
    MOST_FRAMES = 24
};

typedef struct {
    jscc_code *code;
    jscc_frame_codec *codec;
    const jscc_frame_mode *modes[MODES];
    jscc_unpacker *deframer;
    unsigned sum;
} link;

static void start_link(link *self)
{
    const double snrs[MODES] = {-7, JSCC_DEFAULT_SNR_DB};
    const jscc_decoder_settings settings = jscc_decoder_defaults();
    self->code = jscc_code_open("auto:3200", NULL);
    REQUIRE(self->code);
    self->codec = jscc_frame_codec_create(self->code, JSCC_P_DESIGN, NULL, NULL);
    REQUIRE(self->codec);
    for (size_t i = 0; i < MODES; i++)
        self->modes[i] =
            jscc_frame_codec_mode(self->codec, jscc_mode_select(self->code, snrs[i], NULL)->word);
    self->deframer =
        jscc_unpacker_create(self->code, JSCC_P_DESIGN, &settings, take_message, &self->sum, NULL);
    REQUIRE(self->deframer);
}

/* Small fields make frames of one message meet often. */
static uint8_t *write_likely_header(script *input, uint32_t kind, uint8_t *payload)
{
    jscc_header header = {.sender = kind >> 2 & 1,
                          .codec = (jscc_codec)(kind >> 5),
                          .is_long = true,
                          .group_limit = kind & 8 ? JSCC_SMALL_GROUP : JSCC_LARGE_GROUP};
    header.sequence = next_number(input, 1) % 8;
    header.length = next_number(input, 1) + (kind & 16 ? JSCC_BLOCK_BYTES : 0);
    header.block = kind >> 4 & 1;
    header.size = header.codec ? next_number(input, 1) : header.length % JSCC_BLOCK_BYTES;
    header.segment = next_number(input, 1) % 16;
    return jscc_write_long_header(&header, payload);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static link own;
    if (!own.code)
        start_link(&own);
    script input = {data, size};
    for (int frame = 0; frame < MOST_FRAMES && input.size > 0; frame++) {
        const uint32_t kind = next_number(&input, 1);
        uint8_t payload[JSCC_MAX_MODE_BYTES] = {0};
        uint8_t *next = kind & 2 ? write_likely_header(&input, kind, payload) : payload;
        for (uint32_t count = next_number(&input, 1) % 96; count > 0; count--)
            *next++ = (uint8_t)next_number(&input, 1);
        uint8_t bits[FRAME_BITS];
        float llrs[FRAME_BITS];
        REQUIRE(jscc_frame_codec_encode(own.codec, own.modes[kind & 1], payload, bits, NULL));
        for (size_t i = 0; i < FRAME_BITS; i++)
            llrs[i] = bits[i] ? 9 : -9;
        const jscc_frame_result result = jscc_unpacker_run(own.deframer, llrs);
        REQUIRE(result.arrived <= result.length && result.mode == own.modes[kind & 1]->rate);
    }
    jscc_unpacker_flush(own.deframer);
    return 0;
}
