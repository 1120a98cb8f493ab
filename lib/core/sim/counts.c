/* Error counts, and the rates that follow from them. */
#include "sim/counts.h"

#include <math.h>

/* The standard deviations that hold 95% of a normal distribution. */
#define Z_95 1.959964

void jscc_counts_add(jscc_counts *counts, size_t bits, size_t errors,
                     const jscc_decode_result *result)
{
    counts->frames++;
    counts->frame_errors += errors > 0;
    counts->bits += bits;
    counts->bit_errors += errors;
    if (result) {
        counts->undetected += errors > 0 && result->checks_hold;
        counts->iterations += (uint64_t)result->iterations;
    }
}

void jscc_counts_merge(jscc_counts *counts, const jscc_counts *more)
{
    counts->frames += more->frames;
    counts->frame_errors += more->frame_errors;
    counts->undetected += more->undetected;
    counts->lost += more->lost;
    counts->unfit += more->unfit;
    counts->bits += more->bits;
    counts->bit_errors += more->bit_errors;
    counts->iterations += more->iterations;
    counts->sent_bits += more->sent_bits;
    counts->sent_bit_errors += more->sent_bit_errors;
}

size_t jscc_count_raw_errors(const uint8_t *sent, const float *received, size_t count)
{
    size_t errors = 0;
#pragma omp simd reduction(+ : errors)
    for (size_t i = 0; i < count; i++)
        errors += (received[i] > 0) != sent[i];
    return errors;
}

static double ratio(uint64_t part, uint64_t whole)
{
    return whole ? (double)part / (double)whole : NAN;
}

/* Returns one end of Wilson's interval, where `side` is -1 or 1. Half a count outward is the
 * continuity correction, which keeps its coverage at the few errors that a floor gives. */
static double wilson_bound(double errors, double trials, double side)
{
    const double count = errors + side / 2;
    if (count < 0 || count > trials)
        return side < 0 ? 0 : 1;
    const double spread = Z_95 * sqrt(count * (1 - count / trials) + Z_95 * Z_95 / 4);
    return (count + Z_95 * Z_95 / 2 + side * spread) / (trials + Z_95 * Z_95);
}

jscc_rates jscc_counts_rates(const jscc_counts *counts)
{
    const double errors = (double)counts->frame_errors;
    return (jscc_rates){
        .ber = ratio(counts->bit_errors, counts->bits),
        .fer = ratio(counts->frame_errors, counts->frames),
        .fer_low = wilson_bound(errors, (double)counts->frames, -1),
        .fer_high = wilson_bound(errors, (double)counts->frames, 1),
        .mean_iterations = ratio(counts->iterations, counts->frames - counts->lost),
        .sent_ber = ratio(counts->sent_bit_errors, counts->sent_bits),
    };
}
