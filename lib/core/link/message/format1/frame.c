/* The frame of link format 1: its modes, its header, and where its bits go.
 *
 * A frame carries one piece of a message. The denser the piece, the fewer bytes fit, and the rest
 * of the source bits are shortened: they are zeros that both ends know. The mode names the density.
 */
#include "link/message/format1/frame.h"

#include "base/bits.h"
#include "base/error.h"
#include "base/numbers.h"
#include "base/random.h"

#include <jscc/channel.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    FORMAT_VERSION = 1,
    HEADER_BITS = 8 * JSCC_HEADER_BYTES,
    DENSITY_UNIT = 10000,
    COST_UNIT = 4096
};

/* The largest share of ones in a piece, for each pair of modes, in units of 1 / DENSITY_UNIT. The
 * last takes any bytes. The steps are finest just above the usual design p, where half the pieces
 * of such a source land. */
static const unsigned densities[JSCC_DENSITIES] = {
    25,  50,  75,  100, 110, 125, 150, 175,  200,  220,  250,  300,  350,  400,  420,  440,
    470, 500, 550, 600, 700, 800, 900, 1050, 1250, 1450, 1650, 1900, 2300, 2800, 3600, 5000};

static double density_of(size_t index)
{
    return (double)densities[index] / DENSITY_UNIT;
}

/* Returns how much of a frame's capacity one bit uses up, if it is 1 with probability p. That is
 * its entropy, and up to 15% more, because codes made for sparse data carry dense data less well.
 */
static uint64_t cost_of(double p)
{
    const double entropy = jscc_entropy(p);
    return (uint64_t)lround(COST_UNIT * entropy * (1 + 0.15 * entropy * entropy * entropy));
}

static bool set_capacities(jscc_frame_format *format, double p, jscc_error *error)
{
    const uint64_t load = jscc_max(cost_of(p), 1);
    const uint64_t header_cost = HEADER_BITS * cost_of(0.5);
    const size_t shortest = jscc_divide_up(header_cost + 8 * cost_of(0.5), load);
    if (format->k < shortest)
        return jscc_reject(error, "k = %zu is too short to pack bytes at p = %g; it takes k = %zu",
                           format->k, p, shortest);
    for (size_t i = 0; i < JSCC_DENSITIES; i++) {
        const uint64_t bits = (format->k * load - header_cost) / cost_of(density_of(i));
        format->capacity[i] = jscc_min(bits, format->k - HEADER_BITS) / 8;
    }
    return true;
}

bool jscc_frame_format_init(jscc_frame_format *format, const jscc_code *code, double p,
                            jscc_error *error)
{
    const size_t k = jscc_code_k(code);
    *format = (jscc_frame_format){.k = k};
    if (p == JSCC_P_DESIGN)
        p = jscc_code_design_p(code);
    if (!jscc_check_p(p, error) || !set_capacities(format, p, error))
        return false;
    format->interleaver = jscc_allocate(k, sizeof *format->interleaver, error);
    format->bytes = jscc_allocate(k / 8, 1, error);
    format->bits = jscc_allocate(k, 1, error);
    if (!format->interleaver || !format->bytes || !format->bits)
        return false;
    jscc_random random = {.key = jscc_random_key(0, JSCC_STREAM_PACKING)};
    for (uint32_t i = 0; i < k; i++) {
        const uint32_t other = jscc_random_below(&random, i + 1);
        format->interleaver[i] = format->interleaver[other];
        format->interleaver[other] = i;
    }
    return true;
}

void jscc_frame_format_free(jscc_frame_format *format)
{
    free(format->interleaver);
    free(format->bytes);
    free(format->bits);
}

unsigned jscc_frame_choose_mode(const jscc_frame_format *format, const uint8_t *bytes,
                                size_t remaining)
{
    /* A denser mode never holds more bytes. So going from the densest to the sparsest lets one
     * running count of ones serve all modes. */
    unsigned mode = JSCC_LAST_MODE;
    size_t length = 0;
    size_t ones = 0;
    for (unsigned index = JSCC_DENSITIES - 1; index-- > 0;) {
        for (; length < jscc_min(format->capacity[index], remaining); length++)
            ones += (size_t)__builtin_popcount(bytes[length]);
        const size_t allowed = 8 * format->capacity[index] * densities[index] / DENSITY_UNIT;
        if (ones <= allowed)
            mode = 2 * index;
        else if (8 * length - ones <= allowed)
            mode = 2 * index + 1;
    }
    return mode;
}

size_t jscc_frame_piece_length(const jscc_frame_format *format, unsigned mode,
                               const jscc_frame_header *header)
{
    return jscc_min(format->capacity[mode / 2],
                    header->length + JSCC_TRAILER_BYTES - header->offset);
}

/* Returns the header's first field: a CRC of the mode, the rest of the header, and the piece as it
 * is sent. */
static uint32_t frame_crc(const uint8_t *bytes, unsigned mode, size_t piece_length)
{
    return jscc_frame_crc(mode, bytes + JSCC_CRC_BYTES,
                          JSCC_HEADER_BYTES - JSCC_CRC_BYTES + piece_length);
}

static void invert_if_odd(unsigned mode, uint8_t *piece, size_t length)
{
    for (size_t i = 0; mode % 2 && i < length; i++)
        piece[i] ^= UINT8_MAX;
}

/* After its CRC, the header has 4 bits of version, 12 of sequence number, 28 each of length and
 * offset, and 24 of digest. */
void jscc_frame_write(const jscc_frame_format *format, unsigned mode,
                      const jscc_frame_header *header, const uint8_t *piece)
{
    uint8_t *bytes = format->bytes;
    const size_t length = jscc_frame_piece_length(format, mode, header);
    jscc_put_big_endian(bytes + JSCC_CRC_BYTES, 2,
                        FORMAT_VERSION * JSCC_SEQUENCES + header->sequence);
    jscc_put_big_endian(bytes + JSCC_CRC_BYTES + 2, 7,
                        (uint64_t)header->length << 28 | header->offset);
    jscc_put_big_endian(bytes + JSCC_CRC_BYTES + 9, 3, header->digest);
    memcpy(bytes + JSCC_HEADER_BYTES, piece, length);
    invert_if_odd(mode, bytes + JSCC_HEADER_BYTES, length);
    jscc_put_big_endian(bytes, JSCC_CRC_BYTES, frame_crc(bytes, mode, length));
    memset(format->bits, 0, format->k);
    for (size_t i = 0; i < HEADER_BITS + 8 * length; i++)
        format->bits[format->interleaver[i]] = bytes[i / 8] >> (7 - i % 8) & 1;
}

const uint8_t *jscc_frame_read(const jscc_frame_format *format, unsigned mode,
                               jscc_frame_header *header)
{
    uint8_t *bytes = format->bytes;
    for (size_t i = 0; i < JSCC_HEADER_BYTES + format->capacity[mode / 2]; i++) {
        unsigned byte = 0;
        for (size_t bit = 8 * i; bit < 8 * i + 8; bit++)
            byte = byte << 1 | format->bits[format->interleaver[bit]];
        bytes[i] = (uint8_t)byte;
    }
    const uint64_t label = jscc_get_big_endian(bytes + JSCC_CRC_BYTES, 2);
    const uint64_t extent = jscc_get_big_endian(bytes + JSCC_CRC_BYTES + 2, 7);
    *header = (jscc_frame_header){label % JSCC_SEQUENCES,
                                  (uint32_t)jscc_get_big_endian(bytes + JSCC_CRC_BYTES + 9, 3),
                                  extent >> 28, extent % (1U << 28)};
    if (label / JSCC_SEQUENCES != FORMAT_VERSION || header->length > JSCC_MAX_MESSAGE_BYTES ||
        header->offset >= header->length + JSCC_TRAILER_BYTES)
        return NULL;
    const size_t length = jscc_frame_piece_length(format, mode, header);
    if (jscc_get_big_endian(bytes, JSCC_CRC_BYTES) != frame_crc(bytes, mode, length))
        return NULL;
    invert_if_odd(mode, bytes + JSCC_HEADER_BYTES, length);
    return bytes + JSCC_HEADER_BYTES;
}

void jscc_frame_priors(const jscc_frame_format *format, unsigned mode, float *priors)
{
    const size_t used = HEADER_BITS + 8 * format->capacity[mode / 2];
    const float prior = jscc_prior(density_of(mode / 2));
    for (size_t i = 0; i < format->k; i++)
        priors[format->interleaver[i]] = i < HEADER_BITS ? 0 : i < used ? prior : -INFINITY;
}
