/**
 * @file
 * The decoding thresholds of a protograph, beyond which belief propagation succeeds as its codes
 * grow long.
 */
#ifndef JSCC_THRESHOLD_H
#define JSCC_THRESHOLD_H

#include <jscc/protograph.h>

JSCC_BEGIN_DECLS

/** How a threshold is computed. Start from jscc_analysis_defaults(). */
typedef struct {
    /**
     * "pexit" is protograph extrinsic information transfer (EXIT) analysis, a Gaussian
     * approximation, with the papers' fitted J function. "exact" is the same with the true J
     * function. "density" is density evolution, which assumes no distribution and takes seconds.
     */
    const char *method;

    /** "awgn", or "rayleigh" with gains that the receiver knows. */
    const char *channel;

    /** The limit on the iterations of a flooding schedule. */
    int max_iterations;
} jscc_analysis;

/**
 * Gives settings to start from.
 * @return The method "pexit", over additive white Gaussian noise.
 */
JSCC_API jscc_analysis jscc_analysis_defaults(void);

/**
 * Finds the least SNR at which every column converges.
 * @param protograph The protograph.
 * @param p The probability that a source bit is 1.
 * @param analysis The method, the channel model and the iteration limit.
 * @param[out] snr_db The SNR per source bit in dB, or NaN if no SNR is enough.
 * @param[out] error Receives the cause of a failure.
 * @return Whether it succeeded.
 */
JSCC_API bool jscc_channel_threshold(const jscc_protograph *protograph, double p,
                                     const jscc_analysis *analysis, double *snr_db,
                                     jscc_error *error);

/**
 * Finds the densest source for which every column converges on a channel without noise.
 * @param protograph The protograph.
 * @param analysis The method, the channel model and the iteration limit.
 * @param[out] p The largest probability of a one, up to 0.5; or NaN if there is none.
 * @param[out] error Receives the cause of a failure.
 * @return Whether it succeeded.
 */
JSCC_API bool jscc_source_threshold(const jscc_protograph *protograph,
                                    const jscc_analysis *analysis, double *p, jscc_error *error);

JSCC_END_DECLS
#endif
