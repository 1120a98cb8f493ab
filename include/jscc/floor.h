/**
 * @file
 * The error floor of an LDPC code, from a search for its low-weight codewords and trapping sets.
 */
#ifndef JSCC_FLOOR_H
#define JSCC_FLOOR_H

#include <jscc/code.h>

JSCC_BEGIN_DECLS

/** The most kinds of set that an estimate lists. */
#define JSCC_MAX_WEAKNESSES 256

/**
 * All codewords or trapping sets that were found with the same weights. Punctured bits are not
 * counted.
 */
typedef struct {
    size_t source_bits; /**< The source bits in each set. */
    size_t sent_bits;   /**< The transmitted bits in each set. */

    /** The checks that each set leaves unsatisfied, which is 0 for a codeword. */
    size_t open_checks;

    size_t count; /**< The number of sets. */
    double fer;   /**< What they add to the frame error rate. */
} jscc_weakness;

/**
 * Simulations usually count up to this many times the errors that the found sets explain. The
 * search misses sets, and a decoder also fails near those that it finds. For a code that was
 * refined until the search finds little, they have counted up to 85 times as many.
 */
#define JSCC_FLOOR_UNCERTAINTY 8.0

/** An estimated error floor. */
typedef struct {
    double fer;   /**< The frame error rate that the found sets explain. */
    size_t count; /**< The number of entries in `weaknesses`. */

    /** The sets, the worst first. */
    jscc_weakness weaknesses[JSCC_MAX_WEAKNESSES];

    /** `fer` times JSCC_FLOOR_UNCERTAINTY, and at most 1. */
    double fer_high;
} jscc_floor;

/**
 * Estimates the error floor over additive white Gaussian noise.
 * @param code An LDPC code.
 * @param p The probability that a source bit is 1.
 * @param snr_db The SNR per source bit, in dB.
 * @param[out] floor The estimate.
 * @param[out] error Receives the cause of a failure.
 * @return Whether it succeeded.
 */
JSCC_API bool jscc_estimate_floor(const jscc_code *code, double p, double snr_db, jscc_floor *floor,
                                  jscc_error *error);

JSCC_END_DECLS
#endif
