/* Error counts, the rates that follow from them, and a meter that counts a live stream's. */
#ifndef JSCC_STATISTICS_H
#define JSCC_STATISTICS_H

#include <jscc/decoder.h>

JSCC_BEGIN_DECLS

typedef struct {
    uint64_t frames;       /* lost ones included */
    uint64_t frame_errors; /* frames with a wrong source bit, and lost ones */
    uint64_t undetected;   /* wrong frames whose checks held */
    uint64_t lost;         /* frames that never arrived */
    uint64_t unfit; /* frames that the encoder reported as not fitting; only in simulations */
    uint64_t bits;  /* source bits that arrived */
    uint64_t bit_errors;
    uint64_t iterations;
} jscc_counts;

/* A rate with nothing counted yet is NaN. */
typedef struct {
    double ber;
    double fer;
    double fer_low; /* a 95% interval: Wilson's, with the continuity correction */
    double fer_high;
    double mean_iterations;
} jscc_rates;

JSCC_API jscc_rates jscc_counts_rates(const jscc_counts *counts);

JSCC_API void jscc_counts_merge(jscc_counts *counts, const jscc_counts *more);

/* Compares decoded frames with the Bernoulli source's, which it makes again from the seed. */
typedef struct jscc_meter jscc_meter;

/* What is known of a frame's number: its remainder. The meter finds the rest from the frame's bits.
 * A modulus of 1 says nothing, and one of 0 means that the remainder is the number. */
typedef struct {
    uint64_t remainder;
    uint32_t modulus;
} jscc_frame_number;

JSCC_API jscc_meter *jscc_meter_create(size_t frame_bits, double p, uint64_t seed,
                                       jscc_error *error);
JSCC_API void jscc_meter_destroy(jscc_meter *meter);
JSCC_API bool jscc_meter_set_p(jscc_meter *meter, double p, jscc_error *error);

/* Counts a frame, and as lost any that were skipped since the last. `result` may be NULL. */
JSCC_API void jscc_meter_add(jscc_meter *meter, const uint8_t *bits, jscc_frame_number number,
                             const jscc_decode_result *result);

JSCC_API jscc_counts jscc_meter_counts(const jscc_meter *meter);

/* Zeroes the counts, and stays aligned. */
JSCC_API void jscc_meter_reset(jscc_meter *meter);

JSCC_END_DECLS
#endif
