/* Converts between a frame's source bits and its channel codeword, without noise. */
#include "polar/frame.h"

#include "base/bits.h"

#include <zlib.h>

/* The CRC is offset by this constant, so that silence does not pass. That decodes to zeros in both
 * the source and the CRC, or in a list decoder to a few ones. */
#define CRC_OF_ZEROS 0x9D6BU

/* Returns the CRC of the source bits. It does not cover the payload, because a codeword that is
 * right must also decompress right. */
static unsigned source_crc(const jscc_polar_code *code, const uint8_t *source)
{
    /* From this start, and before its last inversion, zlib's CRC of zeros is 0. */
    const uLong crc = ~crc32_z(UINT32_MAX, source, code->design.k);
    return (crc ^ CRC_OF_ZEROS) & ((1U << JSCC_POLAR_CRC_BITS) - 1);
}

/* Returns the array that holds the payload's bits. */
static const uint8_t *payload_of(const jscc_polar_frame *frame)
{
    return frame->source_decoder.code->design.systematic ? frame->word : frame->inputs;
}

static void put_field(jscc_polar_frame *frame, size_t first, size_t width, size_t value)
{
    for (size_t i = 0; i < width; i++)
        frame->word[frame->source_decoder.code->positions[first + i]] = value >> i & 1;
}

static size_t get_field(const jscc_polar_frame *frame, size_t first, size_t width)
{
    size_t value = 0;
    for (size_t i = 0; i < width; i++)
        value |= (size_t)payload_of(frame)[frame->source_decoder.code->positions[first + i]] << i;
    return value;
}

/* Fills in the word where its input is frozen to 0, and keeps the other positions as they are. */
static void add_parity(const uint8_t *least_errors, size_t errors, uint8_t *word, size_t length)
{
    const size_t half = length / 2;
    if (length == 1) {
        *word &= *least_errors <= errors;
        return;
    }
    add_parity(least_errors + half, errors, word + half, half);
    for (size_t i = 0; i < half; i++)
        word[i] ^= word[half + i];
    add_parity(least_errors, errors, word, half);
    for (size_t i = 0; i < half; i++)
        word[i] ^= word[half + i];
}

/* Computes the frame's `source` from its kept bits and its error set. */
static void decompress(jscc_polar_frame *frame)
{
    const size_t length = frame->source_decoder.code->length;
    jscc_source_decoder_run(&frame->source_decoder, frame->transformed, frame->wrong);
    memcpy(frame->source, frame->transformed, length);
    frame->source_decoder.kernels->transform(frame->source, frame->spare, length);
}

size_t jscc_polar_frame_write(jscc_polar_frame *frame, const uint8_t *source)
{
    const jscc_polar_code *code = frame->source_decoder.code;
    const jscc_polar_graph_kernels *kernels = frame->source_decoder.kernels;
    memcpy(frame->transformed, source, code->design.k);
    memset(frame->transformed + code->design.k, 0, code->length - code->design.k);
    kernels->transform(frame->transformed, frame->spare, code->length);
    jscc_source_decoder_find_errors(&frame->source_decoder, frame->transformed, frame->wrong);

    memset(frame->word, 0, code->design.n);
    for (size_t i = 0; i < code->kept; i++)
        frame->word[code->positions[i]] = frame->transformed[code->kept_bits[i]];
    size_t errors = 0;
    for (size_t index = 0; index < code->length; index++) {
        if (frame->wrong[index] && errors++ < code->slots)
            put_field(frame, jscc_polar_payload_bits(code, errors - 1), code->index_bits, index);
        else
            frame->wrong[index] = false;
    }
    unsigned crc = source_crc(code, source);
    if (errors > code->slots) {
        /* What the receiver will make of the errors that did fit must not pass, even by chance. */
        decompress(frame);
        crc ^= source_crc(code, frame->source) == crc;
    }
    put_field(frame, code->kept, JSCC_POLAR_CRC_BITS, crc);
    if (code->design.systematic)
        add_parity(code->least_errors, jscc_min(errors, code->slots), frame->word, code->design.n);
    else
        kernels->transform(frame->word, frame->spare, code->design.n);
    return errors;
}

bool jscc_polar_frame_crc_holds(const jscc_polar_frame *frame, const uint8_t *source)
{
    const jscc_polar_code *code = frame->source_decoder.code;
    return source_crc(code, source) == get_field(frame, code->kept, JSCC_POLAR_CRC_BITS);
}

bool jscc_polar_frame_read(jscc_polar_frame *frame)
{
    const jscc_polar_code *code = frame->source_decoder.code;
    uint8_t fewest = 0;
    for (size_t i = 0; i < code->design.n; i++) {
        const uint8_t least_errors = frame->inputs[i] ? code->least_errors[i] : 0;
        fewest = least_errors > fewest ? least_errors : fewest;
    }
    memcpy(frame->word, frame->inputs, code->design.n);
    frame->source_decoder.kernels->transform(frame->word, frame->spare, code->design.n);
    if (fewest > code->slots)
        return false;
    for (size_t i = 0; i < code->kept; i++)
        frame->transformed[code->kept_bits[i]] = payload_of(frame)[code->positions[i]];
    memset(frame->wrong, 0, code->length);

    /* A systematic word's last slots may have inputs of 0 by chance, so more errors are tried for
     * as long as they could be the encoder's: guessed bits, in rising order. */
    for (size_t errors = 0, last = 0;; errors++) {
        if (errors >= fewest) {
            decompress(frame);
            if (jscc_polar_frame_crc_holds(frame, frame->source))
                return true;
        }
        if (errors == code->slots)
            return false;
        const size_t index =
            get_field(frame, jscc_polar_payload_bits(code, errors), code->index_bits);
        if (index <= last || index >= code->design.k || code->is_kept[index])
            return false;
        frame->wrong[last = index] = true;
    }
}
