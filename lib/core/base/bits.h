/* Small integer helpers, and bits stored one a byte. */
#ifndef JSCC_BASE_BITS_H
#define JSCC_BASE_BITS_H

#include <stddef.h>
#include <stdint.h>

static inline size_t jscc_min(size_t a, size_t b)
{
    return a < b ? a : b;
}

static inline size_t jscc_max(size_t a, size_t b)
{
    return a > b ? a : b;
}

static inline size_t jscc_divide_up(size_t value, size_t divisor)
{
    return (value + divisor - 1) / divisor;
}

static inline size_t jscc_round_up(size_t value, size_t multiple)
{
    return jscc_divide_up(value, multiple) * multiple;
}

/* Returns the number of ones among `count` bits. */
size_t jscc_bits_weight(const uint8_t *bits, size_t count);

/* Returns the Hamming distance between two strings of bits. */
size_t jscc_bits_distance(const uint8_t *a, const uint8_t *b, size_t count);

/* Returns the index of the first byte that is neither 0 nor 1, or `count`. */
size_t jscc_bits_first_invalid(const uint8_t *bits, size_t count);

/* These convert between bits and words, lowest bit first. Packing zeroes the rest of the last word.
 */
void jscc_bits_to_words(const uint8_t *bits, size_t count, uint64_t *words);
void jscc_bits_from_words(const uint64_t *words, size_t count, uint8_t *bits);

#endif
