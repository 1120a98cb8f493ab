/* The burst receiver's inner loops over samples and symbols, where VOLK has no kernel for them. */
#ifndef JSCC_LINK_BURST_KERNELS_SIGNAL_H
#define JSCC_LINK_BURST_KERNELS_SIGNAL_H

#include "base/isa.h"

#include <stddef.h>

enum {
    /* A filter's number of outputs must be a multiple of this. */
    JSCC_FILTER_BLOCK = 64,

    /* Powers are summed over blocks of this many samples. */
    JSCC_POWER_BLOCK = 16
};

typedef struct {
    /* An FIR filter with real taps: out[i] is the sum of taps[t] * in[i + t * stride]. A stride of
     * 2 filters complex values. */
    void (*filter)(const float *in, const float *taps, size_t tap_count, size_t stride, float *out,
                   size_t count);

    /* Adds `in` times the complex `factor` to `out`. `count` is the number of complex values. */
    void (*add_scaled)(const float *in, const float factor[2], float *out, size_t count);

    /* Writes the mean of each JSCC_POWER_BLOCK values. */
    void (*block_means)(const float *values, float *means, size_t blocks);

    /* Returns the index of the first value that exceeds `threshold`, or `count`. */
    size_t (*first_above)(const float *values, float threshold, size_t count);

    /* Writes tanh(LLR / 2), the expected value of each BPSK symbol. */
    void (*soft_decisions)(const float *llrs, float *decisions, size_t count);
} jscc_signal_kernels;

JSCC_DECLARE_KERNELS(jscc_signal_kernels);

#endif
