/* A segment of the stream, with each sample's weight and power. */
#include "link/burst/front_end/segment.h"

#include "base/bits.h"
#include "base/error.h"

#include <stdlib.h>
#include <string.h>
#include <volk/volk.h>

enum {
    SPARE_BLOCKS = 2,

    /* A weak 8-bit recording has many zeros among its samples, but hardly a run as long as this. */
    LOST_RUN = 24
};

bool jscc_segment_init(jscc_segment *segment, size_t capacity, jscc_error *error)
{
    *segment = (jscc_segment){0};
    jscc_isa isa;
    if (!jscc_isa_select(NULL, &isa, error))
        return false;
    segment->kernels = JSCC_PICK_KERNELS(jscc_signal_kernels, isa);
    capacity = jscc_round_up(capacity, JSCC_SEGMENT_MULTIPLE);
    segment->samples = jscc_allocate(capacity, sizeof(float complex), error);
    segment->weights = jscc_allocate(capacity, sizeof(float), error);
    segment->powers = jscc_allocate(capacity + capacity / JSCC_POWER_BLOCK + 2 * SPARE_BLOCKS,
                                    sizeof(float), error);
    if (segment->powers)
        segment->block_powers = segment->powers + capacity + SPARE_BLOCKS;
    return segment->samples && segment->weights && segment->powers;
}

void jscc_segment_free(jscc_segment *segment)
{
    free(segment->samples);
    free(segment->weights);
    free(segment->powers);
}

static void mark_lost_samples(jscc_segment *segment, size_t count)
{
    for (size_t probe = 0; probe < count; probe += LOST_RUN) {
        if (segment->samples[probe] != 0)
            continue;
        size_t first = probe;
        while (first > 0 && segment->samples[first - 1] == 0)
            first--;
        size_t end = probe;
        while (end < count && segment->samples[end] == 0)
            end++;
        if (end - first >= LOST_RUN)
            memset(segment->weights + first, 0, (end - first) * sizeof *segment->weights);
        probe = end - 1;
    }
}

void jscc_segment_load(jscc_segment *segment, const float complex *samples, size_t count)
{
    segment->count = jscc_round_up(count, JSCC_SEGMENT_MULTIPLE);
    memcpy(segment->samples, samples, count * sizeof *samples);
    memset(segment->samples + count, 0, (segment->count - count) * sizeof *samples);
    for (size_t i = 0; i < count; i++)
        segment->weights[i] = 1;
    memset(segment->weights + count, 0, (segment->count - count) * sizeof *segment->weights);
    mark_lost_samples(segment, count);
}

void jscc_segment_measure(jscc_segment *segment)
{
    const size_t blocks = segment->count / JSCC_POWER_BLOCK;
    float *means = segment->block_powers;
    volk_32fc_magnitude_squared_32f(segment->powers, segment->samples, (unsigned)segment->count);
    segment->kernels->block_means(segment->powers, means, blocks);
    for (long i = 1; i <= SPARE_BLOCKS; i++) {
        means[-i] = means[0];
        means[(long)blocks - 1 + i] = means[blocks - 1];
    }
}
