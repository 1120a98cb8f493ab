/* Sends one sparse frame through noise and back.
 *
 *   cc round_trip.c -I PREFIX/include -L PREFIX/lib -Wl,-rpath,PREFIX/lib -ljscc
 */
#include <jscc/jscc.h>

#include <stdio.h>
#include <string.h>

#define CODE "jc04:3200"
#define K 3200
#define N 3200
#define P 0.04
#define SNR_DB (-4.0)

static bool round_trip(const jscc_code *code, jscc_error *error)
{
    const jscc_channel_settings channel_settings = jscc_channel_defaults();
    jscc_decoder_settings decoder_settings = jscc_decoder_defaults();
    decoder_settings.p = P;

    jscc_source *source = jscc_source_create(K, P, 1, error);
    jscc_encoder *encoder = jscc_encoder_create(code, error);
    jscc_channel *channel = jscc_channel_create(&channel_settings, error);
    jscc_decoder *decoder = jscc_decoder_create(code, &decoder_settings, error);
    double variance;
    const bool ok = source && encoder && channel && decoder &&
                    jscc_noise_variance(SNR_DB, jscc_code_rate(code), &variance, error);
    if (ok) {
        uint8_t bits[K];
        uint8_t sent[N];
        float samples[N];
        float llrs[N];
        uint8_t decoded[K];
        jscc_source_frame(source, 0, bits);
        jscc_encoder_run(encoder, bits, sent, NULL);
        jscc_bpsk_modulate(JSCC_REAL, sent, N, samples);
        jscc_channel_run(channel, 0, variance, samples, N, samples, NULL);
        jscc_bpsk_demodulate(JSCC_REAL, samples, NULL, N, 1, variance, llrs);
        const jscc_decode_result result = jscc_decoder_run(decoder, llrs, NULL, decoded);
        printf("after %d iterations the checks %s, and the frame is %s\n", result.iterations,
               result.checks_hold ? "hold" : "fail",
               memcmp(bits, decoded, K) == 0 ? "right" : "wrong");
    }
    jscc_source_destroy(source);
    jscc_encoder_destroy(encoder);
    jscc_channel_destroy(channel);
    jscc_decoder_destroy(decoder);
    return ok;
}

int main(void)
{
    jscc_error error;
    jscc_code *code = jscc_code_open(CODE, &error);
    const bool ok = code && round_trip(code, &error);
    if (!ok)
        fprintf(stderr, "%s\n", error.message);
    jscc_code_destroy(code);
    return ok ? 0 : 1;
}
