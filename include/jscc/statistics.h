/**
 * @file
 * Error counts, the rates that follow from them, and a meter that counts the errors in a live
 * stream.
 */
#ifndef JSCC_STATISTICS_H
#define JSCC_STATISTICS_H

#include <jscc/decoder.h>

JSCC_BEGIN_DECLS

/** What a simulation or a meter has counted. */
typedef struct {
    uint64_t frames; /**< All frames, lost ones included. */

    /** Frames with a wrong source bit, and lost ones. */
    uint64_t frame_errors;

    uint64_t undetected; /**< Wrong frames whose checks held. */
    uint64_t lost;       /**< Frames that never arrived. */

    /**
     * Frames that did not fit a polar code, or were too heavy for separate coding. Only a
     * simulation knows them.
     */
    uint64_t unfit;

    uint64_t bits;       /**< Source bits that arrived. */
    uint64_t bit_errors; /**< Those among them that were wrong. */
    uint64_t iterations; /**< The decoder's iterations in all. */

    /** Channel bits whose decoded values a simulation has compared with those that were sent. */
    uint64_t sent_bits;

    uint64_t sent_bit_errors; /**< Those among them that were wrong. */
} jscc_counts;

/** Error rates. With nothing counted yet, they are NaN and the interval is 0 to 1. */
typedef struct {
    double ber; /**< The bit error rate. */
    double fer; /**< The frame error rate. */

    /** The lower end of its 95% interval: Wilson's, with the continuity correction. */
    double fer_low;

    double fer_high;        /**< The upper end of that interval. */
    double mean_iterations; /**< The decoder's iterations a frame. */

    /** The error rate of the transmitted bits after decoding. Polar and "thorough" give none. */
    double sent_ber;
} jscc_rates;

/**
 * Computes the rates.
 * @param counts The counts.
 * @return Their rates.
 */
JSCC_API jscc_rates jscc_counts_rates(const jscc_counts *counts);

/**
 * Adds up two sets of counts.
 * @param counts The counts that grow.
 * @param more The counts to add.
 */
JSCC_API void jscc_counts_merge(jscc_counts *counts, const jscc_counts *more);

/**
 * Counts the errors before decoding.
 * @param sent The channel bits that were sent, one a byte.
 * @param received Their LLRs, or real symbols. One that is not above 0 is decided as 0.
 * @param count The number of bits.
 * @return The number of wrong decisions.
 */
JSCC_API size_t jscc_count_raw_errors(const uint8_t *sent, const float *received, size_t count);

/**
 * An error counter. It compares decoded frames with the Bernoulli source's, which it makes again
 * from the seed.
 */
typedef struct jscc_meter jscc_meter;

/** What is known of a frame's number. The meter finds the rest from the frame's bits. */
typedef struct {
    uint64_t remainder; /**< The number modulo `modulus`. */

    /** 1 says nothing about the number, and 0 means that `remainder` is the number itself. */
    uint32_t modulus;
} jscc_frame_number;

/**
 * Creates a meter, with the arguments of the sender's jscc_source_create().
 * @param frame_bits The number of bits in a frame.
 * @param p The probability that a source bit is 1.
 * @param seed The source's seed.
 * @param[out] error Receives the cause of a failure.
 * @return A meter for jscc_meter_destroy(), or NULL.
 */
JSCC_API jscc_meter *jscc_meter_create(size_t frame_bits, double p, uint64_t seed,
                                       jscc_error *error);

/**
 * Frees a meter.
 * @param meter The meter, or NULL.
 */
JSCC_API void jscc_meter_destroy(jscc_meter *meter);

/**
 * Follows a change of the source's p.
 * @param meter The meter.
 * @param p The probability that a source bit is 1.
 * @param[out] error Receives the cause of a failure.
 * @return Whether it succeeded.
 */
JSCC_API bool jscc_meter_set_p(jscc_meter *meter, double p, jscc_error *error);

/**
 * Counts a frame. Any frames that were skipped since the one before count as lost.
 * @param meter The meter.
 * @param bits The decoded frame, one bit a byte.
 * @param number What is known of its number.
 * @param result The decoder's result, or NULL.
 */
JSCC_API void jscc_meter_add(jscc_meter *meter, const uint8_t *bits, jscc_frame_number number,
                             const jscc_decode_result *result);

/**
 * Does what jscc_meter_add() does, and tells what it has counted.
 * @param meter The meter.
 * @param bits The decoded frame, one bit a byte.
 * @param number What is known of its number.
 * @param result The decoder's result, or NULL.
 * @param[out] frame Receives the frame's number.
 * @return The counts of this frame, and of those that were lost just before it.
 */
JSCC_API jscc_counts jscc_meter_add_frame(jscc_meter *meter, const uint8_t *bits,
                                          jscc_frame_number number,
                                          const jscc_decode_result *result, uint64_t *frame);

/**
 * Reads the meter.
 * @param meter The meter.
 * @return The counts since it was created or reset.
 */
JSCC_API jscc_counts jscc_meter_counts(const jscc_meter *meter);

/**
 * Sets the counts to zero. The meter still knows which frame comes next.
 * @param meter The meter.
 */
JSCC_API void jscc_meter_reset(jscc_meter *meter);

JSCC_END_DECLS
#endif
