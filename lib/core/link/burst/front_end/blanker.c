/* A noise blanker for impulses of a few samples. */
#include "link/burst/front_end/blanker.h"

#include "link/burst/arithmetic.h"

/* An impulse has this many times the local power. Noise has that in one sample of 100,000. */
#define IMPULSE_POWER 12.0F

/* Its neighbours are blanked with it while they have this many times the local power. */
#define SKIRT_POWER 4.0F

/* A block with less than this many times the local power has no impulse that matters. */
#define SUSPECT_BLOCK_POWER 1.7F

/* Returns the power around a block. A median ignores impulses, and the highest of three medians
 * keeps the edge of a step in power from looking like one. */
static float local_power(const jscc_segment *segment, size_t block, size_t blocks)
{
    const float *means = segment->block_powers + block;
    const float before = jscc_median_of_five(means - (block > 0));
    const float after = jscc_median_of_five(means + (block + 1 < blocks));
    return jscc_maxf(jscc_median_of_five(means), jscc_maxf(before, after));
}

static void blank_around(jscc_segment *segment, size_t peak, float threshold)
{
    /* Blanking extends at most this many samples to each side of a peak. */
    const size_t reach = JSCC_POWER_BLOCK;
    size_t first = peak;
    while (first > 0 && peak - first < reach &&
           jscc_magnitude_squared(segment->samples[first - 1]) > threshold)
        first--;
    size_t end = peak + 1;
    while (end < segment->count && end - peak < reach &&
           jscc_magnitude_squared(segment->samples[end]) > threshold)
        end++;
    for (size_t i = first; i < end; i++)
        segment->samples[i] = segment->weights[i] = 0;
}

void jscc_blank_impulses(jscc_segment *segment)
{
    const size_t blocks = segment->count / JSCC_POWER_BLOCK;
    bool has_blanked = false;
    for (size_t block = 0; block < blocks; block++) {
        const float *mean = segment->block_powers + block;
        if (*mean <= SUSPECT_BLOCK_POWER * jscc_median_of_five(mean))
            continue;
        const float level = local_power(segment, block, blocks);
        for (size_t i = block * JSCC_POWER_BLOCK; i < (block + 1) * JSCC_POWER_BLOCK; i++) {
            if (jscc_magnitude_squared(segment->samples[i]) > IMPULSE_POWER * level) {
                blank_around(segment, i, SKIRT_POWER * level);
                has_blanked = true;
            }
        }
    }
    if (has_blanked)
        jscc_segment_measure(segment);
}
