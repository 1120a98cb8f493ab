/* The codecs: any bytes as a compressed block, and any bytes there and back. */
#include "target.h"

#include "link/transport/compression/compression.h"

/* Each buffer has exactly its size, so that the sanitizer sees a byte too many. */
static void round_trip(const uint8_t *plain, size_t length)
{
    uint8_t *compressed = malloc(length);
    uint8_t *scratch = malloc(length);
    REQUIRE(compressed && scratch);
    const jscc_compressed how = jscc_compress_block(plain, length, 0, compressed, scratch);
    REQUIRE(how.size <= length && jscc_expand_block(how, compressed, scratch, length));
    REQUIRE(memcmp(plain, scratch, length) == 0);
    free(compressed);
    free(scratch);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    script input = {data, size};
    const jscc_codec codec = (jscc_codec)(next_number(&input, 1) % 8);
    const size_t length = next_number(&input, 2) + 1;
    if (codec == JSCC_CODEC_NONE && input.size > 0)
        round_trip(input.data, input.size);
    uint8_t *output = malloc(length);
    REQUIRE(output);
    jscc_expand_block((jscc_compressed){codec, input.size}, input.data, output, length);
    free(output);
    return 0;
}
