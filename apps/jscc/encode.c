/* jscc encode: source bits to channel bits. */
#include "frame_reader.h"
#include "frame_writer.h"

#include "base/bits.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Source bits to read at a time. */
#define BATCH_BITS (1U << 16)

/* Frames that do not fit are named up to this many, and then only counted. */
#define UNFIT_SHOWN 10

typedef struct {
    jscc_code *code;
    jscc_encoder *encoder;
    bool all_columns;
    uint64_t unfit;
    size_t width; /* of an output frame */
    uint8_t *encoded;
    frame_reader input;
    frame_writer output;

    /* Frames with up to `heaviest_good` of the rarer bit have decoded, and those from
     * `lightest_bad` on have not. */
    size_t heaviest_good;
    size_t lightest_bad;
    uint64_t too_dense;
    jscc_decoder *decoder;
    float *llrs;
    uint8_t *decoded;
} job;

/* How dense a frame may be depends on the code, so a suspect one is decoded from a clean channel.
 */
static bool is_too_dense(job *self, const uint8_t *source, const uint8_t *encoded)
{
    const size_t k = jscc_code_k(self->code);
    const size_t ones = jscc_bits_weight(source, k);
    const size_t weight = jscc_min(ones, k - ones);
    if (weight <= self->heaviest_good || weight >= self->lightest_bad)
        return weight > self->heaviest_good;
    for (size_t i = 0; i < jscc_code_n(self->code); i++)
        self->llrs[i] = encoded[i] ? INFINITY : -INFINITY;
    jscc_decoder_set_p(self->decoder, (double)ones / (double)k, NULL);
    jscc_decoder_run(self->decoder, self->llrs, NULL, self->decoded);
    const bool fails = memcmp(self->decoded, source, k) != 0;
    *(fails ? &self->lightest_bad : &self->heaviest_good) = weight;
    return fails;
}

static bool encode_batch(job *self, jscc_error *error)
{
    const frame_reader *input = &self->input;
    for (size_t i = 0; i < input->count; i++) {
        const uint8_t *source = (const uint8_t *)input->frames + i * input->settings.frame_values;
        uint8_t *encoded = self->encoded + i * self->width;
        if (jscc_encoder_run(self->encoder, source, encoded, error)) {
            self->too_dense += is_too_dense(self, source, encoded);
        } else {
            char place[200];
            snprintf(place, sizeof place, "%.120s, frame %" PRIu64, input->name,
                     input->total - input->count + i);
            jscc_error_prefix(error, place);
            if (error->status != JSCC_DOES_NOT_FIT) {
                jscc_error_append(error, "; for eight bits a byte, give --input-format packed");
                return false;
            }
            if (self->unfit++ < UNFIT_SHOWN)
                fprintf(stderr, "jscc: %s\n", error->message);
        }
        if (self->all_columns)
            jscc_encoder_word(self->encoder, encoded);
    }
    return true;
}

static bool encode_all(job *self, jscc_error *error)
{
    do {
        if (!frame_reader_next(&self->input, error) || !encode_batch(self, error) ||
            !frame_writer_add(&self->output, self->encoded, self->width * self->input.count, error))
            return false;
    } while (self->input.count > 0);
    return true;
}

static bool prepare_density_check(job *self, jscc_error *error)
{
    const jscc_decoder_settings settings = jscc_decoder_defaults();
    const double design_p = jscc_code_design_p(self->code);
    self->heaviest_good = (size_t)(fmin(design_p, 1 - design_p) * (double)jscc_code_k(self->code));
    self->lightest_bad = SIZE_MAX;
    self->decoder = jscc_decoder_create(self->code, &settings, error);
    self->llrs = jscc_allocate(jscc_code_n(self->code), sizeof(float), error);
    self->decoded = jscc_allocate(jscc_code_k(self->code), 1, error);
    return self->decoder && self->llrs && self->decoded;
}

static bool prepare(job *self, const arguments *given, jscc_error *error)
{
    reader_settings input = {.path = option_text(given, "input"),
                             .kind = BITS,
                             .pads = option_text(given, "pad") != NULL};
    value_format output;
    if (!option_format(given, "input-format", BITS, &input.format, error) ||
        !option_format(given, "output-format", BITS, &output, error))
        return false;
    self->code = jscc_code_open(given->operand, error);
    if (!self->code)
        return false;
    input.frame_values = jscc_code_k(self->code);
    input.capacity = jscc_divide_up(BATCH_BITS, input.frame_values);
    self->all_columns = option_text(given, "all-columns") != NULL;
    self->width = self->all_columns ? jscc_code_word_length(self->code) : jscc_code_n(self->code);
    self->encoder = jscc_encoder_create(self->code, error);
    self->encoded = jscc_allocate(input.capacity, self->width, error);
    return self->encoder && self->encoded && prepare_density_check(self, error) &&
           frame_reader_open(&self->input, &input, error) &&
           frame_writer_open(&self->output, option_text(given, "output"), BITS, output, self->width,
                             error);
}

static void warn(const job *self)
{
    const uint64_t frames = self->input.total;
    const size_t k = jscc_code_k(self->code);
    if (self->unfit)
        fprintf(stderr, "jscc: %" PRIu64 " of %" PRIu64 " frames do not fit, and may not decode\n",
                self->unfit, frames);
    if (self->too_dense)
        fprintf(stderr,
                "jscc: %" PRIu64 " of %" PRIu64
                " frames are too dense: with a share of %.2f of the "
                "rarer bit, they do not decode even without noise, unless the receiver has side "
                "information; jscc-tx sends any file\n",
                self->too_dense, frames, (double)self->lightest_bad / (double)k);
    if (self->input.padding)
        fprintf(stderr,
                "jscc: the last frame was filled up with %zu zeros; decode with --bits %" PRIu64
                " to leave them out\n",
                self->input.padding, frames * k - self->input.padding);
}

static bool run(const arguments *given, jscc_error *error)
{
    job self = {0};
    bool ok = prepare(&self, given, error) && encode_all(&self, error);
    ok = frame_writer_close(&self.output, ok, error);
    if (ok)
        warn(&self);
    if (ok && given->json) {
        json_t *result = code_json(self.code);
        json_object_set_new(result, "frames", json_integer((json_int_t)self.input.total));
        json_object_set_new(result, "unfit_frames", json_integer((json_int_t)self.unfit));
        json_object_set_new(result, "dense_frames", json_integer((json_int_t)self.too_dense));
        json_object_set_new(result, "padding", json_integer((json_int_t)self.input.padding));
        ok = print_json(given, result, error);
    }
    frame_reader_close(&self.input);
    free(self.encoded);
    free(self.llrs);
    free(self.decoded);
    jscc_decoder_destroy(self.decoder);
    jscc_encoder_destroy(self.encoder);
    jscc_code_destroy(self.code);
    return ok;
}

const command encode_command = {
    .name = "encode",
    .operand = "CODE",
    .summary = "Encode frames of k source bits into n channel bits",
    .options =
        {
            {"input", 'i', "BITS", "the source bits (default: standard input)", false},
            {"output", 'o', "BITS", "the channel bits (default: standard output)", false},
            {"input-format", 0, "NAME", BIT_FORMATS " (default: by the content)", false},
            {"output-format", 0, "NAME", "the same (default: by the name's ending, or else bytes)",
             false},
            {"pad", 0, NULL, "fill up a partial last frame with zeros", false},
            {"all-columns", 0, NULL, "write the exported matrix's whole word instead", false},
        },
    .run = run,
};
