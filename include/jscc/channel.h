/* BPSK over noisy channels: modulation, noise and fading, LLRs, and the Shannon limit.
 *
 * Bit 0 is sent as -1 and bit 1 as +1. Counts are in samples, and a complex sample is two floats.
 * A noise variance is per real dimension.
 */
#ifndef JSCC_CHANNEL_H
#define JSCC_CHANNEL_H

#include <jscc/error.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

JSCC_BEGIN_DECLS

#define JSCC_MAX_SNR_DB 100.0

/* The value is the number of floats in a sample. */
typedef enum {
    JSCC_REAL = 1,
    JSCC_COMPLEX = 2
} jscc_sample_type;

/* The variance at an Es/N0 of `snr_db` per bit, when a symbol carries `rate` such bits: k / n for
 * an SNR per source bit, 1 for an SNR per symbol. */
JSCC_API bool jscc_noise_variance(double snr_db, double rate, double *variance, jscc_error *error);
JSCC_API double jscc_snr_db(double variance, double rate);

JSCC_API void jscc_bpsk_modulate(jscc_sample_type type, const uint8_t *bits, size_t count,
                                 float *samples);

/* True LLRs of symbols that arrived with `amplitude`, times their `gains` unless those are NULL. */
JSCC_API void jscc_bpsk_demodulate(jscc_sample_type type, const float *samples, const float *gains,
                                   size_t count, double amplitude, double variance, float *llrs);

typedef struct jscc_channel jscc_channel;

typedef struct {
    const char *model; /* "awgn", or "rayleigh": a gain of mean power 1, new for each symbol */
    jscc_sample_type type;
    uint64_t seed;
} jscc_channel_settings;

JSCC_API jscc_channel_settings jscc_channel_defaults(void);
JSCC_API jscc_channel *jscc_channel_create(const jscc_channel_settings *settings,
                                           jscc_error *error);
JSCC_API void jscc_channel_destroy(jscc_channel *channel);
JSCC_API bool jscc_channel_fades(const jscc_channel *channel);

/* Passes the samples that start at number `position` of a stream. Their noise and gains depend on
 * the seed and their numbers alone, not on how the stream is cut. `out` may be `in`; `gains` may
 * be NULL. */
JSCC_API void jscc_channel_run(const jscc_channel *channel, uint64_t position, double variance,
                               const float *in, size_t count, float *out, float *gains);

/* Follows the amplitude and noise of BPSK without knowing its bits. */
typedef struct jscc_noise_estimator jscc_noise_estimator;

typedef struct {
    double amplitude;
    double variance;
} jscc_noise_estimate;

/* Samples fade from its memory over about `window` later ones. */
JSCC_API jscc_noise_estimator *jscc_noise_estimator_create(jscc_sample_type type, double window,
                                                           jscc_error *error);
JSCC_API void jscc_noise_estimator_destroy(jscc_noise_estimator *estimator);
JSCC_API void jscc_noise_estimator_reset(jscc_noise_estimator *estimator);

/* Takes in samples, and their gains unless those are NULL. Complex samples must be free of any
 * phase offset that the gains do not hold. Stretches with an impulse or a NaN are left out. */
JSCC_API void jscc_noise_estimator_update(jscc_noise_estimator *estimator, const float *samples,
                                          const float *gains, size_t count);

/* False until there has been a signal to measure. */
JSCC_API bool jscc_noise_estimator_get(const jscc_noise_estimator *estimator,
                                       jscc_noise_estimate *estimate);

/* The entropy of a Bernoulli source, in bits. */
JSCC_API double jscc_entropy(double p);

/* The least Es/N0 per source bit, in dB, at which BPSK over `model` can carry a Bernoulli source
 * at `rate` source bits a symbol. Fails if no SNR is enough. */
JSCC_API bool jscc_shannon_limit(const char *model, double p, double rate, double *snr_db,
                                 jscc_error *error);

/* The same for frames of k source and n channel bits that may fail with the probability `fer`, by
 * the normal approximation of Kostina and Verdu. It is an estimate, and not a bound. */
JSCC_API bool jscc_finite_length_limit(const char *model, double p, size_t k, size_t n, double fer,
                                       double *snr_db, jscc_error *error);

JSCC_END_DECLS
#endif
