/* Simulates frames on one thread. */
#include "sim/trial.h"

#include "base/bits.h"
#include "base/error.h"
#include "base/numbers.h"
#include "code/family.h"

#include <math.h>
#include <stdlib.h>

enum {
    MOST_SEPARATE_BITS = 1 << 24
};

/* Returns the least weight that an ideal compressor cannot index. It numbers frames from the
 * lightest up, and a weight that fits only in part counts as too heavy. */
static size_t first_weight_beyond(size_t bits, size_t index_bits)
{
    double class_bits = 0; /* log2 of the number of frames of this weight */
    double total_bits = 0;
    size_t weight = 0;
    for (; weight <= bits && total_bits <= (double)index_bits + 1e-9; weight++) {
        class_bits += log2((double)(bits - weight) / (double)(weight + 1));
        total_bits += log2(1 + exp2(class_bits - total_bits));
    }
    return weight;
}

static bool separate_init(jscc_trial *self, const jscc_simulation *simulation, jscc_error *error)
{
    const size_t count = simulation->separate_bits;
    if (count > MOST_SEPARATE_BITS)
        return jscc_reject(error, "separate coding takes up to %d source bits, not %zu",
                           MOST_SEPARATE_BITS, count);
    self->original_count = count;
    self->too_heavy = first_weight_beyond(count, self->code->k);
    self->ones_are_rare = simulation->p <= 0.5;
    self->original = jscc_source_create(count, simulation->p, ~simulation->seed, error);
    self->original_bits = jscc_allocate(count, 1, error);
    return self->original && self->original_bits;
}

static bool trial_init(jscc_trial *self, const jscc_code *code, const jscc_simulation *simulation,
                       jscc_error *error)
{
    const jscc_channel_settings channel = {simulation->channel, JSCC_REAL, simulation->seed};
    self->code = code;
    self->symbols = jscc_simulated_symbols(code, simulation);
    const size_t room = jscc_max(self->symbols, code->n);
    const bool separate = simulation->separate_bits > 0;
    const double rate = (double)jscc_simulated_bits(code, simulation) / (double)self->symbols;
    if ((separate && !separate_init(self, simulation, error)) ||
        !jscc_noise_variance(simulation->snr_db, rate, &self->variance, error))
        return false;
    self->source =
        jscc_source_create(code->k, separate ? 0.5 : simulation->p, simulation->seed, error);
    self->encoder = jscc_encoder_create(code, error);
    self->channel = jscc_channel_create(&channel, error);
    jscc_decoder_settings settings = simulation->decoder;
    settings.genie = self->encoder;
    self->decoder = self->encoder ? jscc_decoder_create(code, &settings, error) : NULL;
    self->bits = jscc_allocate(code->k, 1, error);
    self->sent = jscc_allocate(room, 1, error);
    self->decoded_sent = jscc_allocate(code->n, 1, error);
    self->decoded = jscc_allocate(code->k, 1, error);
    self->samples = jscc_allocate(room, sizeof(float), error);
    self->gains = jscc_allocate(room, sizeof(float), error);
    return self->source && self->encoder && self->channel && self->decoder && self->bits &&
           self->sent && self->decoded && self->decoded_sent && self->samples && self->gains;
}

static void trial_free(jscc_trial *self)
{
    jscc_source_destroy(self->source);
    jscc_encoder_destroy(self->encoder);
    jscc_channel_destroy(self->channel);
    jscc_decoder_destroy(self->decoder);
    jscc_source_destroy(self->original);
    free(self->original_bits);
    free(self->bits);
    free(self->sent);
    free(self->decoded);
    free(self->decoded_sent);
    free(self->samples);
    free(self->gains);
}

size_t jscc_simulated_bits(const jscc_code *code, const jscc_simulation *simulation)
{
    return simulation->separate_bits ? simulation->separate_bits : jscc_code_k(code);
}

size_t jscc_simulated_symbols(const jscc_code *code, const jscc_simulation *simulation)
{
    return simulation->symbols ? simulation->symbols : jscc_code_n(code);
}

bool jscc_trial_pool_init(jscc_trial_pool *pool, const jscc_code *code,
                          const jscc_simulation *simulation, jscc_error *error)
{
    *pool = (jscc_trial_pool){0};
    size_t threads;
    if (!jscc_count_threads(simulation->threads, &threads, error))
        return false;
    if (simulation->max_frames == 0)
        return jscc_reject(error, "a simulation needs at least 1 frame");
    pool->trials = jscc_allocate(threads, sizeof *pool->trials, error);
    bool ok = pool->trials != NULL;
    while (ok && pool->count < threads)
        ok = trial_init(&pool->trials[pool->count++], code, simulation, error);
    return ok;
}

void jscc_trial_pool_free(jscc_trial_pool *pool)
{
    for (size_t i = 0; i < pool->count; i++)
        trial_free(&pool->trials[i]);
    free(pool->trials);
}

bool jscc_trial_send(const jscc_trial *self, uint64_t frame)
{
    const size_t n = self->code->n;
    float *samples = self->samples;
    float *gains = jscc_channel_fades(self->channel) ? self->gains : NULL;
    jscc_source_frame(self->source, frame, self->bits);
    const bool fits = jscc_encoder_run(self->encoder, self->bits, self->sent, NULL);
    const size_t count = self->symbols;
    for (size_t i = n; i < count; i++)
        self->sent[i] = self->sent[i - n];
    jscc_bpsk_modulate(JSCC_REAL, self->sent, count, samples);
    jscc_channel_run(self->channel, frame * count, self->variance, samples, count, samples, gains);
    jscc_bpsk_demodulate(JSCC_REAL, samples, gains, count, 1, self->variance, samples);
    for (size_t i = n; i < count; i++)
        samples[i % n] += samples[i];
    for (size_t i = count; i < n; i++)
        samples[i] = 0;
    return fits;
}

static jscc_outcome decompress(const jscc_trial *self, uint64_t frame, jscc_outcome outcome)
{
    jscc_source_frame(self->original, frame, self->original_bits);
    const size_t ones = jscc_bits_weight(self->original_bits, self->original_count);
    const size_t weight = self->ones_are_rare ? ones : self->original_count - ones;
    outcome.fits &= weight < self->too_heavy;
    outcome.result.checks_hold &= outcome.fits;
    outcome.bit_errors = outcome.bit_errors > 0 || !outcome.fits ? weight : 0;
    return outcome;
}

/* A codeword with the right source bits has the right channel bits, so most frames need no look. */
static void count_sent_errors(const jscc_trial *self, jscc_outcome *outcome)
{
    if (!self->decoder->decides_channel_bits)
        return;
    outcome->sent_bits = jscc_min(self->symbols, self->code->n);
    if (outcome->result.checks_hold && outcome->bit_errors == 0)
        return;
    self->code->family->channel_bits(self->decoder, self->decoded_sent);
    outcome->sent_bit_errors =
        jscc_bits_distance(self->sent, self->decoded_sent, outcome->sent_bits);
}

jscc_outcome jscc_trial_run(const jscc_trial *self, uint64_t frame)
{
    const bool fits = jscc_trial_send(self, frame);
    const jscc_decode_result result =
        jscc_decoder_run(self->decoder, self->samples, NULL, self->decoded);
    jscc_outcome outcome = {.bit_errors =
                                jscc_bits_distance(self->bits, self->decoded, self->code->k),
                            .fits = fits,
                            .result = result};
    count_sent_errors(self, &outcome);
    return self->original ? decompress(self, frame, outcome) : outcome;
}
