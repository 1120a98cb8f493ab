/* The error probability of each bit under successive cancellation, by density evolution of min-sum.
 * It uses only integers, so that every machine ranks the bits alike. */
#ifndef JSCC_POLAR_RELIABILITY_H
#define JSCC_POLAR_RELIABILITY_H

#include <stddef.h>
#include <stdint.h>

#define JSCC_PROBABILITY_ONE (UINT64_C(1) << 31)

/* Computes them for the source's `length` positions: k Bernoulli bits, with p in billionths, and
 * then shortened ones. */
void jscc_polar_source_error_rates(size_t length, size_t k, uint32_t p, uint32_t *error_rates);

/* Computes them for the channel's n positions, over AWGN about 2.5 dB above the limit for sending
 * `bits`. */
void jscc_polar_channel_error_rates(size_t n, size_t bits, uint32_t *error_rates);

#endif
