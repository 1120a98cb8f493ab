/* A segment of the stream, with each sample's weight and power. */
#include "link/burst/front_end/segment.h"

#include "base/bits.h"
#include "link/burst/layout.h"

#include <math.h>
#include <string.h>

enum {
    SPARE_BLOCKS = 2,

    /* A weak 8-bit recording has many zeros among its samples, but hardly a run as long as this. */
    LOST_RUN = 24
};

jscc_segment jscc_segment_for(size_t capacity, jscc_arena *arena)
{
    capacity = jscc_round_up(capacity, JSCC_SEGMENT_MULTIPLE);
    float *means =
        jscc_arena_allocate(arena, capacity / JSCC_POWER_BLOCK + 2 * SPARE_BLOCKS, sizeof(float));
    return (jscc_segment){.kernels = JSCC_PICK_KERNELS(jscc_signal_kernels, jscc_signal_isa(arena)),
                          .samples = jscc_arena_allocate(arena, capacity, sizeof(float complex)),
                          .weights = jscc_arena_allocate(arena, capacity, sizeof(float)),
                          .block_powers = means ? means + SPARE_BLOCKS : NULL,
                          .gains =
                              jscc_arena_allocate(arena, capacity / JSCC_GAIN_CELL, sizeof(float))};
}

size_t jscc_sample_of_symbol(const jscc_segment *segment, const jscc_synchronisation *sync,
                             size_t symbol)
{
    const double time = JSCC_OVERSAMPLING * (double)symbol * (1 + sync->clock_offset);
    const long index = lrint(sync->start - (double)segment->start + time);
    return index > 0 ? (size_t)index : 0;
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

static void fill_up(jscc_segment *segment, size_t count)
{
    segment->count = jscc_round_up(count, JSCC_SEGMENT_MULTIPLE);
    memset(segment->samples + count, 0, (segment->count - count) * sizeof *segment->samples);
    memset(segment->weights + count, 0, (segment->count - count) * sizeof *segment->weights);
}

void jscc_segment_crop(jscc_segment *segment, int64_t first, size_t count)
{
    const size_t dropped = (size_t)(first - segment->start);
    memmove(segment->samples, segment->samples + dropped, count * sizeof *segment->samples);
    memmove(segment->weights, segment->weights + dropped, count * sizeof *segment->weights);
    segment->start = first;
    fill_up(segment, count);
}

void jscc_segment_load(jscc_segment *segment, size_t count)
{
    for (size_t i = 0; i < count; i++)
        segment->weights[i] = 1;
    fill_up(segment, count);
    mark_lost_samples(segment, count);
}

void jscc_segment_measure(jscc_segment *segment)
{
    const size_t blocks = segment->count / JSCC_POWER_BLOCK;
    float *means = segment->block_powers;
    segment->kernels->block_powers((const float *)segment->samples, means, blocks);
    for (long i = 1; i <= SPARE_BLOCKS; i++) {
        means[-i] = means[0];
        means[(long)blocks - 1 + i] = means[blocks - 1];
    }
}
