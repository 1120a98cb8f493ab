/* Independent bits on a check's edges, given that their sum is even. The usual product of 1 - 2q
 * would lose the smallest probabilities, so everything here is a sum of positive terms. */
#include "design/parity.h"

/* The probabilities that a sum of bits is even, and odd. */
typedef struct {
    double even;
    double odd;
} parity;

#define NO_BUNDLE SIZE_MAX

static void list_bits(jscc_parity_check check, parity *bits)
{
    for (size_t i = 0; i < check.count; i++)
        bits[i] = (parity){jscc_logistic(-check.log_odds[i]), jscc_logistic(check.log_odds[i])};
}

/* Returns the parity of all edges, leaving out one edge each of the bundles `first` and `second`.
 */
static parity sum_without(jscc_parity_check check, const parity *bits, size_t first, size_t second)
{
    parity sum = {1, 0};
    for (size_t i = 0; i < check.count; i++)
        for (int edge = (i == first) + (i == second); edge < check.bundles[i].count; edge++)
            sum = (parity){sum.even * bits[i].even + sum.odd * bits[i].odd,
                           sum.even * bits[i].odd + sum.odd * bits[i].even};
    return sum;
}

double jscc_parity_log_sum(jscc_parity_check check)
{
    parity bits[JSCC_MAX_DEGREE];
    list_bits(check, bits);
    const parity all = sum_without(check, bits, NO_BUNDLE, NO_BUNDLE);
    double sum = all.odd < all.even ? log1p(-all.odd) : log(all.even);
    for (size_t i = 0; i < check.count; i++)
        sum += check.bundles[i].count * jscc_softplus(check.log_odds[i]);
    return sum;
}

void jscc_parity_add_moments(jscc_parity_check check, double *means, gsl_matrix *covariances)
{
    parity bits[JSCC_MAX_DEGREE];
    double ones[JSCC_MAX_DEGREE];
    list_bits(check, bits);
    const double even = sum_without(check, bits, NO_BUNDLE, NO_BUNDLE).even;
    for (size_t i = 0; i < check.count; i++) {
        const double edges = check.bundles[i].count;
        ones[i] = edges * bits[i].odd * sum_without(check, bits, i, NO_BUNDLE).odd / even;
        means[i] += ones[i];
        for (size_t j = 0; j <= i; j++) {
            const double pairs = edges * (check.bundles[j].count - (i == j));
            const double both = bits[i].odd * bits[j].odd * sum_without(check, bits, i, j).even;
            const double square = pairs * both / even + (i == j ? ones[i] : 0);
            *gsl_matrix_ptr(covariances, i, j) += square - ones[i] * ones[j];
        }
    }
}
