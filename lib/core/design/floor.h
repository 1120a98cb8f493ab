/* What a code's weak sets add to its frame error rate. */
#ifndef JSCC_DESIGN_FLOOR_H
#define JSCC_DESIGN_FLOOR_H

#include "ldpc/weak_sets.h"

/* `variance` is the noise's, here and below. */
jscc_weak_costs jscc_weak_costs_at(double p, double variance, size_t budget);

/* Of all its rotations. */
double jscc_weak_set_risk(const jscc_weak_set *set, double p, double variance);

/* The sum over all sets. Unless NULL, `worst` gets the one that adds most, if there is any. */
double jscc_weak_sets_risk(const jscc_weak_sets *found, double p, double variance,
                           const jscc_weak_set **worst);

#endif
