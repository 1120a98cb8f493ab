/* The burst receiver's inner loops over samples and symbols, where VOLK has no kernel for them. */
#ifndef JSCC_LINK_BURST_KERNELS_SIGNAL_H
#define JSCC_LINK_BURST_KERNELS_SIGNAL_H

#include "base/arena.h"
#include "base/isa.h"

enum {
    /* A filter's number of outputs must be a multiple of this. */
    JSCC_FILTER_BLOCK = 64,

    /* Powers are summed over blocks of this many samples. */
    JSCC_POWER_BLOCK = 16,

    JSCC_SHORT_FILTER_BLOCK = 8,
    JSCC_MATCHED_TAPS = 32,
    JSCC_CORRELATED = 32,
    JSCC_SELECTED_VALUES = 64
};

typedef struct {
    float mean[2];
    float variance;
    float weight; /* the sum of the samples' weights */
} jscc_moments;

typedef struct {
    float lowest;
    float highest;
    size_t values;
    size_t at_limits;   /* values that equal an extreme of the window before */
    size_t near_limits; /* values just inside those */
} jscc_extremes;

/* A complex value is two floats here, and counts as one. */
typedef struct {
    /* An FIR filter: out[i] is the sum of taps[t] * in[i + t]. */
    void (*filter)(const float *in, const float *taps, size_t tap_count, float *out, size_t count);

    /* The same for a block or a short block of complex values, and JSCC_MATCHED_TAPS taps. */
    void (*matched_filter)(const float *in, const float *taps, float *out, bool is_short);

    /* Correlates `count` complex values with JSCC_CORRELATED real sequences, which are interleaved.
     * Writes the squared magnitude of each correlation plus `offset`. */
    void (*correlate)(const float *values, const float *sequences, size_t count,
                      const float offset[2], float *powers);

    /* Multiplies sample i, conjugated if `sign` is -1, by the phasor of c[0] + c[1] i + c[2] i^2
     * cycles. `count` is a multiple of JSCC_POWER_BLOCK, up to about a thousand. */
    void (*rotate)(const float *in, float sign, const double c[3], float *out, size_t count);

    /* Adds `in` times the complex `factor` to `out`. `count` is the number of complex values. */
    void (*add_scaled)(const float *in, const float factor[2], float *out, size_t count);

    /* These write the mean of each JSCC_POWER_BLOCK values, and of as many complex values' power.
     */
    void (*block_means)(const float *values, float *means, size_t blocks);
    void (*block_powers)(const float *samples, float *means, size_t blocks);

    /* Returns the index of the first value that exceeds `threshold`, or `count`. */
    size_t (*first_above)(const float *values, float threshold, size_t count);

    /* Returns the value that has `rank` others below it. None is negative. */
    float (*select)(const float values[JSCC_SELECTED_VALUES], unsigned rank);

    /* Returns whether all values are numbers, with at most this magnitude. */
    bool (*all_within)(const float *values, float limit, size_t count);

    /* Adds values to a window's extremes, and counts those at the extremes of the one before. */
    void (*count_extremes)(const float *values, size_t count, const jscc_extremes *before,
                           jscc_extremes *window);

    /* Measures complex samples, whose number is a multiple of JSCC_POWER_BLOCK. */
    jscc_moments (*moments)(const float *samples, const float *weights, size_t count);

    /* Subtracts the complex `offset`, times each sample's weight. */
    void (*subtract_weighted)(const float offset[2], const float *weights, float *samples,
                              size_t count);

    /* Subtracts `interference`, times each sample's weight, from each block whose power that does
     * not raise. It can, because a notch rings before and after a keyed tone. */
    void (*cancel)(const float *interference, const float *weights, const float *block_powers,
                   float *samples, size_t blocks);
} jscc_signal_kernels;

JSCC_DECLARE_KERNELS(jscc_signal_kernels);

/* Returns the instruction set to use. If JSCC_KERNEL names none that works, the arena fails. */
static inline jscc_isa jscc_signal_isa(jscc_arena *arena)
{
    jscc_isa isa = JSCC_ISA_GENERIC;
    arena->has_failed |= !jscc_isa_select(NULL, &isa, &arena->error);
    return isa;
}

#endif
