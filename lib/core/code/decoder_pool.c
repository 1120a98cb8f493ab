/* One decoder for each of several threads, which share out the frames of a batch. */
#include "base/error.h"
#include "base/numbers.h"
#include "code/family.h"

#include <omp.h>
#include <stdlib.h>

struct jscc_team {
    size_t count;
    jscc_decoder *decoders[];
};

jscc_decoder_pool *jscc_decoder_pool_create(const jscc_code *code,
                                            const jscc_decoder_settings *settings, int threads,
                                            jscc_error *error)
{
    size_t count;
    if (!jscc_count_threads(threads, &count, error))
        return NULL;
    jscc_decoder_pool *pool =
        jscc_allocate(1, sizeof *pool + count * sizeof(jscc_decoder *), error);
    for (; pool && pool->count < count; pool->count++) {
        pool->decoders[pool->count] = jscc_decoder_create(code, settings, error);
        if (!pool->decoders[pool->count]) {
            jscc_decoder_pool_destroy(pool);
            return NULL;
        }
    }
    return pool;
}

void jscc_decoder_pool_destroy(jscc_decoder_pool *pool)
{
    for (size_t i = 0; pool && i < pool->count; i++)
        jscc_decoder_destroy(pool->decoders[i]);
    free(pool);
}

size_t jscc_decoder_pool_threads(const jscc_decoder_pool *pool)
{
    return pool->count;
}

jscc_decoder *jscc_decoder_pool_first(jscc_decoder_pool *pool)
{
    return pool->decoders[0];
}

static void decode(jscc_decoder *decoder, const jscc_batch *batch, size_t frame)
{
    const size_t k = decoder->code->k;
    const float *priors =
        batch->priors && batch->priors_per_frame ? batch->priors + frame * k : batch->priors;
    batch->results[frame] = jscc_decoder_run(decoder, batch->llrs + frame * decoder->code->n,
                                             priors, batch->bits + frame * k);
    if (batch->posteriors)
        jscc_decoder_llrs(decoder, batch->posteriors + frame * k);
    if (batch->extrinsics)
        jscc_decoder_extrinsics(decoder, priors, batch->extrinsics + frame * k);
}

void jscc_decoder_pool_run(jscc_decoder_pool *pool, const jscc_batch *batch)
{
    if (pool->count == 1 || batch->frames <= 1) {
        for (size_t frame = 0; frame < batch->frames; frame++)
            decode(pool->decoders[0], batch, frame);
        return;
    }
    for (size_t i = 1; i < pool->count; i++)
        pool->decoders[i]->settings = pool->decoders[0]->settings;
#pragma omp parallel for num_threads(pool->count) schedule(dynamic)
    for (size_t frame = 0; frame < batch->frames; frame++)
        decode(pool->decoders[omp_get_thread_num()], batch, frame);
}

/* The pool's functions were also released under these names, which the linker keeps. */
#define ALIAS(name, function) __typeof__(function)(name) __attribute__((alias(#function)))
ALIAS(jscc_team_create, jscc_decoder_pool_create);
ALIAS(jscc_team_destroy, jscc_decoder_pool_destroy);
ALIAS(jscc_team_threads, jscc_decoder_pool_threads);
ALIAS(jscc_team_leader, jscc_decoder_pool_first);
ALIAS(jscc_team_run, jscc_decoder_pool_run);
