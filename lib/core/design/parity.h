/* Independent bits on a check's edges, given that their sum is even. */
#ifndef JSCC_DESIGN_PARITY_H
#define JSCC_DESIGN_PARITY_H

#include "ldpc/protograph.h"

#include <gsl/gsl_matrix.h>
#include <math.h>

/* Returns ln(1 + e^x). */
static inline double jscc_softplus(double x)
{
    return fmax(x, 0) + log1p(exp(-fabs(x)));
}

/* Returns the probability that has these log odds. */
static inline double jscc_logistic(double log_odds)
{
    return 1 / (1 + exp(-log_odds));
}

/* A check, and the log odds of a one on the edges of each of its bundles. */
typedef struct {
    const jscc_bundle *bundles;
    const double *log_odds;
    size_t count;
} jscc_parity_check;

/* Returns the logarithm of a sum over all words of even weight. Each term is the product of the
 * odds of that word's ones. */
double jscc_parity_log_sum(jscc_parity_check check);

/* Adds that function's gradient, and its Hessian's lower triangle: the means and covariances of the
 * number of ones in each bundle. */
void jscc_parity_add_moments(jscc_parity_check check, double *means, gsl_matrix *covariances);

#endif
