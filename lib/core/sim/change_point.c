/* The generalised likelihood ratio test for a change in a Gaussian mean of unknown variance. The
 * likeliest change point maximises n1 n2 (m1 - m2)^2 / (n1 + n2), which is the sum of squares
 * between the two parts, and Student's t tells whether it is real. */
#include "sim/change_point.h"

#include <math.h>
#include <stdbool.h>

/* Chance reaches this t about once in 10^9 tests. */
#define LEAST_T 6.5

/* Each part needs this many values. More would place a step better, and miss short points. */
#define LEAST_PART 12

/* This share of the later part must lie nearer to its own mean, so one outlier is no step. */
#define LEAST_SHARE 0.7

static double share_beyond(const double *values, size_t count, double middle, double direction)
{
    double beyond = 0;
    for (size_t i = 0; i < count; i++)
        beyond += (values[i] - middle) * direction > 0;
    return beyond / (double)count;
}

size_t jscc_find_change_point(const jscc_moments *all, const double *latest, size_t count,
                              double least_step)
{
    size_t best = 0;
    double between = 0;
    double step = 0;
    double middle = 0;
    double sum = 0;
    for (size_t later = 1; later <= count && (double)later + LEAST_PART <= all->count; later++) {
        sum += latest[later - 1];
        const double earlier = all->count - (double)later;
        const double before = (all->sum - sum) / earlier;
        const double change = sum / (double)later - before;
        const double squares = change * change * earlier * (double)later / all->count;
        if (squares <= between)
            continue;
        best = later;
        between = squares;
        step = change;
        middle = before + change / 2;
    }
    if (best < LEAST_PART || fabs(step) < least_step)
        return 0;
    const double within = all->sum_of_squares - all->sum * all->sum / all->count - between;
    const bool is_clear = between >= LEAST_T * LEAST_T * within / (all->count - 2) &&
                          share_beyond(latest, best, middle, step) >= LEAST_SHARE;
    return is_clear ? best : 0;
}
