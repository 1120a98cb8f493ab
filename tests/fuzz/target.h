/* What the fuzz targets share. */
#ifndef JSCC_FUZZ_TARGET_H
#define JSCC_FUZZ_TARGET_H

#include "command.h"

#include <getopt.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#define REQUIRE(condition) ((condition) ? (void)0 : fail(#condition))

static inline _Noreturn void fail(const char *condition)
{
    fprintf(stderr, "this does not hold: %s\n", condition);
    abort();
}

/* Every refusal must blame the input, and say something. */
static inline void require_a_cause(const jscc_error *error)
{
    REQUIRE(error->status == JSCC_BAD_INPUT && *error->message);
}

/* Returns the path of a file with these bytes, in the folder that is this target's alone. */
static inline const char *as_file(const uint8_t *data, size_t size)
{
    FILE *file = fopen("input", "wb");
    REQUIRE(file && fwrite(data, 1, size, file) == size && fclose(file) == 0);
    return "input";
}

/* The input as a script of numbers, which are zero after its end. */
typedef struct {
    const uint8_t *data;
    size_t size;
} script;

static inline uint32_t next_number(script *self, int bytes)
{
    uint32_t value = 0;
    for (; bytes > 0 && self->size > 0; bytes--, self->size--)
        value = value << 8 | *self->data++;
    return value;
}

/* Any float at all, NaN and infinity included. */
static inline float next_float(script *self)
{
    const union {
        uint32_t bits;
        float value;
    } any = {next_number(self, 4)};
    return any.value;
}

/* Splits `text` in place at spaces, and matches the words after the first to the options. */
static inline bool parse_words(const command *chosen, char *text, arguments *given,
                               jscc_error *error)
{
    char *words[MAX_OPTIONS + 1] = {0};
    int count = 0;
    while (text && count < MAX_OPTIONS)
        words[count++] = strsep(&text, " ");
    optind = 0;
    return parse_arguments(chosen, count, words, given, error);
}

/* A message handler that reads all that the message points to. `context` is an unsigned. */
static inline void take_message(const jscc_message *message, void *context)
{
    size_t end = 0;
    for (size_t i = 0; i < message->missing_count; i++) {
        REQUIRE(message->missing[i].start >= end);
        end = message->missing[i].start + message->missing[i].length;
    }
    REQUIRE(end <= message->length && (!message->whole || message->missing_count == 0));
    if (message->length > 0)
        *(unsigned *)context += message->bytes[message->length - 1];
}

/* Encodes one frame, and decodes it. */
static inline void carry_a_frame(const jscc_code *code)
{
    const size_t k = jscc_code_k(code);
    const size_t n = jscc_code_n(code);
    uint8_t *bits = calloc(k + n, 1);
    float *llrs = calloc(n, sizeof *llrs);
    jscc_decoder_settings settings = jscc_decoder_defaults();
    settings.max_iterations = 3;
    jscc_encoder *encoder = jscc_encoder_create(code, NULL);
    jscc_decoder *decoder = jscc_decoder_create(code, &settings, NULL);
    REQUIRE(bits && llrs && encoder && decoder);
    bits[k / 2] = 1;
    jscc_encoder_run(encoder, bits, bits + k, NULL);
    for (size_t i = 0; i < n; i++)
        llrs[i] = bits[k + i] ? 9 : -9;
    jscc_decoder_run(decoder, llrs, NULL, bits);
    jscc_decoder_destroy(decoder);
    jscc_encoder_destroy(encoder);
    free(llrs);
    free(bits);
}

#endif
