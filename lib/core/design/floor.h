/* What a code's low-weight codewords and trapping sets, its weak sets, add to its frame error rate.
 */
#ifndef JSCC_DESIGN_FLOOR_H
#define JSCC_DESIGN_FLOOR_H

#include "ldpc/weak_sets.h"

/* Returns the costs of bits for the search for weak sets. `variance` is that of the noise, here and
 * below. */
jscc_weak_costs jscc_weak_costs_at(double p, double variance, size_t budget);

/* Returns the error probability of a set and all its cyclic shifts. */
double jscc_weak_set_fer(const jscc_weak_set *set, double p, double variance);

/* Returns the sum of that over the sets that were found. Unless it is NULL, `worst` gets the set
 * that adds most, if there is any. */
double jscc_weak_sets_fer(const jscc_weak_sets *found, double p, double variance,
                          const jscc_weak_set **worst);

#endif
