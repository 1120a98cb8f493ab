/**
 * @file
 * The best code for a source, from the measurements that ship with the library or by simulation.
 */
#ifndef JSCC_RECOMMEND_H
#define JSCC_RECOMMEND_H

#include <jscc/code.h>

JSCC_BEGIN_DECLS

/** A recommended code. */
typedef struct {
    char code[160]; /**< Its name, for jscc_code_open(). */
    size_t k;       /**< Its source bits in a frame. */
    size_t n;       /**< Its channel bits in a frame. */

    /**
     * The SNR per source bit, in dB, at which the default decoder loses 1% of frames over additive
     * white Gaussian noise. It is good to 0.1 or 0.2 dB.
     */
    double snr_db;

    /** Whether that SNR was measured for a denser source, and so is an upper bound. */
    bool at_most;

    /** Whether ones are the common bit, so that the source must be inverted before encoding. */
    bool invert;

    /** About how much less the "thorough" decoder needs, in dB, as measured at p = 0.04. */
    double thorough_gain_db;
} jscc_recommendation;

/**
 * Chooses the code that needs the lowest SNR. A table that has a revision is left out in its
 * favour. Unless a table was made for this very p and length, a limit on the length makes it
 * simulate the catalogue's codes, which takes some seconds on all cores.
 * @param p The probability that a source bit is 1.
 * @param max_k The most source bits that a frame may have, or SIZE_MAX for the best table.
 * @param rate Source bits for each channel bit.
 * @param[out] best The code.
 * @param[out] error Receives the cause of a failure.
 * @return False if no code serves. The message then names a longer code, or gives the search that
 *     would make one.
 */
JSCC_API bool jscc_recommend(double p, size_t max_k, double rate, jscc_recommendation *best,
                             jscc_error *error);

JSCC_END_DECLS
#endif
