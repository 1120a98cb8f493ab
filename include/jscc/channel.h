/**
 * @file
 * Binary phase-shift keying (BPSK) over noisy channels: modulation, noise and fading,
 * log-likelihood ratios (LLRs), and the Shannon limit.
 *
 * Bit 0 is sent as -1 and bit 1 as +1, and a positive LLR means bit 1. Counts are in samples, and a
 * complex sample is two floats. A noise variance is that of one real dimension.
 */
#ifndef JSCC_CHANNEL_H
#define JSCC_CHANNEL_H

#include <jscc/error.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

JSCC_BEGIN_DECLS

/** Signal-to-noise ratios (SNRs) must lie within this many dB of 0. */
#define JSCC_MAX_SNR_DB 100.0

/** The type of a sample. Each value is the number of floats in one. */
typedef enum {
    JSCC_REAL = 1,    /**< One float. */
    JSCC_COMPLEX = 2, /**< I and then Q. */
} jscc_sample_type;

/**
 * Converts an SNR to the noise variance for symbols of power 1.
 * @param snr_db The energy per bit over N0, in dB.
 * @param rate The number of such bits in a symbol: k / n for an SNR per source bit, and 1 for an
 *     SNR per symbol.
 * @param[out] variance The variance of one real dimension.
 * @param[out] error Receives the cause of a failure.
 * @return False if the SNR or the rate is out of range.
 */
JSCC_API bool jscc_noise_variance(double snr_db, double rate, double *variance, jscc_error *error);

/**
 * Is the inverse of jscc_noise_variance().
 * @param variance The noise variance of one real dimension.
 * @param rate The number of bits in a symbol.
 * @return The SNR in dB.
 */
JSCC_API double jscc_snr_db(double variance, double rate);

/**
 * Maps bits to symbols.
 * @param type Whether the samples are real or complex.
 * @param bits The bits, one a byte.
 * @param count The number of bits, and of samples.
 * @param[out] samples The symbols.
 */
JSCC_API void jscc_bpsk_modulate(jscc_sample_type type, const uint8_t *bits, size_t count,
                                 float *samples);

/**
 * Computes the exact LLRs of received symbols.
 * @param type Whether the samples are real or complex.
 * @param samples The received symbols.
 * @param gains The channel's gain for each sample, of the same type, or NULL for gains of 1.
 * @param count The number of samples.
 * @param amplitude A further gain that all symbols have.
 * @param variance The noise variance of one real dimension.
 * @param[out] llrs One LLR for each sample.
 */
JSCC_API void jscc_bpsk_demodulate(jscc_sample_type type, const float *samples, const float *gains,
                                   size_t count, double amplitude, double variance, float *llrs);

/**
 * Counts the received symbols whose hard decision is wrong.
 * @param type Whether the samples are real or complex.
 * @param sent The symbols that were sent.
 * @param received The received symbols.
 * @param gains The channel's gain for each sample, of the same type, or NULL for gains of 1.
 * @param count The number of samples.
 * @return The number of errors.
 */
JSCC_API size_t jscc_bpsk_count_errors(jscc_sample_type type, const float *sent,
                                       const float *received, const float *gains, size_t count);

/** A simulated channel. It is immutable, so threads may share it. */
typedef struct jscc_channel jscc_channel;

/** The settings of a simulated channel. */
typedef struct {
    /**
     * "awgn" adds white Gaussian noise. "rayleigh" first applies a gain of mean power 1, which is
     * new for each symbol.
     */
    const char *model;

    jscc_sample_type type; /**< The samples' type. */
    uint64_t seed;         /**< The seed of noise and gains. */
} jscc_channel_settings;

/**
 * Gives settings to start from.
 * @return Those of a real AWGN channel.
 */
JSCC_API jscc_channel_settings jscc_channel_defaults(void);

/**
 * Creates a channel.
 * @param settings The settings, which are copied.
 * @param[out] error Receives the cause of a failure.
 * @return A channel for jscc_channel_destroy(), or NULL.
 */
JSCC_API jscc_channel *jscc_channel_create(const jscc_channel_settings *settings,
                                           jscc_error *error);

/**
 * Frees a channel.
 * @param channel The channel, or NULL.
 */
JSCC_API void jscc_channel_destroy(jscc_channel *channel);

/**
 * Tells the models apart.
 * @param channel The channel.
 * @return Whether the channel has gains other than 1.
 */
JSCC_API bool jscc_channel_fades(const jscc_channel *channel);

/**
 * Passes samples through the channel. Their noise and gains depend only on the seed and on their
 * numbers, and not on how the stream is cut into calls.
 * @param channel The channel.
 * @param position The number of the first sample in its stream.
 * @param variance The noise variance of one real dimension.
 * @param in The samples that are sent.
 * @param count The number of samples.
 * @param[out] out The received samples. It may be `in`.
 * @param[out] gains The gain of each sample, or NULL.
 */
JSCC_API void jscc_channel_run(const jscc_channel *channel, uint64_t position, double variance,
                               const float *in, size_t count, float *out, float *gains);

/** A blind estimator of the amplitude and the noise of BPSK symbols. */
typedef struct jscc_noise_estimator jscc_noise_estimator;

/** The arguments that jscc_bpsk_demodulate() needs, as estimated. */
typedef struct {
    double amplitude; /**< The symbols' amplitude. */
    double variance;  /**< The noise variance of one real dimension. */
} jscc_noise_estimate;

/**
 * Creates an estimator.
 * @param type Whether the samples are real or complex.
 * @param window The time constant of its exponential average, in samples.
 * @param[out] error Receives the cause of a failure.
 * @return An estimator for jscc_noise_estimator_destroy(), or NULL.
 */
JSCC_API jscc_noise_estimator *jscc_noise_estimator_create(jscc_sample_type type, double window,
                                                           jscc_error *error);

/**
 * Frees an estimator.
 * @param estimator The estimator, or NULL.
 */
JSCC_API void jscc_noise_estimator_destroy(jscc_noise_estimator *estimator);

/**
 * Forgets all samples so far.
 * @param estimator The estimator.
 */
JSCC_API void jscc_noise_estimator_reset(jscc_noise_estimator *estimator);

/**
 * Adds samples to the estimate. Stretches with an impulse or a NaN are left out.
 * @param estimator The estimator.
 * @param samples Received symbols. Complex ones must have no phase offset beyond that of their
 *     gains.
 * @param gains The channel's gain for each sample, or NULL for gains of 1.
 * @param count The number of samples.
 */
JSCC_API void jscc_noise_estimator_update(jscc_noise_estimator *estimator, const float *samples,
                                          const float *gains, size_t count);

/**
 * Reads the estimate.
 * @param estimator The estimator.
 * @param[out] estimate The amplitude and the noise.
 * @return False until there has been a signal to measure.
 */
JSCC_API bool jscc_noise_estimator_get(const jscc_noise_estimator *estimator,
                                       jscc_noise_estimate *estimate);

/**
 * Computes the binary entropy function.
 * @param p The probability that a source bit is 1.
 * @return The entropy of a source bit, in bits.
 */
JSCC_API double jscc_entropy(double p);

/**
 * Checks that a channel without noise could carry a source at some rate.
 * @param p The probability that a source bit is 1.
 * @param rate Source bits for each channel bit.
 * @param[out] error Receives the cause of a failure.
 * @return Whether the rate is positive, and below the inverse of the source's entropy.
 */
JSCC_API bool jscc_check_rate(double p, double rate, jscc_error *error);

/**
 * Computes the least SNR at which BPSK can carry a Bernoulli source, with codes of any length.
 * @param model "awgn" or "rayleigh", as in jscc_channel_settings.
 * @param p The probability that a source bit is 1.
 * @param rate Source bits for each symbol.
 * @param[out] snr_db The SNR per source bit, in dB.
 * @param[out] error Receives the cause of a failure.
 * @return False if no SNR is enough.
 */
JSCC_API bool jscc_shannon_limit(const char *model, double p, double rate, double *snr_db,
                                 jscc_error *error);

/**
 * Estimates the least SNR for frames of a given length, by the normal approximation of Kostina and
 * Verdu. It is not a bound.
 * @param model "awgn" or "rayleigh", as in jscc_channel_settings.
 * @param p The probability that a source bit is 1.
 * @param k The source bits in a frame.
 * @param n The channel bits in a frame.
 * @param fer The frame error rate that is allowed.
 * @param[out] snr_db The SNR per source bit, in dB.
 * @param[out] error Receives the cause of a failure.
 * @return False if no SNR is enough.
 */
JSCC_API bool jscc_finite_length_limit(const char *model, double p, size_t k, size_t n, double fer,
                                       double *snr_db, jscc_error *error);

JSCC_END_DECLS
#endif
