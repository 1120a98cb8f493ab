/* Decodes a packed frame's codeword in any mode of either link format, on one or more threads. */
#include "link/message/mode_decoder.h"

#include "base/error.h"
#include "code/family.h"
#include "code/rate_adaptive.h"
#include "code/shared_priors.h"
#include "link/message/format1/frame.h"
#include "link/message/mode_word.h"

#include <stdlib.h>
#include <string.h>

enum {
    /* The modes of one length use at most this many codes. */
    MOST_CODES = 8
};

typedef struct {
    jscc_decoder *format1;
    float *priors;

    /* the mode word that `priors` are for; JSCC_MODE_WORDS at first */
    unsigned word_of_priors;
    jscc_decoder *format2[MOST_CODES];
} thread_decoders;

struct jscc_mode_decoder {
    const jscc_code *code;
    jscc_frame_format format1;
    jscc_code *codes[MOST_CODES]; /* of format 2 */
    size_t code_count;
    thread_decoders *threads;
    size_t thread_count;
    size_t thread_capacity;
};

/* Returns the index of a mode's code, or `code_count` if that is not open. */
static size_t find_code(const jscc_mode_decoder *self, const jscc_mode *mode)
{
    size_t index = 0;
    while (index < self->code_count && strcmp(jscc_code_name(self->codes[index]), mode->code) != 0)
        index++;
    return index;
}

static bool open_codes(jscc_mode_decoder *self, jscc_error *error)
{
    const jscc_mode *mode;
    for (size_t i = 0; jscc_has_auto_twin(self->code) && (mode = jscc_mode_get(i)); i++) {
        if (mode->k != jscc_code_k(self->code) || find_code(self, mode) < self->code_count)
            continue;
        self->codes[self->code_count] = jscc_code_open(mode->code, error);
        if (!self->codes[self->code_count])
            return false;
        self->code_count++;
    }
    return true;
}

static void free_thread(const thread_decoders *own)
{
    jscc_decoder_destroy(own->format1);
    free(own->priors);
    for (size_t i = 0; i < MOST_CODES; i++)
        jscc_decoder_destroy(own->format2[i]);
}

static bool add_thread(jscc_mode_decoder *self, jscc_decoder_settings settings, jscc_error *error)
{
    thread_decoders *threads = jscc_reserve(self->threads, &self->thread_capacity,
                                            self->thread_count + 1, sizeof *threads, error);
    if (!threads)
        return false;
    self->threads = threads;
    settings.p = JSCC_P_AUTO;
    thread_decoders own = {.format1 = jscc_decoder_create(self->code, &settings, error),
                           .priors = jscc_allocate(self->format1.k, sizeof(float), error),
                           .word_of_priors = JSCC_MODE_WORDS};
    bool ok = own.format1 && own.priors;
    for (size_t i = 0; ok && i < self->code_count; i++) {
        own.format2[i] = jscc_decoder_create(self->codes[i], &settings, error);
        ok = own.format2[i] != NULL;
    }
    if (!ok) {
        free_thread(&own);
        return false;
    }
    jscc_decoder_share_priors(own.format1);
    threads[self->thread_count++] = own;
    return true;
}

jscc_mode_decoder *jscc_mode_decoder_create(const jscc_code *code, double p,
                                            const jscc_decoder_settings *settings,
                                            jscc_error *error)
{
    jscc_mode_decoder *self = jscc_allocate(1, sizeof *self, error);
    if (!self)
        return NULL;
    self->code = code;
    if (jscc_frame_format_init(&self->format1, code, p, error) && open_codes(self, error) &&
        add_thread(self, *settings, error))
        return self;
    jscc_mode_decoder_destroy(self);
    return NULL;
}

void jscc_mode_decoder_destroy(jscc_mode_decoder *self)
{
    if (!self)
        return;
    for (size_t i = 0; i < self->thread_count; i++)
        free_thread(&self->threads[i]);
    for (size_t i = 0; i < self->code_count; i++)
        jscc_code_destroy(self->codes[i]);
    jscc_frame_format_free(&self->format1);
    free(self->threads);
    free(self);
}

bool jscc_mode_decoder_add_threads(jscc_mode_decoder *self, size_t threads, jscc_error *error)
{
    while (self->thread_count < threads)
        if (!add_thread(self, jscc_decoder_get_settings(jscc_mode_decoder_first(self)), error))
            return false;
    return true;
}

jscc_decoder *jscc_mode_decoder_first(const jscc_mode_decoder *self)
{
    return self->threads[0].format1;
}

int jscc_mode_decoder_run(const jscc_mode_decoder *self, size_t thread, unsigned word,
                          const float *llrs, uint8_t *bits)
{
    thread_decoders *own = &self->threads[thread];
    const jscc_mode *mode = jscc_mode_of_word(word);
    jscc_decoder *decoder = mode ? own->format2[find_code(self, mode)] : own->format1;
    const jscc_decoder *leader = jscc_mode_decoder_first(self);
    if (decoder != leader)
        jscc_decoder_set_max_iterations(decoder, jscc_decoder_get_settings(leader).max_iterations,
                                        NULL);
    if (mode) {
        jscc_decoder_set_p(decoder, (double)mode->weight / (double)mode->k, NULL);
        return jscc_decoder_run(decoder, llrs, NULL, bits).iterations;
    }
    if (word != own->word_of_priors)
        jscc_frame_priors(&self->format1, word, own->priors);
    own->word_of_priors = word;
    return jscc_decoder_run(decoder, llrs, own->priors, bits).iterations;
}
