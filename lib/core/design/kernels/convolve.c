/* The convolution in which density evolution spends its time. */
#include "design/kernels/convolve.h"

#include <string.h>

#define BINS JSCC_DENSITY_BINS

/* One pass applies this many weights. One at a time would spend most of the time on storing. */
#define BLOCK 8

/* `values` has BLOCK zeros on both sides. */
static void add_block(const double *weights, const double *restrict values, double *restrict sums)
{
    for (int j = 0; j < BINS + BLOCK - 1; j++) {
        double sum = sums[j];
        for (int i = 0; i < BLOCK; i++)
            sum += weights[i] * values[j - i];
        sums[j] = sum;
    }
}

static void convolve(const double *first, const double *second, double *sums)
{
    double weights[BINS + BLOCK] = {0};
    double values[BLOCK + BINS + BLOCK] = {0};
    double totals[2 * (BINS + BLOCK)] = {0};
    memcpy(weights, first, BINS * sizeof *first);
    memcpy(values + BLOCK, second, BINS * sizeof *second);
    for (int i = 0; i < BINS; i += BLOCK)
        add_block(weights + i, values + BLOCK, totals + i);
    memcpy(sums, totals, (2 * BINS - 1) * sizeof *sums);
}

const jscc_density_kernels JSCC_KERNELS(jscc_density_kernels) = {convolve};
