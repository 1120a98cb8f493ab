/**
 * @file
 * Monte Carlo simulation of error rates, with real encoded frames.
 */
#ifndef JSCC_SIMULATE_H
#define JSCC_SIMULATE_H

#include <jscc/statistics.h>

JSCC_BEGIN_DECLS

/** The settings of a simulation at one SNR. Start from jscc_simulation_defaults(). */
typedef struct {
    /** The probability that a source bit is 1. The decoder is told decoder.p, and not this. */
    double p;

    double snr_db;                 /**< The energy per source bit over N0, in dB. */
    const char *channel;           /**< "awgn" or "rayleigh"; see channel.h. */
    jscc_decoder_settings decoder; /**< The decoder's settings. */
    uint64_t max_frames;           /**< The run ends after this many frames. */

    /** It ends sooner after this many frame errors, unless this is 0. */
    uint64_t max_frame_errors;

    uint64_t seed; /**< The seed of the source and the channel. */

    /** 0 uses every core. The counts do not depend on it. */
    int threads;

    /**
     * Unless this is 0, separate coding is simulated instead. An ideal compressor turns this many
     * source bits into the code's k uniform ones, so decoder.p should be 0.5. A frame that is too
     * heavy to compress, or that is decoded wrongly, comes out as all of the common bit.
     */
    size_t separate_bits;

    /** The counts to go on from, with frame number start.frames. The limits include them. */
    jscc_counts start;

    /**
     * Is called now and then with the counts so far, unless it is NULL. Returning false ends the
     * run.
     */
    bool (*progress)(const jscc_counts *counts, void *context);

    void *context; /**< Is passed to `progress`. */

    /**
     * The symbols that a frame takes, or 0 for the code's n. As in the circular buffer of 5G, fewer
     * leave out the codeword's end, and more repeat its start.
     */
    size_t symbols;
} jscc_simulation;

/**
 * Gives settings to start from.
 * @return Those of joint coding over additive white Gaussian noise.
 */
JSCC_API jscc_simulation jscc_simulation_defaults(void);

/**
 * Encodes, sends and decodes random frames, and counts their errors.
 * @param code The code.
 * @param simulation The simulation's settings.
 * @param[out] counts The counts.
 * @param[out] error Receives the cause of a failure.
 * @return Whether it succeeded.
 */
JSCC_API bool jscc_simulate(const jscc_code *code, const jscc_simulation *simulation,
                            jscc_counts *counts, jscc_error *error);

/**
 * Checks whether a run is complete.
 * @param simulation The simulation's settings.
 * @param counts Its counts so far.
 * @return Whether they have reached one of the limits.
 */
JSCC_API bool jscc_simulation_is_done(const jscc_simulation *simulation, const jscc_counts *counts);

/**
 * Gives the length of a simulated source frame.
 * @param code The code.
 * @param simulation The simulation's settings.
 * @return simulation->separate_bits, or k if that is 0.
 */
JSCC_API size_t jscc_simulated_bits(const jscc_code *code, const jscc_simulation *simulation);

/**
 * Gives the length of a simulated frame on the channel.
 * @param code The code.
 * @param simulation The simulation's settings.
 * @return simulation->symbols, or n if that is 0.
 */
JSCC_API size_t jscc_simulated_symbols(const jscc_code *code, const jscc_simulation *simulation);

/**
 * Sets up the baseline for a joint code: ideal compression, and then base graph 2 of 5G NR. The
 * compressed length is the one that needs the least SNR for a frame error rate of 0.01.
 * @param joint The code whose k and n the baseline takes.
 * @param[in,out] simulation Its p and channel are read. Its separate_bits, symbols and decoder.p
 * are set.
 * @param[out] error Receives the cause of a failure.
 * @return The channel code to simulate, for jscc_code_destroy(); or NULL.
 */
JSCC_API jscc_code *jscc_nr_baseline(const jscc_code *joint, jscc_simulation *simulation,
                                     jscc_error *error);

/**
 * Measures the mutual information between the source bits and the decoder's log-likelihood ratios
 * after each iteration, over max_frames frames. A frame that ends early keeps its last value.
 * @param code An LDPC code.
 * @param simulation The simulation's settings. Its decoder.max_iterations must be set.
 * @param[out] information decoder.max_iterations + 1 values, the first from before any iteration.
 * @param[out] error Receives the cause of a failure.
 * @return Whether it succeeded.
 */
JSCC_API bool jscc_measure_trajectory(const jscc_code *code, const jscc_simulation *simulation,
                                      double *information, jscc_error *error);

/**
 * Converts an SNR to the one that a simulation takes.
 * @param code The code.
 * @param snr_db The SNR in dB.
 * @param unit What that SNR counts the energy of: "source", "symbol" or "compressed".
 * @param[out] source_snr_db The SNR per source bit, in dB.
 * @param[out] error Receives the cause of a failure.
 * @return False for an unknown unit, and for "compressed" if the code has no separate source part.
 */
JSCC_API bool jscc_snr_per_source_bit(const jscc_code *code, double snr_db, const char *unit,
                                      double *source_snr_db, jscc_error *error);

/**
 * Is like jscc_snr_per_source_bit(), but also serves a simulation of separate coding.
 * @param code The code.
 * @param simulation The simulation's settings.
 * @param snr_db The SNR in dB.
 * @param unit What that SNR counts the energy of: "source", "symbol" or "compressed".
 * @param[out] source_snr_db The SNR per source bit, in dB.
 * @param[out] error Receives the cause of a failure.
 * @return Whether it succeeded.
 */
JSCC_API bool jscc_simulation_snr_per_source_bit(const jscc_code *code,
                                                 const jscc_simulation *simulation, double snr_db,
                                                 const char *unit, double *source_snr_db,
                                                 jscc_error *error);

JSCC_END_DECLS
#endif
