/* Removes the receiver's DC offset. */
#include "link/burst/front_end/dc.h"

#include "link/burst/arithmetic.h"

#include <float.h>

/* Over fewer samples, a chirp that passes through 0 Hz would look like a quiet DC offset. */
enum {
    STRETCH = JSCC_SEGMENT_MULTIPLE,
    LANES = 16
};

/* Finds the stretch's mean and variance. Returns false if it has lost samples. */
static bool measure(const jscc_segment *segment, size_t first, float complex *mean, float *variance)
{
    /* Measuring from the first sample keeps a large offset from drowning a small variance. */
    const float complex origin = segment->samples[first];
    const float *values = (const float *)(segment->samples + first);
    float origins[LANES];
    float sums[LANES] = {0};
    float squares[LANES] = {0};
    for (size_t lane = 0; lane < LANES; lane++)
        origins[lane] = values[lane % 2];
    for (size_t i = 0; i < 2 * STRETCH; i += LANES) {
#pragma omp simd
        for (size_t lane = 0; lane < LANES; lane++) {
            const float value = values[i + lane] - origins[lane];
            sums[lane] += value;
            squares[lane] += value * value;
        }
    }
    float complex sum = 0;
    float energy = 0;
    float weight = 0;
    for (size_t lane = 0; lane < LANES; lane += 2) {
        sum += sums[lane] + I * sums[lane + 1];
        energy += squares[lane] + squares[lane + 1];
    }
#pragma omp simd reduction(+ : weight)
    for (size_t i = 0; i < STRETCH; i++)
        weight += segment->weights[first + i];
    *mean = origin + sum / STRETCH;
    *variance = energy / STRETCH - jscc_power(sum / STRETCH);
    return weight == STRETCH;
}

void jscc_remove_dc(jscc_segment *segment)
{
    double complex sum = 0;
    double total = 0;
    for (size_t first = 0; first < segment->count; first += STRETCH) {
        float complex mean;
        float variance;
        if (!measure(segment, first, &mean, &variance))
            continue;
        const double weight = 1.0 / jscc_higher(variance, FLT_MIN);
        sum += weight * mean;
        total += weight;
    }
    const float complex dc = total > 0 ? (float complex)(sum / total) : 0;
    float *restrict values = (float *)segment->samples;
    const float *restrict weights = segment->weights;
    for (size_t i = 0; i < segment->count; i++) {
        values[2 * i] -= crealf(dc) * weights[i];
        values[2 * i + 1] -= cimagf(dc) * weights[i];
    }
}
