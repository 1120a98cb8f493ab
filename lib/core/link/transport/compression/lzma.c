/* LZMA, which is best for tables and other binary data. It is sent as a raw LZMA2 stream, without
 * the container of an .xz file. */
#include "link/transport/compression/codecs.h"

#include <lzma.h>

typedef struct {
    lzma_options_lzma options;
    lzma_filter filters[2];
} filter_chain;

/* These are the settings of xz -9e. The dictionary is as long as the block, which bounds the memory
 * at both ends whatever the stream holds. */
static const lzma_filter *set_up(filter_chain *chain, size_t length)
{
    lzma_lzma_preset(&chain->options, 9 | LZMA_PRESET_EXTREME);
    chain->options.dict_size = (uint32_t)jscc_max(length, LZMA_DICT_SIZE_MIN);
    chain->filters[0] = (lzma_filter){LZMA_FILTER_LZMA2, &chain->options};
    chain->filters[1] = (lzma_filter){LZMA_VLI_UNKNOWN, NULL};
    return chain->filters;
}

size_t jscc_lzma_compress(const jscc_plain_block *block, uint8_t *output, size_t capacity)
{
    filter_chain chain;
    size_t size = 0;
    const lzma_ret status = lzma_raw_buffer_encode(
        set_up(&chain, block->length), NULL, block->bytes, block->length, output, &size, capacity);
    return status == LZMA_OK ? size : 0;
}

bool jscc_lzma_expand(const uint8_t *input, size_t size, uint8_t *output, size_t length)
{
    filter_chain chain;
    size_t read = 0;
    size_t written = 0;
    const lzma_ret status = lzma_raw_buffer_decode(set_up(&chain, length), NULL, input, &read, size,
                                                   output, &written, length);
    return status == LZMA_OK && written == length;
}
