/* The convolution in which density evolution spends its time. */
#ifndef JSCC_DESIGN_KERNELS_CONVOLVE_H
#define JSCC_DESIGN_KERNELS_CONVOLVE_H

#include "base/isa.h"

/* LLRs from -200 to 200 steps. The work grows with the square of the bins. */
enum {
    JSCC_DENSITY_TOP = 200,
    JSCC_DENSITY_BINS = 2 * JSCC_DENSITY_TOP + 1
};

typedef struct {
    /* Two lists of JSCC_DENSITY_BINS give twice as many sums, less one. */
    void (*convolve)(const double *first, const double *second, double *sums);
} jscc_density_kernels;

JSCC_DECLARE_KERNELS(jscc_density_kernels);

#endif
