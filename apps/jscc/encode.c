/* jscc encode: source bits to channel bits. */
#include "frames.h"

#include "base/bits.h"

#include <inttypes.h>
#include <stdlib.h>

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
    jscc_output *output;
} job;

static bool encode_batch(job *self, jscc_error *error)
{
    const frame_reader *input = &self->input;
    for (size_t i = 0; i < input->count; i++) {
        const uint8_t *source = (const uint8_t *)input->frames + i * input->frame_bytes;
        uint8_t *encoded = self->encoded + i * self->width;
        if (!jscc_encoder_run(self->encoder, source, encoded, error)) {
            char place[200];
            snprintf(place, sizeof place, "%.120s, frame %" PRIu64, input->name,
                     input->total - input->count + i);
            jscc_error_prefix(error, place);
            if (error->status != JSCC_DOES_NOT_FIT)
                return false;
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
            !jscc_output_write(self->output, self->encoded, self->width * self->input.count, error))
            return false;
    } while (self->input.count > 0);
    return true;
}

static bool prepare(job *self, const arguments *given, jscc_error *error)
{
    self->code = jscc_code_open(given->operand, error);
    if (!self->code)
        return false;
    const size_t k = jscc_code_k(self->code);
    const size_t batch = jscc_divide_up(BATCH_BITS, k);
    self->all_columns = option_text(given, "all-columns") != NULL;
    self->width = self->all_columns ? jscc_code_word_length(self->code) : jscc_code_n(self->code);
    self->encoder = jscc_encoder_create(self->code, error);
    self->encoded = jscc_allocate(batch, self->width, error);
    if (!self->encoder || !self->encoded ||
        !frame_reader_open(&self->input, option_text(given, "input"), k, batch, error))
        return false;
    self->output = jscc_output_open(option_text(given, "output"), error);
    return self->output != NULL;
}

static bool run(const arguments *given, jscc_error *error)
{
    job self = {0};
    bool ok = prepare(&self, given, error) && encode_all(&self, error);
    ok = finish_output(self.output, ok, error);
    if (ok && self.unfit)
        fprintf(stderr, "jscc: %" PRIu64 " of %" PRIu64 " frames do not fit, and may not decode\n",
                self.unfit, self.input.total);
    if (ok && given->json) {
        json_t *result = code_json(self.code);
        json_object_set_new(result, "frames", json_integer((json_int_t)self.input.total));
        json_object_set_new(result, "unfit_frames", json_integer((json_int_t)self.unfit));
        ok = print_json(given, result, error);
    }
    frame_reader_close(&self.input);
    free(self.encoded);
    jscc_encoder_destroy(self.encoder);
    jscc_code_destroy(self.code);
    return ok;
}

const command encode_command = {
    .name = "encode",
    .operand = "CODE",
    .summary = "Encode frames of k source bits, one a byte, into n channel bits",
    .options =
        {
            {"input", 'i', "BITS", "the source bits (default: standard input)", false},
            {"output", 'o', "BITS", "the channel bits (default: standard output)", false},
            {"all-columns", 0, NULL, "write the exported matrix's whole word instead", false},
        },
    .run = run,
};
