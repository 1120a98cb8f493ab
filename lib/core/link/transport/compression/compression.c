/* The table of codecs, and the choice among them. */
#include "link/transport/compression/compression.h"

#include "base/error.h"
#include "link/transport/compression/codecs.h"

#include <string.h>

static const struct {
    const char *name;
    jscc_expand_function *expand;
} codecs[JSCC_CODECS] = {
    [JSCC_CODEC_NONE] = {"none", NULL},
    [JSCC_CODEC_BROTLI] = {"Brotli", jscc_brotli_expand},
    [JSCC_CODEC_LZMA] = {"LZMA", jscc_lzma_expand},
    [JSCC_CODEC_JBIG] = {"JBIG", jscc_jbig_expand},
    [JSCC_CODEC_ARITHMETIC] = {"arithmetic", jscc_arithmetic_expand},
};

/* The sender tries these in order, and keeps the shortest result. The time is a nominal one for a
 * full block. A clock would make the frames differ from one pass to the next. */
static const struct {
    jscc_codec codec;
    jscc_compress_function *compress;
    size_t milliseconds;
} trials[] = {
    {JSCC_CODEC_BROTLI, jscc_brotli_compress_quickly, 0},
    {JSCC_CODEC_JBIG, jscc_jbig_compress, 5},
    {JSCC_CODEC_ARITHMETIC, jscc_arithmetic_compress, 20},
    {JSCC_CODEC_LZMA, jscc_lzma_compress, 600},
    {JSCC_CODEC_BROTLI, jscc_brotli_compress, 2600},
};

enum {
    /* A fast link's speed: about twice what the default mode sends at 2 million symbols a second.
     */
    AIR_BYTES_PER_MILLISECOND = 100,

    /* The time budget of the first block. Nothing is on the air while that is compressed, and the
     * slow codecs gain nothing on a block that the quick ones cannot shrink. */
    FIRST_BLOCK_MILLISECONDS = 1000,
    INCOMPRESSIBLE_MILLISECONDS = 100,

    /* Compression must save one byte in this many. Otherwise the block is better sent as it is,
     * since its headers are shorter, and its segments are of use even if some are lost. */
    LEAST_GAIN = 100
};

const char *jscc_codec_name(jscc_codec codec)
{
    return codecs[codec].name;
}

/* A message of one block gets every codec. In a longer one the sender must keep up with the radio,
 * so a block may take as long to compress as its shortest form so far would take to send. */
static size_t time_budget(const jscc_plain_block *plain, size_t shortest)
{
    if (plain->length == plain->message_length)
        return SIZE_MAX;
    const size_t air_time =
        (uint64_t)shortest * JSCC_BLOCK_BYTES / plain->length / AIR_BYTES_PER_MILLISECOND;
    if (shortest == plain->length)
        return INCOMPRESSIBLE_MILLISECONDS;
    return plain->bytes == plain->message ? jscc_min(air_time, FIRST_BLOCK_MILLISECONDS) : air_time;
}

jscc_compressed jscc_compress_block(const uint8_t *message, size_t length, size_t block,
                                    uint8_t *output, uint8_t *scratch)
{
    const jscc_plain_block plain = {message + block * JSCC_BLOCK_BYTES,
                                    jscc_block_length(length, block), message, length};
    jscc_compressed best = {JSCC_CODEC_NONE, plain.length};
    const size_t worthwhile = plain.length - plain.length / LEAST_GAIN;
    memcpy(output, plain.bytes, plain.length);
    for (size_t i = 0; i < JSCC_COUNT(trials) && best.size > 1; i++) {
        if (trials[i].milliseconds > time_budget(&plain, best.size))
            break;
        const size_t size =
            trials[i].compress(&plain, scratch, jscc_min(best.size - 1, worthwhile));
        if (size > 0) {
            best = (jscc_compressed){trials[i].codec, size};
            memcpy(output, scratch, size);
        }
    }
    return best;
}

bool jscc_expand_block(jscc_compressed compressed, const uint8_t *input, uint8_t *output,
                       size_t length)
{
    if (compressed.codec != JSCC_CODEC_NONE)
        return compressed.codec < JSCC_CODECS && compressed.size > 0 && length > 0 &&
               codecs[compressed.codec].expand(input, compressed.size, output, length);
    if (compressed.size == length)
        memcpy(output, input, length);
    return compressed.size == length;
}
