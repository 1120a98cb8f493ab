/* Polynomials over GF(2) modulo x^Z - 1. */
#include "ldpc/encoding/polynomial.h"

#include <string.h>

void jscc_ring_add_products(const jscc_ring *ring, const uint64_t *a, const uint64_t *b,
                            size_t count, uint64_t *sum, uint64_t *scratch)
{
    const size_t words = ring->words;
    ring->kernels->sum_products(a, b, count, words, scratch);
    /* The powers from x^Z up fold back onto the lowest. Two shifts allow a `bit` of 0. */
    const size_t last = ring->circulant / 64;
    const unsigned bit = ring->circulant % 64;
    for (size_t i = 0; i < words; i++)
        sum[i] ^=
            scratch[i] ^ (scratch[last + i] >> bit) ^ (scratch[last + i + 1] << 1 << (63 - bit));
    sum[last] ^= scratch[last] >> bit << bit;
}

/* One more than the degree, which is known to be below `bound`; 0 for the polynomial 0. */
static size_t length_of(const uint64_t *polynomial, size_t bound)
{
    for (size_t i = (bound + 63) / 64; i-- > 0;)
        if (polynomial[i])
            return 64 * (i + 1) - (size_t)__builtin_clzll(polynomial[i]);
    return 0;
}

/* Adds `term`, which has `length` coefficients, times x^power. The result must fit. */
static void add_shifted(uint64_t *restrict sum, const uint64_t *restrict term, size_t length,
                        size_t power)
{
    const size_t words = (length + 63) / 64;
    const unsigned up = power % 64;
    const unsigned down = 63 - up; /* then by 1 more, since a shift by 64 is undefined */
    sum += power / 64;
    sum[0] ^= term[0] << up;
    for (size_t i = 1; i < words; i++)
        sum[i] ^= (term[i] << up) | (term[i - 1] >> down >> 1);
    const uint64_t carry = term[words - 1] >> down >> 1;
    if (carry)
        sum[words] ^= carry;
}

/* A remainder in Euclid's algorithm, and the factor that gives it from the value. */
typedef struct {
    uint64_t *remainder;
    uint64_t *factor;
    size_t length; /* of the remainder */
} euclid_row;

bool jscc_ring_invert(const jscc_ring *ring, const uint64_t *value, uint64_t *result,
                      uint64_t *scratch)
{
    const size_t words = ring->words;
    const size_t circulant = ring->circulant;
    memset(scratch, 0, JSCC_INVERSE_SCRATCH * words * sizeof *scratch);
    euclid_row large = {scratch, scratch + words, circulant + 1};
    euclid_row small = {scratch + 2 * words, scratch + 3 * words, length_of(value, circulant)};
    large.remainder[0] = 1;
    large.remainder[circulant / 64] |= (uint64_t)1 << (circulant % 64);
    memcpy(small.remainder, value, words * sizeof *value);
    small.factor[0] = 1;

    while (small.length > 1) {
        const size_t factor_length = circulant + 2 - large.length;
        while (large.length >= small.length) {
            const size_t power = large.length - small.length;
            add_shifted(large.remainder, small.remainder, small.length, power);
            add_shifted(large.factor, small.factor, factor_length, power);
            large.length = length_of(large.remainder, large.length);
        }
        const euclid_row swapped = large;
        large = small;
        small = swapped;
    }
    memcpy(result, small.factor, words * sizeof *result);
    return small.length == 1;
}
