/* Densities of LLRs on a grid, and what variables and checks do to them (Chung, Forney, Richardson
 * and Urbanke). An LLR is positive here when it points to the bit that was sent. */
#ifndef JSCC_DESIGN_DENSITY_H
#define JSCC_DESIGN_DENSITY_H

#include "design/kernels/convolve.h"

#include <stdint.h>

/* LLRs saturate at 20. */
#define JSCC_DENSITY_STEP 0.1

typedef struct {
    double mass[JSCC_DENSITY_BINS]; /* bin JSCC_DENSITY_TOP is an LLR of 0 */
} jscc_density;

/* The bin of the box-plus of two magnitudes, and the next second magnitude that gives another. */
typedef struct {
    uint8_t bin[JSCC_DENSITY_TOP + 1][JSCC_DENSITY_TOP + 1];
    uint8_t next[JSCC_DENSITY_TOP + 1][JSCC_DENSITY_TOP + 1];
} jscc_box_plus_table;

void jscc_box_plus_table_init(jscc_box_plus_table *table);

/* Both add `weight` of probability: at one LLR, or as a channel's LLRs of that variance. */
void jscc_density_add_point(jscc_density *density, double llr, double weight);
void jscc_density_add_gaussian(jscc_density *density, double variance, double weight);

/* Each replaces `into` with the density of its sum, or its box-plus, with `other`. */
void jscc_density_sum(jscc_density *into, const jscc_density *other,
                      const jscc_density_kernels *kernels);
void jscc_density_box_plus(jscc_density *into, const jscc_density *other,
                           const jscc_box_plus_table *table);

/* Returns the equivocation: 1 minus the mutual information between the LLR and its bit. */
double jscc_density_equivocation(const jscc_density *density);

#endif
