/* How likely successive cancellation is to get each bit wrong, by density evolution of min-sum.
 * It uses only integers, so that every machine ranks the bits alike. */
#ifndef JSCC_POLAR_RISKS_H
#define JSCC_POLAR_RISKS_H

#include <stddef.h>
#include <stdint.h>

#define JSCC_RISK_ONE (UINT64_C(1) << 31)

/* For `length` positions: k Bernoulli bits, with p in billionths, and then known zeros. */
void jscc_polar_source_risks(size_t length, size_t k, uint32_t p, uint32_t *risks);

/* For AWGN, about 2.5 dB above the limit for sending `bits` in n symbols. */
void jscc_polar_channel_risks(size_t n, size_t bits, uint32_t *risks);

#endif
