/* jscc decode: channel LLRs to source bits. */
#include "frames.h"

#include "base/bits.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* LLRs to read at a time for each thread: few enough to stay in its cache. */
#define BATCH_LLRS (1U << 16)

typedef struct {
    jscc_code *code;
    size_t threads;
    jscc_team *team;
    frame_reader input;
    float *priors; /* the same for every frame, or NULL */
    uint8_t *bits;
    float *posteriors; /* or NULL */
    jscc_decode_result *results;
    jscc_output *output;
    jscc_output *soft_output;

    uint64_t failed;
    uint64_t iterations;
    uint64_t ones;
} job;

static void decode_batch(job *self)
{
    const size_t k = jscc_code_k(self->code);
    const jscc_batch batch = {self->input.count, (const float *)self->input.frames,
                              self->priors,      self->bits,
                              self->posteriors,  self->results};
    jscc_team_run(self->team, &batch);
    for (size_t i = 0; i < batch.frames; i++) {
        self->failed += !self->results[i].checks_hold;
        self->iterations += (uint64_t)self->results[i].iterations;
        self->ones += (uint64_t)llround(self->results[i].p * (double)k);
    }
}

static bool write_batch(const job *self, jscc_error *error)
{
    const size_t bits = jscc_code_k(self->code) * self->input.count;
    return jscc_output_write(self->output, self->bits, bits, error) &&
           (!self->posteriors ||
            jscc_output_write(self->soft_output, self->posteriors, bits * sizeof(float), error));
}

static bool decode_all(job *self, jscc_error *error)
{
    do {
        if (!frame_reader_next(&self->input, error))
            return false;
        decode_batch(self);
        if (!write_batch(self, error))
            return false;
    } while (self->input.count > 0);
    return true;
}

static bool read_priors(job *self, const char *path, jscc_error *error)
{
    const size_t k = jscc_code_k(self->code);
    frame_reader reader;
    bool ok = frame_reader_open(&reader, path, k * sizeof(float), 2, error) &&
              frame_reader_next(&reader, error);
    self->priors = ok ? jscc_allocate(k, sizeof(float), error) : NULL;
    if (self->priors)
        memcpy(self->priors, reader.frames, k * sizeof(float));
    ok = self->priors && frame_reader_next(&reader, error);
    if (ok && reader.total != 1)
        ok = jscc_reject(error, "%.300s must hold exactly k = %zu priors, as float32", path, k);
    frame_reader_close(&reader);
    return ok;
}

static bool create_decoders(job *self, const arguments *given, jscc_error *error)
{
    const char *p = option_text(given, "probability");
    const char *priors = option_text(given, "priors");
    jscc_decoder_settings settings;
    if (!p == !priors)
        return jscc_reject(error, "give one of -p P, -p auto and --priors FILE");
    if (!read_decoder_options(given, &settings, &self->threads, error) ||
        (p && !jscc_parse_p(p, &settings.p, error)))
        return false;
    self->code = jscc_code_open(given->operand, error);
    if (!self->code || (priors && !read_priors(self, priors, error)))
        return false;
    self->team = jscc_team_create(self->code, &settings, (int)self->threads, error);
    return self->team != NULL;
}

static bool open_streams(job *self, const arguments *given, jscc_error *error)
{
    const size_t k = jscc_code_k(self->code);
    const size_t n = jscc_code_n(self->code);
    const size_t batch = self->threads * jscc_divide_up(BATCH_LLRS, n);
    if (!frame_reader_open(&self->input, option_text(given, "input"), n * sizeof(float), batch,
                           error))
        return false;
    self->bits = jscc_allocate(batch, k, error);
    self->output = jscc_output_open(option_text(given, "output"), error);
    self->results = jscc_allocate(batch, sizeof *self->results, error);
    const bool ok = self->bits && self->output && self->results;
    if (!ok || !option_text(given, "soft"))
        return ok;
    self->posteriors = jscc_allocate(batch * k, sizeof(float), error);
    self->soft_output = jscc_output_open(option_text(given, "soft"), error);
    return self->posteriors && self->soft_output;
}

static bool report(const job *self, const arguments *given, double seconds, jscc_error *error)
{
    const uint64_t frames = self->input.total;
    const double divisor = (double)jscc_max(frames, 1);
    const double k = (double)jscc_code_k(self->code);
    const double iterations = (double)self->iterations / divisor;
    const double p = (double)self->ones / divisor / k;
    const double speed = (double)frames * k / seconds / 1e6;
    const jscc_decoder_settings used = jscc_decoder_get_settings(jscc_team_leader(self->team));
    if (!given->json) {
        fprintf(stderr,
                "%" PRIu64 " frames, %" PRIu64 " failed their checks; %.1f iterations, p = %.4f; "
                "%s decoder, %s kernel, %.1f Mbit/s\n",
                frames, self->failed, iterations, p, used.algorithm, used.kernel, speed);
        return true;
    }
    json_t *result = code_json(self->code);
    json_object_update_new(
        result, json_pack("{sI sI sf sf ss ss sf}", "frames", (json_int_t)frames, "failed_frames",
                          (json_int_t)self->failed, "mean_iterations", iterations, "p", p,
                          "decoder", used.algorithm, "kernel", used.kernel, "mbit_per_s", speed));
    return print_json(given, result, error);
}

static bool run(const arguments *given, jscc_error *error)
{
    job self = {0};
    bool ok = create_decoders(&self, given, error) && open_streams(&self, given, error);
    const double start = now();
    ok = ok && decode_all(&self, error);
    ok = finish_output(self.soft_output, ok, error);
    ok = finish_output(self.output, ok, error);
    ok = ok && report(&self, given, now() - start, error);

    frame_reader_close(&self.input);
    free(self.priors);
    free(self.bits);
    free(self.posteriors);
    jscc_team_destroy(self.team);
    free(self.results);
    jscc_code_destroy(self.code);
    return ok;
}

const command decode_command = {
    .name = "decode",
    .operand = "CODE",
    .summary = "Decode frames of n float32 LLRs, positive for 1, into k source bits",
    .options =
        {
            {"probability", 'p', "P", "that a source bit is 1, or auto to estimate it", false},
            {"priors", 0, "LLRS", "instead of -p: k float32 priors, one a source bit", false},
            {"input", 'i', "LLRS", "the channel LLRs (default: standard input)", false},
            {"output", 'o', "BITS", "the source bits (default: standard output)", false},
            {"soft", 0, "LLRS", "also write the source bits' LLRs", false},
            DECODER_OPTIONS,
        },
    .run = run,
};
