/* Several decoders that share out the frames of a batch. */
#include "base/error.h"
#include "base/numbers.h"
#include "code/family.h"

#include <omp.h>
#include <stdlib.h>

struct jscc_team {
    size_t count;
    jscc_decoder *decoders[];
};

jscc_team *jscc_team_create(const jscc_code *code, const jscc_decoder_settings *settings,
                            int threads, jscc_error *error)
{
    size_t count;
    if (!jscc_count_threads(threads, &count, error))
        return NULL;
    jscc_team *team = jscc_allocate(1, sizeof *team + count * sizeof(jscc_decoder *), error);
    for (; team && team->count < count; team->count++) {
        team->decoders[team->count] = jscc_decoder_create(code, settings, error);
        if (!team->decoders[team->count]) {
            jscc_team_destroy(team);
            return NULL;
        }
    }
    return team;
}

void jscc_team_destroy(jscc_team *team)
{
    for (size_t i = 0; team && i < team->count; i++)
        jscc_decoder_destroy(team->decoders[i]);
    free(team);
}

size_t jscc_team_threads(const jscc_team *team)
{
    return team->count;
}

jscc_decoder *jscc_team_leader(jscc_team *team)
{
    return team->decoders[0];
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
}

void jscc_team_run(jscc_team *team, const jscc_batch *batch)
{
    if (team->count == 1 || batch->frames <= 1) {
        for (size_t frame = 0; frame < batch->frames; frame++)
            decode(team->decoders[0], batch, frame);
        return;
    }
    for (size_t i = 1; i < team->count; i++)
        team->decoders[i]->settings = team->decoders[0]->settings;
#pragma omp parallel for num_threads(team->count) schedule(dynamic)
    for (size_t frame = 0; frame < batch->frames; frame++)
        decode(team->decoders[omp_get_thread_num()], batch, frame);
}
