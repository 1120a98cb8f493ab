/* jscc decode: channel LLRs to source bits. */
#include "diagnosis.h"
#include "frame_writer.h"
#include "priors.h"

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
    jscc_decoder_pool *pool;
    frame_reader input;
    priors_reader priors; /* its LLRs are NULL if there are none */
    uint8_t *bits;
    float *posteriors; /* or NULL */
    jscc_decode_result *results;
    frame_writer output;
    frame_writer soft_output;
    llr_convention convention;
    uint64_t bits_left; /* to write */
    float *first_frame; /* as it was read */

    uint64_t failed;
    uint64_t iterations;
    uint64_t ones;
} job;

static void decode_batch(job *self)
{
    const size_t k = jscc_code_k(self->code);
    const size_t n = jscc_code_n(self->code);
    const bool is_first = self->input.count > 0 && self->input.count == self->input.total;
    if (is_first)
        memcpy(self->first_frame, self->input.frames, n * sizeof(float));
    apply_convention(self->convention, self->input.frames, self->input.count * n);
    const jscc_batch batch = {.frames = self->input.count,
                              .llrs = self->input.frames,
                              .priors = self->priors.llrs,
                              .bits = self->bits,
                              .posteriors = self->posteriors,
                              .results = self->results,
                              .priors_per_frame = !self->priors.is_shared};
    jscc_decoder_pool_run(self->pool, &batch);
    for (size_t i = 0; i < batch.frames; i++) {
        self->failed += !self->results[i].checks_hold;
        self->iterations += (uint64_t)self->results[i].iterations;
        self->ones +=
            self->results[i].checks_hold * (uint64_t)llround(self->results[i].p * (double)k);
    }
}

static bool write_batch(job *self, jscc_error *error)
{
    const size_t bits = jscc_min(jscc_code_k(self->code) * self->input.count, self->bits_left);
    self->bits_left -= bits;
    if (self->posteriors)
        apply_convention((llr_convention){self->convention.positive_is_zero, 1}, self->posteriors,
                         bits);
    return frame_writer_add(&self->output, self->bits, bits, error) &&
           (!self->posteriors ||
            frame_writer_add(&self->soft_output, self->posteriors, bits, error));
}

static bool decode_all(job *self, jscc_error *error)
{
    do {
        if (!frame_reader_next(&self->input, error) ||
            (self->priors.llrs && !priors_reader_next(&self->priors, self->input.count, error)))
            return false;
        decode_batch(self);
        if (!write_batch(self, error))
            return false;
    } while (self->input.count > 0);
    return true;
}

static bool read_convention(job *self, const arguments *given, jscc_error *error)
{
    uint64_t positive = 1;
    self->convention.scale = 1;
    self->bits_left = UINT64_MAX;
    if (!option_count(given, "positive", 0, 1, &positive, error) ||
        !option_real(given, "scale", &self->convention.scale, error) ||
        !option_count(given, "bits", 0, UINT64_MAX, &self->bits_left, error))
        return false;
    self->convention.positive_is_zero = positive == 0;
    return self->convention.scale > 0 ||
           jscc_reject(error, "--scale must be above 0; --positive 0 turns the sign");
}

static bool create_decoders(job *self, const arguments *given, jscc_error *error)
{
    const char *p = option_text(given, "probability");
    const char *priors = option_text(given, "priors");
    jscc_decoder_settings settings;
    if (!p == !priors)
        return jscc_reject(error, "give one of -p P, -p auto and --priors FILE");
    if (!read_convention(self, given, error) ||
        !read_decoder_options(given, &settings, &self->threads, error) ||
        (p && !jscc_parse_p(p, &settings.p, error)))
        return false;
    self->code = jscc_code_open(given->operand, error);
    if (!self->code)
        return false;
    self->pool = jscc_decoder_pool_create(self->code, &settings, (int)self->threads, error);
    return self->pool != NULL;
}

static bool open_streams(job *self, const arguments *given, jscc_error *error)
{
    const size_t k = jscc_code_k(self->code);
    const size_t n = jscc_code_n(self->code);
    const size_t batch = self->threads * jscc_divide_up(BATCH_LLRS, n);
    reader_settings input = {option_text(given, "input"),      LLRS, FORMAT_AUTO, n, batch,
                             option_text(given, "pad") != NULL};
    value_format output;
    const char *priors = option_text(given, "priors");
    if ((priors && !priors_reader_open(&self->priors, priors, jscc_code_k(self->code), batch,
                                       self->convention.positive_is_zero, error)) ||
        !option_format(given, "input-format", LLRS, &input.format, error) ||
        !option_format(given, "output-format", BITS, &output, error) ||
        !frame_reader_open(&self->input, &input, error))
        return false;
    self->bits = jscc_allocate(batch, k, error);
    self->results = jscc_allocate(batch, sizeof *self->results, error);
    self->first_frame = jscc_allocate(n, sizeof(float), error);
    const bool ok =
        self->bits && self->results && self->first_frame &&
        frame_writer_open(&self->output, option_text(given, "output"), BITS, output, k, error);
    if (!ok || !option_text(given, "soft"))
        return ok;
    self->posteriors = jscc_allocate(batch * k, sizeof(float), error);
    return self->posteriors && frame_writer_open(&self->soft_output, option_text(given, "soft"),
                                                 LLRS, FORMAT_AUTO, k, error);
}

static bool report(const job *self, const arguments *given, double seconds, jscc_error *error)
{
    const uint64_t frames = self->input.total;
    const double divisor = (double)jscc_max(frames, 1);
    const double k = (double)jscc_code_k(self->code);
    const double iterations = (double)self->iterations / divisor;
    const double p = (double)self->ones / (double)(frames - self->failed) / k;
    const double speed = (double)frames * k / seconds / 1e6;
    const jscc_decoder_settings used =
        jscc_decoder_get_settings(jscc_decoder_pool_first(self->pool));
    note_default_decoder(given, &used);
    if (!given->json) {
        char share[32] = "p unknown";
        if (!isnan(p))
            snprintf(share, sizeof share, "p = %.4f", p);
        fprintf(stderr,
                "%" PRIu64 " frames, %" PRIu64 " failed their checks; %.1f iterations, %s; "
                "%s decoder, %s kernel, %.1f Mbit/s\n",
                frames, self->failed, iterations, share, used.algorithm, used.kernel, speed);
        return true;
    }
    json_t *result = code_json(self->code);
    json_object_update_new(result,
                           json_pack("{sI sI sf so? ss ss sf}", "frames", (json_int_t)frames,
                                     "failed_frames", (json_int_t)self->failed, "mean_iterations",
                                     iterations, "p", json_real(p), "decoder", used.algorithm,
                                     "kernel", used.kernel, "mbit_per_s", speed));
    return print_json(given, result, error);
}

static bool run(const arguments *given, jscc_error *error)
{
    job self = {0};
    bool ok = create_decoders(&self, given, error) && open_streams(&self, given, error);
    const double start = now();
    ok = ok && decode_all(&self, error);
    /* Integers that are read as floats are mostly tiny, and so decode to frames of zeros. */
    const bool is_suspect =
        !ok || 2 * self.failed > self.input.total || self.ones == 0 ||
        (self.first_frame && are_hard_decisions(self.first_frame, jscc_code_n(self.code)));
    ok = frame_writer_close(&self.soft_output, ok, error);
    ok = frame_writer_close(&self.output, ok, error);
    ok = ok && report(&self, given, now() - start, error);
    if (is_suspect && self.first_frame)
        diagnose_llrs(jscc_decoder_pool_first(self.pool), jscc_code_k(self.code),
                      self.priors.first_llrs, &self.input,
                      self.input.total > 0 ? self.first_frame : NULL, self.convention);

    frame_reader_close(&self.input);
    free(self.first_frame);
    priors_reader_close(&self.priors);
    free(self.bits);
    free(self.posteriors);
    jscc_decoder_pool_destroy(self.pool);
    free(self.results);
    jscc_code_destroy(self.code);
    return ok;
}

const command decode_command = {
    .name = "decode",
    .operand = "CODE",
    .summary = "Decode frames of n LLRs into k source bits",
    .options =
        {
            {"probability", 'p', "P", "that a source bit is 1, or auto to estimate it", false},
            {"priors", 0, "LLRS",
             "instead of -p: k priors for all frames, or k for each; float32, npy or text", false},
            {"input", 'i', "LLRS", "the channel LLRs (default: standard input)", false},
            {"output", 'o', "BITS", "the source bits (default: standard output)", false},
            {"soft", 0, "LLRS", "also write the source bits' LLRs", false},
            {"input-format", 0, "NAME", LLR_FORMATS " (default: by the content, or else float32)",
             false},
            {"positive", 0, "BIT", "the bit that a positive LLR stands for, in and out (default 1)",
             false},
            {"scale", 0, "X", "multiply the input by this, to make true LLRs of it", false},
            {"pad", 0, NULL, "fill up a partial last frame with erasures", false},
            {"output-format", 0, "NAME", BIT_FORMATS " (default: by the name's ending)", false},
            {"bits", 0, "N", "write only the first N bits, to leave out padding", false},
            DECODER_OPTIONS,
        },
    .run = run,
};
