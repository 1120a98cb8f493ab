/* The asymptotic weight enumerator of a protograph (Divsalar; Abu-Surra, Divsalar and Ryan).
 *
 * With a share d_j of ones in column j, the logarithm of the mean number of codewords, for each
 * copy of the protograph, is
 *
 *     sum over rows of a(d)  -  sum over columns of (degree_j - 1) H(d_j),
 *
 * where a is the largest entropy of an even pattern on the row's edges with those shares. The
 * enumerator is the maximum over all d of a given weight.
 *
 * That is not concave: it is a concave part, less degree_j H(d_j) for each column. Replace each
 * H there by its tangent at a guess, and what remains has one maximum, which bounds the enumerator
 * from below and is a better guess (Yuille's concave-convex procedure).
 */
#ifndef JSCC_DESIGN_ENUMERATOR_H
#define JSCC_DESIGN_ENUMERATOR_H

#include "ldpc/protograph.h"

enum {
    /* The work grows with the cube of this. */
    JSCC_ENUMERATOR_MAX_BUNDLES = 256
};

typedef struct jscc_enumerator jscc_enumerator;

/* Where the ones of a codeword lie: ln(d / (1 - d)) for each column. */
typedef struct {
    double log_odds[JSCC_ENUMERATOR_MAX_BUNDLES];
} jscc_weight_split;

/* The protograph must outlive it. free() releases it. */
jscc_enumerator *jscc_enumerator_create(const jscc_protograph *protograph, const char *counted,
                                        jscc_error *error);

/* Climbs from `split` to a local maximum, and leaves that there. The weight and the result are per
 * counted bit. It stops early once the result is above `enough`. */
double jscc_enumerator_climb(jscc_enumerator *self, double weight, double enough,
                             jscc_weight_split *split);

#endif
