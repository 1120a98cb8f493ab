/* Finds a step in the mean of a sequence, such as the SNRs of frames. */
#ifndef JSCC_SIM_CHANGE_POINT_H
#define JSCC_SIM_CHANGE_POINT_H

#include <stddef.h>

typedef struct {
    double count;
    double sum;
    double sum_of_squares;
} jscc_moments;

static inline void jscc_moments_add(jscc_moments *moments, double value, double weight)
{
    moments->count += weight;
    moments->sum += weight * value;
    moments->sum_of_squares += weight * value * value;
}

/* Returns how many of the `latest` values, of which the newest comes first, lie after a clear step
 * of at least `least_step`; or 0. `all` are the moments of the whole sequence. */
size_t jscc_find_change_point(const jscc_moments *all, const double *latest, size_t count,
                              double least_step);

#endif
