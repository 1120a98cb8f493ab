/* Where the symbols of a packet's burst lie, and what the known ones are. */
#include "link/burst/packets/layout.h"

#include "base/bits.h"
#include "base/random.h"

enum {
    FIRST_PERIOD = 8,
    CRC_BYTES = 4
};

size_t jscc_packet_burst_bits(const jscc_packet_description *self, size_t length)
{
    return self->bits_per_byte * (length + CRC_BYTES);
}

/* Counts the whole pilot periods in `total`, of which each takes its length less `unused`. */
static size_t count_periods(const jscc_packet_description *self, size_t total, size_t unused)
{
    size_t count = 0;
    for (size_t stage = 0;; stage++) {
        const size_t each = ((size_t)FIRST_PERIOD << stage) - unused;
        if (stage == 2 || total / each < self->pilots[stage])
            return count + total / each;
        count += self->pilots[stage];
        total -= self->pilots[stage] * each;
    }
}

size_t jscc_packet_burst_symbols(const jscc_packet_description *self, size_t length)
{
    const size_t bits = jscc_packet_burst_bits(self, length);
    return self->preamble + bits + count_periods(self, bits, 1);
}

size_t jscc_packet_burst_spacing(const jscc_packet_description *self, size_t length)
{
    return jscc_max(JSCC_LEAD + jscc_packet_burst_symbols(self, length) + JSCC_TRAIL,
                    self->least_spacing);
}

size_t jscc_count_pilots(const jscc_packet_description *self, size_t symbols)
{
    return count_periods(self, symbols - self->preamble, 0);
}

size_t jscc_pilot_position(const jscc_packet_description *self, size_t pilot)
{
    const size_t first = jscc_min(pilot + 1, self->pilots[0]);
    const size_t second = jscc_min(pilot + 1 - first, self->pilots[1]);
    const size_t third = pilot + 1 - first - second;
    return self->preamble + FIRST_PERIOD * (first + 2 * second + 4 * third) - 1;
}

/* Sequence 0 is the preamble. A length L has the pilots 2 L - 1, and the scrambler 2 L. */
static uint64_t sequence_of(const jscc_packet_description *self, size_t number)
{
    return jscc_random_at(self->key, number);
}

static float sign_at(uint64_t sequence, size_t index)
{
    return (float)(2 * (int)(jscc_random_at(sequence, index / 64) >> index % 64 & 1) - 1);
}

float jscc_preamble_symbol(const jscc_packet_description *self, size_t index)
{
    return sign_at(sequence_of(self, 0), index);
}

size_t jscc_write_pilots(const jscc_packet_description *self, size_t length, size_t count,
                         size_t stride, float *pilots)
{
    const uint64_t sequence = sequence_of(self, 2 * length - 1);
    const size_t own = count_periods(self, jscc_packet_burst_bits(self, length), 1);
    uint64_t word = 0;
    for (size_t i = 0; i < count; i++, word >>= 1) {
        word = i % 64 == 0 ? jscc_random_at(sequence, i / 64) : word;
        pilots[i * stride] = i < own ? (float)(2 * (int)(word & 1) - 1) : 0;
    }
    return jscc_min(own, count);
}

void jscc_packet_burst_fill(const jscc_packet_description *self, size_t length, float *known,
                            float *scrambler)
{
    const size_t symbols = jscc_packet_burst_symbols(self, length);
    size_t pilots = 0;
    size_t next_pilot = jscc_pilot_position(self, 0);
    for (size_t i = 0; i < symbols; i++) {
        known[i] = scrambler[i] = 0;
        if (i < self->preamble) {
            known[i] = jscc_preamble_symbol(self, i);
        } else if (i == next_pilot) {
            known[i] = sign_at(sequence_of(self, 2 * length - 1), pilots++);
            next_pilot = jscc_pilot_position(self, pilots);
        } else {
            scrambler[i] = sign_at(sequence_of(self, 2 * length), i - self->preamble - pilots);
        }
    }
}
