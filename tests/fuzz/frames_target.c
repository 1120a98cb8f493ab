/* The deframer of link format 1, on frames with any header under a true CRC, and on LLRs of any
 * value. */
#include "target.h"

#include "link/frame/signalling.h"
#include "link/transport/header.h"

enum {
    K = 640,
    FRAME_BITS = JSCC_MODE_WORD_BITS + K
};

static void write_frame(script *input, jscc_frame_codec *codec, float *llrs)
{
    const jscc_frame_mode *mode =
        jscc_frame_codec_mode(codec, next_number(input, 1) % JSCC_FORMAT1_MODES);
    const int width = next_number(input, 1) % 16 ? 1 : 2;
    jscc_header header = {.sequence = next_number(input, width) % JSCC_SEQUENCES};
    header.digest = next_number(input, 1) % 8;
    header.length = next_number(input, width);
    header.offset = next_number(input, width);
    uint8_t segment[K / 8];
    memset(segment, mode->word % 2 ? UINT8_MAX : 0, sizeof segment);
    segment[0] = (uint8_t)next_number(input, 1);
    uint8_t bits[FRAME_BITS];
    uint8_t payload[K / 8];
    jscc_write_format1_payload(mode, &header, segment, payload);
    REQUIRE(jscc_frame_codec_encode(codec, mode, payload, bits, NULL));
    for (size_t i = 0; i < FRAME_BITS; i++)
        llrs[i] = bits[i] ? 9 : -9;
    for (uint32_t spoilt = next_number(input, 1) / 64; spoilt > 0; spoilt--) {
        const size_t place = next_number(input, 2) % FRAME_BITS;
        llrs[place] = next_float(input);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static jscc_code *code;
    static jscc_frame_codec *codec;
    if (!code) {
        code = jscc_code_open("ar4ja:640", NULL);
        REQUIRE(code && jscc_packed_frame_bits(code) == FRAME_BITS);
        codec = jscc_frame_codec_create(code, 0.1, NULL, NULL);
        REQUIRE(codec);
    }
    unsigned sum = 0;
    jscc_decoder_settings settings = jscc_decoder_defaults();
    settings.max_iterations = 12;
    jscc_unpacker *deframer = jscc_unpacker_create(code, 0.1, &settings, take_message, &sum, NULL);
    REQUIRE(deframer);
    for (script input = {data, size}; input.size > 0;) {
        float llrs[FRAME_BITS];
        write_frame(&input, codec, llrs);
        const jscc_frame_result result = jscc_unpacker_run(deframer, llrs);
        REQUIRE(result.arrived <= result.length);
    }
    jscc_unpacker_flush(deframer);
    jscc_unpacker_destroy(deframer);
    return 0;
}
