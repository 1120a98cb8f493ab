/* Removes the receiver's DC offset, which is estimated as the inverse-variance weighted mean of
 * the means of short stretches. */
#include "link/burst/front_end/dc.h"

#include "link/burst/arithmetic.h"

#include <float.h>

/* Over fewer samples, a chirp that passes through 0 Hz would look like a quiet DC offset. */
enum {
    STRETCH = JSCC_SEGMENT_MULTIPLE
};

void jscc_remove_dc(jscc_segment *segment)
{
    double complex sum = 0;
    double total = 0;
    for (size_t first = 0; first < segment->count; first += STRETCH) {
        const jscc_moments own = segment->kernels->moments(
            (const float *)(segment->samples + first), segment->weights + first, STRETCH);
        if (own.weight < STRETCH)
            continue;
        const double weight = 1.0 / jscc_maxf(own.variance, FLT_MIN);
        sum += weight * (own.mean[0] + I * own.mean[1]);
        total += weight;
    }
    const float complex dc = total > 0 ? (float complex)(sum / total) : 0;
    segment->kernels->subtract_weighted((const float *)&dc, segment->weights,
                                        (float *)segment->samples, segment->count);
}
