/* Measures the share of ones in a file of bits, and how evenly they are spread. */
#include "density.h"

#include "base/bits.h"

#include <math.h>
#include <stdlib.h>

enum {
    STRETCH = 100,
    BATCH = 1000
};

/* A Bernoulli frame lies this many standard deviations above the mean once in 30,000 times. */
#define DENSE_DEVIATIONS 4.0

static bool add_bits(bit_density *density, const uint8_t *bits, size_t count, jscc_error *error)
{
    uint8_t *weights = jscc_reserve(density->weights, &density->capacity,
                                    density->stretches + count / STRETCH, 1, error);
    if (!weights)
        return false;
    density->weights = weights;
    for (size_t first = 0; first + STRETCH <= count; first += STRETCH)
        weights[density->stretches++] = (uint8_t)jscc_bits_weight(bits + first, STRETCH);
    density->ones += jscc_bits_weight(bits, count);
    density->bits += count;
    return true;
}

/* Counts the bytes of a raw file both as bits and as packed bits, since a pipe can be read only
 * once. */
static bool count_raw(frame_reader *reader, bit_density readings[2], bool *are_bits,
                      jscc_error *error)
{
    uint8_t unpacked[8 * STRETCH];
    do {
        if (!frame_reader_next(reader, error))
            return false;
        const size_t count = reader->count ? reader->count * STRETCH - reader->padding : 0;
        const uint8_t *bytes = reader->frames;
        *are_bits &= jscc_bits_first_invalid(bytes, count) == count;
        if (*are_bits && !add_bits(&readings[0], bytes, count, error))
            return false;
        for (size_t first = 0; reader->settings.format == FORMAT_BYTES && first < count;
             first += STRETCH) {
            const size_t bits = convert_raw(FORMAT_PACKED, (const char *)bytes + first,
                                            jscc_min(STRETCH, count - first), unpacked);
            if (!add_bits(&readings[1], unpacked, bits, error))
                return false;
        }
    } while (reader->count > 0);
    return true;
}

static bool measure(const char *path, value_format format, bool may_be_packed, bit_density *density,
                    jscc_error *error)
{
    const bool is_packed = format == FORMAT_PACKED;
    const reader_settings settings = {path,    BITS,  is_packed ? FORMAT_BYTES : format,
                                      STRETCH, BATCH, true};
    frame_reader reader;
    bit_density readings[2] = {{.format = FORMAT_AUTO}, {.format = FORMAT_PACKED}};
    bool are_bits = !is_packed;
    bool ok = frame_reader_open(&reader, &settings, error) &&
              count_raw(&reader, readings, &are_bits, error);
    readings[0].format = reader.settings.format;
    if (ok && !are_bits && !is_packed && !may_be_packed)
        ok = jscc_reject(error, "%.300s has other bytes than 0 and 1", reader.name);
    frame_reader_close(&reader);
    *density = readings[!are_bits];
    free(readings[are_bits].weights);
    return ok;
}

bool measure_density(const char *path, value_format format, bit_density *density, jscc_error *error)
{
    if (measure(path, format, format == FORMAT_AUTO, density, error))
        return true;
    if (format == FORMAT_AUTO && density->format == FORMAT_TEXT)
        jscc_error_append(
            error,
            ". If it is an ordinary file, jscc-tx compresses and sends it with no code to choose");
    return false;
}

double share_of_dense_frames(const bit_density *density, size_t k, double *densest)
{
    const size_t stretches = jscc_divide_up(k, STRETCH);
    const size_t frames = density->stretches / stretches;
    const double length = (double)(stretches * STRETCH);
    const double p = (double)density->ones / (double)density->bits;
    const double rare = fmin(p, 1 - p);
    const double limit = rare + DENSE_DEVIATIONS * sqrt(p * (1 - p) / length) + 1 / length;
    size_t dense = 0;
    *densest = frames > 0 ? 0 : rare;
    for (size_t frame = 0; frame < frames; frame++) {
        double ones = 0;
        for (size_t i = 0; i < stretches; i++)
            ones += density->weights[frame * stretches + i];
        const double own = p > 0.5 ? 1 - ones / length : ones / length;
        dense += own > limit;
        *densest = fmax(own, *densest);
    }
    return (double)dense / (double)jscc_max(frames, 1);
}
