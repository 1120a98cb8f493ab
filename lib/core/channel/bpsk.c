/* BPSK: symbols from bits, LLRs from samples, and the SNR of a noise variance. */
#include "base/error.h"
#include "channel/tile.h"

#include <math.h>
#include <volk/volk.h>

bool jscc_noise_variance(double snr_db, double rate, double *variance, jscc_error *error)
{
    if (!(fabs(snr_db) <= JSCC_MAX_SNR_DB))
        return jscc_reject(error, "an SNR of %g dB is out of range: %g to %g", snr_db,
                           -JSCC_MAX_SNR_DB, JSCC_MAX_SNR_DB);
    if (!(rate >= 1e-6 && rate <= 1e6))
        return jscc_reject(error, "a rate of %g is out of range: 1e-6 to 1e6", rate);
    *variance = 1 / (2 * rate * pow(10, snr_db / 10));
    return true;
}

double jscc_snr_db(double variance, double rate)
{
    return -10 * log10(2 * rate * variance);
}

void jscc_bpsk_modulate(jscc_sample_type type, const uint8_t *bits, size_t count, float *samples)
{
    if (type == JSCC_REAL) {
        for (size_t i = 0; i < count; i++)
            samples[i] = (float)(2 * (bits[i] & 1) - 1);
        return;
    }
    for (size_t i = 0; i < count; i++) {
        samples[2 * i] = (float)(2 * (bits[i] & 1) - 1);
        samples[2 * i + 1] = 0;
    }
}

/* Returns the part of each sample that is in phase with its gain, times that gain's magnitude. */
static const float *match(jscc_sample_type type, const float *samples, const float *gains,
                          unsigned count, float *matched)
{
    jscc_tile turned;
    if (type == JSCC_REAL && !gains)
        return samples;
    if (type == JSCC_REAL) {
        volk_32f_x2_multiply_32f(matched, samples, gains, count);
        return matched;
    }
    if (gains) {
        volk_32fc_x2_multiply_conjugate_32fc((lv_32fc_t *)turned.values, (const lv_32fc_t *)samples,
                                             (const lv_32fc_t *)gains, count);
        samples = turned.values;
    }
    volk_32fc_deinterleave_real_32f(matched, (const lv_32fc_t *)samples, count);
    return matched;
}

void jscc_bpsk_demodulate(jscc_sample_type type, const float *samples, const float *gains,
                          size_t count, double amplitude, double variance, float *llrs)
{
    const float scale = (float)fmin(2 * amplitude / variance, 1e30);
    for (size_t done = 0; done < count; done += JSCC_TILE) {
        const unsigned length = jscc_tile_length(count, done);
        const float *matched = match(type, samples + done * type,
                                     gains ? gains + done * type : NULL, length, llrs + done);
        volk_32f_s32f_multiply_32f(llrs + done, matched, scale, length);
    }
}

size_t jscc_bpsk_count_errors(jscc_sample_type type, const float *sent, const float *received,
                              const float *gains, size_t count)
{
    size_t errors = 0;
    if (type == JSCC_REAL) {
        /* A real channel's gains are positive. */
#pragma omp simd reduction(+ : errors)
        for (size_t i = 0; i < count; i++)
            errors += received[i] * sent[i] < 0;
        return errors;
    }
    for (size_t i = 0; i < 2 * count; i += 2) {
        const float decided =
            gains ? received[i] * gains[i] + received[i + 1] * gains[i + 1] : received[i];
        errors += decided * sent[i] < 0;
    }
    return errors;
}
