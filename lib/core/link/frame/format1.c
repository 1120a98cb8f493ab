/* The modes of link format 1, whose source bits are the CRC and the payload themselves.
 *
 * The payload is a header and a segment. The denser the segment, the fewer bytes fit, and the rest
 * of the source bits are shortened: they are zeros that both ends know. The mode names the density.
 */
#include "link/frame/format1.h"

#include "base/bits.h"
#include "base/error.h"
#include "base/numbers.h"
#include "base/random.h"
#include "link/frame/checksum.h"

#include <jscc/channel.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    CRC_BITS = 8 * JSCC_CRC_BYTES,
    HEADER_BITS = CRC_BITS + 8 * JSCC_FORMAT1_HEADER_BYTES,
    DENSITY_UNIT = 10000,
    COST_UNIT = 4096
};

/* The largest share of ones in a segment, for each pair of modes, in units of 1 / DENSITY_UNIT. The
 * last takes any bytes. The steps are finest just above the usual design p, where half the segments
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

static bool set_capacities(jscc_format1_layout *layout, double p, jscc_error *error)
{
    const uint64_t load = jscc_max(cost_of(p), 1);
    const uint64_t header_cost = HEADER_BITS * cost_of(0.5);
    const size_t shortest = jscc_divide_up(header_cost + 8 * cost_of(0.5), load);
    if (layout->k < shortest)
        return jscc_reject(error, "k = %zu is too short to pack bytes at p = %g; it takes k = %zu",
                           layout->k, p, shortest);
    for (size_t i = 0; i < JSCC_DENSITIES; i++) {
        const uint64_t bits = (layout->k * load - header_cost) / cost_of(density_of(i));
        layout->capacity[i] = jscc_min(bits, layout->k - HEADER_BITS) / 8;
    }
    return true;
}

bool jscc_format1_layout_init(jscc_format1_layout *layout, const jscc_code *code, double p,
                              jscc_error *error)
{
    const size_t k = jscc_code_k(code);
    *layout = (jscc_format1_layout){.k = k};
    if (p == JSCC_P_DESIGN)
        p = jscc_code_design_p(code);
    if (!jscc_check_p(p, error) || !set_capacities(layout, p, error))
        return false;
    layout->interleaver = jscc_allocate(k, sizeof *layout->interleaver, error);
    if (!layout->interleaver)
        return false;
    jscc_random random = {.key = jscc_random_key(0, JSCC_STREAM_PACKING)};
    for (uint32_t i = 0; i < k; i++) {
        const uint32_t other = jscc_random_below(&random, i + 1);
        layout->interleaver[i] = layout->interleaver[other];
        layout->interleaver[other] = i;
    }
    return true;
}

void jscc_format1_layout_free(jscc_format1_layout *layout)
{
    free(layout->interleaver);
}

jscc_frame_mode jscc_format1_mode(const jscc_format1_layout *layout, unsigned word)
{
    const size_t capacity = layout->capacity[word / 2];
    return (jscc_frame_mode){.format = 1,
                             .word = word,
                             .payload_bytes = JSCC_FORMAT1_HEADER_BYTES + capacity,
                             .weight = 8 * capacity * densities[word / 2] / DENSITY_UNIT};
}

size_t jscc_format1_used_bytes(const jscc_frame_mode *mode, const uint8_t *payload)
{
    const uint64_t extent =
        jscc_get_big_endian(payload + JSCC_FORMAT1_EXTENT_START, JSCC_FORMAT1_EXTENT_BYTES);
    const size_t end = (size_t)(extent >> JSCC_FORMAT1_OFFSET_BITS) + JSCC_CRC_BYTES;
    const size_t offset = (size_t)(extent % (1U << JSCC_FORMAT1_OFFSET_BITS));
    return offset < end ? jscc_min(mode->payload_bytes, JSCC_FORMAT1_HEADER_BYTES + end - offset)
                        : mode->payload_bytes;
}

static void scatter(const uint8_t *bytes, size_t count, const uint32_t *positions, uint8_t *bits)
{
    for (size_t i = 0; i < 8 * count; i++)
        bits[positions[i]] = bytes[i / 8] >> (7 - i % 8) & 1;
}

static void gather(const uint8_t *bits, const uint32_t *positions, size_t count, uint8_t *bytes)
{
    for (size_t i = 0; i < count; i++) {
        unsigned byte = 0;
        for (size_t bit = 8 * i; bit < 8 * i + 8; bit++)
            byte = byte << 1 | bits[positions[bit]];
        bytes[i] = (uint8_t)byte;
    }
}

const uint32_t *jscc_format1_positions(const jscc_format1_layout *layout)
{
    return layout->interleaver + CRC_BITS;
}

bool jscc_format1_write(const jscc_format1_layout *layout, const jscc_frame_mode *mode,
                        const uint8_t *payload, uint8_t *bits, jscc_error *error)
{
    const size_t used = jscc_format1_used_bytes(mode, payload);
    for (size_t i = used; i < mode->payload_bytes; i++)
        if (payload[i] != 0)
            return jscc_reject(error,
                               "byte %zu of the payload is not 0, but its header says that only "
                               "%zu bytes are in use",
                               i, used);
    uint8_t crc[JSCC_CRC_BYTES];
    jscc_put_big_endian(crc, sizeof crc, jscc_frame_crc(mode->word, payload, used));
    memset(bits, 0, layout->k);
    scatter(crc, sizeof crc, layout->interleaver, bits);
    scatter(payload, used, jscc_format1_positions(layout), bits);
    return true;
}

bool jscc_format1_read(const jscc_format1_layout *layout, const jscc_frame_mode *mode,
                       const uint8_t *bits, uint8_t *payload)
{
    uint8_t crc[JSCC_CRC_BYTES];
    gather(bits, layout->interleaver, sizeof crc, crc);
    gather(bits, jscc_format1_positions(layout), mode->payload_bytes, payload);
    const size_t used = jscc_format1_used_bytes(mode, payload);
    if (jscc_get_big_endian(crc, sizeof crc) != jscc_frame_crc(mode->word, payload, used))
        return false;
    memset(payload + used, 0, mode->payload_bytes - used);
    return true;
}

void jscc_format1_priors(const jscc_format1_layout *layout, unsigned word, float *priors)
{
    const size_t used = HEADER_BITS + 8 * layout->capacity[word / 2];
    const float prior = jscc_prior(density_of(word / 2));
    for (size_t i = 0; i < layout->k; i++)
        priors[layout->interleaver[i]] = i < HEADER_BITS ? 0 : i < used ? prior : -INFINITY;
}
