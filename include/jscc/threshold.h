/**
 * @file
 * The decoding thresholds of a protograph, beyond which belief propagation succeeds as its codes
 * grow long.
 */
#ifndef JSCC_THRESHOLD_H
#define JSCC_THRESHOLD_H

#include <jscc/protograph.h>

JSCC_BEGIN_DECLS

/** The default of jscc_analysis::target. */
#define JSCC_USUAL_TARGET 2e-4

/** In place of a target, this asks that every column converge within the iteration limit. */
#define JSCC_TARGET_ALL (-1.0)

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

    /**
     * The equivocation, 1 minus the mutual information, that a source bit may keep at that limit.
     * Every column must still converge by iteration 200, or by the limit if that is higher.
     * 0 means JSCC_USUAL_TARGET, but for annealing JSCC_TARGET_ALL.
     */
    double target;
} jscc_analysis;

/**
 * Gives settings to start from.
 * @return The method "pexit", over additive white Gaussian noise.
 */
JSCC_API jscc_analysis jscc_analysis_defaults(void);

/**
 * Finds the least SNR at which decoding converges.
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
 * Finds the densest source for which decoding converges on a channel without noise.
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
