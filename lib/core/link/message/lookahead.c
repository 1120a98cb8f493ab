/* Decodes frames on several threads before their turn, and keeps the bits until it comes. */
#include "link/message/lookahead.h"

#include "base/error.h"

#include <omp.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    unsigned word;
    int iterations;
} held_frame;

struct jscc_lookahead {
    const jscc_mode_decoder *decoder;
    size_t threads;
    size_t k;
    size_t n;
    size_t capacity;
    size_t count;
    float *llrs;   /* n for each frame */
    uint8_t *bits; /* k for each frame */
    held_frame frames[];
};

jscc_lookahead *jscc_lookahead_create(const jscc_code *code, const jscc_mode_decoder *decoder,
                                      size_t threads, size_t frames, jscc_error *error)
{
    jscc_lookahead *self = jscc_allocate(1, sizeof *self + frames * sizeof(held_frame), error);
    if (!self)
        return NULL;
    *self = (jscc_lookahead){.decoder = decoder,
                             .threads = threads,
                             .k = jscc_code_k(code),
                             .n = jscc_code_n(code),
                             .capacity = frames};
    self->llrs = jscc_allocate(frames * self->n, sizeof(float), error);
    self->bits = jscc_allocate(frames, self->k, error);
    if (self->llrs && self->bits)
        return self;
    jscc_lookahead_destroy(self);
    return NULL;
}

void jscc_lookahead_destroy(jscc_lookahead *self)
{
    if (!self)
        return;
    free(self->llrs);
    free(self->bits);
    free(self);
}

void jscc_lookahead_clear(jscc_lookahead *self)
{
    self->count = 0;
}

void jscc_lookahead_add(jscc_lookahead *self, unsigned word, const float *llrs)
{
    if (self->count == self->capacity)
        return;
    memcpy(self->llrs + self->count * self->n, llrs, self->n * sizeof *llrs);
    self->frames[self->count++].word = word;
}

void jscc_lookahead_run(jscc_lookahead *self)
{
#pragma omp parallel for num_threads(self->threads) schedule(dynamic)
    for (size_t i = 0; i < self->count; i++)
        self->frames[i].iterations =
            jscc_mode_decoder_run(self->decoder, (size_t)omp_get_thread_num(), self->frames[i].word,
                                  self->llrs + i * self->n, self->bits + i * self->k);
}

const uint8_t *jscc_lookahead_find(const jscc_lookahead *self, unsigned word, const float *llrs,
                                   int *iterations)
{
    const void *wanted = llrs; /* compared as bytes, so that a NaN equals its copy */
    for (size_t i = 0; i < self->count; i++) {
        const void *held = self->llrs + i * self->n;
        if (self->frames[i].word == word && memcmp(held, wanted, self->n * sizeof *llrs) == 0) {
            *iterations += self->frames[i].iterations;
            return self->bits + i * self->k;
        }
    }
    return NULL;
}
