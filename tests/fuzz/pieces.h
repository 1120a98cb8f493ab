/* A stream of samples that the input pieces together from bursts, tones and floats. */
#ifndef JSCC_FUZZ_PIECES_H
#define JSCC_FUZZ_PIECES_H

#include "target.h"

#include <complex.h>
#include <math.h>

enum {
    MOST_SAMPLES = 8192, /* of a piece */
    MOST_PIECES = 12
};

typedef struct {
    size_t burst_samples;
    float complex burst[MOST_SAMPLES];
    float complex piece[MOST_SAMPLES];
} pieces;

static inline void require_finite(const jscc_burst *burst)
{
    REQUIRE(isfinite(burst->position + burst->snr_db + burst->frequency + burst->clock_ppm));
    REQUIRE(isfinite(burst->effective_snr_db + burst->fading_db + burst->interference.blanked));
    for (size_t i = 0; i < burst->frame_bits; i++)
        REQUIRE(isfinite(burst->llrs[i]));
}

/* Returns its length. */
static inline size_t make_piece(pieces *self, script *input)
{
    const uint32_t kind = next_number(input, 1);
    const size_t cut = next_number(input, 2) % self->burst_samples;
    const size_t first = kind & 1 ? cut : 0;
    const size_t length = kind & 2 ? cut : self->burst_samples - first;
    const float gain = kind & 4 ? next_float(input) : 1;
    const float offset = kind & 8 ? next_float(input) : 0;
    const float complex step = cexpf(I * ((float)next_number(input, 2) / 32768 - 1) * 0.9F);
    float complex turn = gain;
    for (size_t i = 0; i < length; i++, turn *= step)
        self->piece[i] =
            offset + turn * (kind & 16 ? 1 : self->burst[(first + i) % self->burst_samples]);
    for (uint32_t spoilt = length ? kind >> 5 : 0; spoilt > 0; spoilt--) {
        const size_t place = next_number(input, 2) % length;
        self->piece[place] = next_float(input);
    }
    return length;
}

#endif
