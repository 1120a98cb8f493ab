/* One thread's simulated link. */
#include "sim/trial.h"

#include "base/bits.h"
#include "base/error.h"
#include "base/numbers.h"
#include "code/family.h"

#include <stdlib.h>

static bool trial_init(jscc_trial *self, const jscc_code *code, const jscc_simulation *simulation,
                       jscc_error *error)
{
    const jscc_channel_settings channel = {simulation->channel, JSCC_REAL, simulation->seed};
    self->code = code;
    if (!jscc_noise_variance(simulation->snr_db, jscc_code_rate(code), &self->variance, error))
        return false;
    self->source = jscc_source_create(code->k, simulation->p, simulation->seed, error);
    self->encoder = jscc_encoder_create(code, error);
    self->channel = jscc_channel_create(&channel, error);
    self->decoder = jscc_decoder_create(code, &simulation->decoder, error);
    self->bits = jscc_allocate(code->k, 1, error);
    self->sent = jscc_allocate(code->n, 1, error);
    self->decoded = jscc_allocate(code->k, 1, error);
    self->samples = jscc_allocate(code->n, sizeof(float), error);
    self->gains = jscc_allocate(code->n, sizeof(float), error);
    return self->source && self->encoder && self->channel && self->decoder && self->bits &&
           self->sent && self->decoded && self->samples && self->gains;
}

static void trial_free(jscc_trial *self)
{
    jscc_source_destroy(self->source);
    jscc_encoder_destroy(self->encoder);
    jscc_channel_destroy(self->channel);
    jscc_decoder_destroy(self->decoder);
    free(self->bits);
    free(self->sent);
    free(self->decoded);
    free(self->samples);
    free(self->gains);
}

bool jscc_crew_init(jscc_crew *crew, const jscc_code *code, const jscc_simulation *simulation,
                    jscc_error *error)
{
    *crew = (jscc_crew){0};
    size_t threads;
    if (!jscc_count_threads(simulation->threads, &threads, error))
        return false;
    if (simulation->max_frames == 0)
        return jscc_reject(error, "a simulation needs at least 1 frame");
    crew->trials = jscc_allocate(threads, sizeof *crew->trials, error);
    bool ok = crew->trials != NULL;
    while (ok && crew->count < threads)
        ok = trial_init(&crew->trials[crew->count++], code, simulation, error);
    return ok;
}

void jscc_crew_free(jscc_crew *crew)
{
    for (size_t i = 0; i < crew->count; i++)
        trial_free(&crew->trials[i]);
    free(crew->trials);
}

bool jscc_trial_send(const jscc_trial *self, uint64_t frame)
{
    const size_t n = self->code->n;
    float *samples = self->samples;
    float *gains = jscc_channel_fades(self->channel) ? self->gains : NULL;
    jscc_source_frame(self->source, frame, self->bits);
    const bool fits = jscc_encoder_run(self->encoder, self->bits, self->sent, NULL);
    jscc_bpsk_modulate(JSCC_REAL, self->sent, n, samples);
    jscc_channel_run(self->channel, frame * n, self->variance, samples, n, samples, gains);
    jscc_bpsk_demodulate(JSCC_REAL, samples, gains, n, 1, self->variance, samples);
    return fits;
}

jscc_outcome jscc_trial_run(const jscc_trial *self, uint64_t frame)
{
    const bool fits = jscc_trial_send(self, frame);
    const jscc_decode_result result =
        jscc_decoder_run(self->decoder, self->samples, NULL, self->decoded);
    return (jscc_outcome){jscc_bits_distance(self->bits, self->decoded, self->code->k), fits,
                          result};
}
