/* The J function of EXIT analysis, which is the mutual information between a bit and its LLR L:
 * J = 1 - E[log2(1 + e^-L)], where L is Gaussian with a mean of half its variance. */
#include "design/information.h"

#include <gsl/gsl_integration.h>
#include <math.h>

/* Stands in for the variance of a bit that is known. */
#define CERTAIN_VARIANCE 1e4

/* At the table's end, the equivocation is below 10^-14. */
#define DEVIATION_STEP (1.0 / 32)

/* GSL has this rule in a table, so it cannot fail. The span is in standard deviations. */
#define QUADRATURE_POINTS 128
#define QUADRATURE_SPAN 12.0

static double fitted_information(double variance)
{
    const double s = sqrt(variance);
    if (s <= 1.6363)
        return fmax(((-0.0421061 * s + 0.209252) * s - 0.00640081) * s, 0);
    if (s < 10)
        return 1 - exp(((0.00181491 * s - 0.142675) * s - 0.0822054) * s + 0.0549608);
    return 1;
}

static double fitted_variance(double information)
{
    if (information >= 1)
        return CERTAIN_VARIANCE;
    const double i = fmax(information, 0);
    const double deviation = i <= 0.3646 ? (1.09542 * i + 0.214217) * i + 2.33727 * sqrt(i)
                                         : -0.706692 * log(0.386013 * (1 - i)) + 1.75017 * i;
    return deviation * deviation;
}

typedef struct {
    double p;
    double prior;
    double deviation;
} biased_llr;

/* The prior agrees with the bit with probability 1 - p. */
static double equivocation_density(double offset, void *context)
{
    const biased_llr *own = context;
    const double llr = own->deviation * (own->deviation / 2 + offset);
    const double equivocation =
        (1 - own->p) * log1p(exp(-llr - own->prior)) + own->p * log1p(exp(-llr + own->prior));
    return equivocation / M_LN2 * exp(-offset * offset / 2) / sqrt(2 * M_PI);
}

static void table_init(jscc_information_table *table, double p)
{
    gsl_integration_glfixed_table *rule = gsl_integration_glfixed_table_alloc(QUADRATURE_POINTS);
    for (int i = 0; i < JSCC_INFORMATION_POINTS; i++) {
        biased_llr llr = {p, log((1 - p) / p), i * DEVIATION_STEP};
        const gsl_function density = {equivocation_density, &llr};
        table->log_equivocation[i] =
            log(gsl_integration_glfixed(&density, -QUADRATURE_SPAN, QUADRATURE_SPAN, rule));
    }
    gsl_integration_glfixed_table_free(rule);
}

/* Both directions interpolate in the variance, in which the logarithm is nearly straight. */
static double variance_at(int index)
{
    return index * index * DEVIATION_STEP * DEVIATION_STEP;
}

static double table_information(const jscc_information_table *table, double variance)
{
    if (variance >= variance_at(JSCC_INFORMATION_POINTS - 1))
        return 1;
    const int i = (int)fmin(sqrt(variance) / DEVIATION_STEP, JSCC_INFORMATION_POINTS - 2);
    const double share = (variance - variance_at(i)) / (variance_at(i + 1) - variance_at(i));
    return -expm1(table->log_equivocation[i] +
                  share * (table->log_equivocation[i + 1] - table->log_equivocation[i]));
}

static double table_variance(const jscc_information_table *table, double information)
{
    const double wanted = information < 1 ? log1p(-information) : -INFINITY;
    int low = 0;
    int high = JSCC_INFORMATION_POINTS - 1;
    if (wanted <= table->log_equivocation[high])
        return CERTAIN_VARIANCE;
    while (high - low > 1) {
        const int middle = (low + high) / 2;
        if (table->log_equivocation[middle] > wanted)
            low = middle;
        else
            high = middle;
    }
    const double share = (wanted - table->log_equivocation[low]) /
                         (table->log_equivocation[high] - table->log_equivocation[low]);
    return fmax(variance_at(low) + share * (variance_at(high) - variance_at(low)), 0);
}

void jscc_gaussian_init(jscc_gaussian *model, bool exact)
{
    model->exact = exact;
    model->p = NAN;
    if (exact)
        table_init(&model->uniform, 0.5);
}

void jscc_gaussian_set_p(jscc_gaussian *model, double p)
{
    if (p != model->p)
        table_init(&model->source, p);
    model->p = p;
}

double jscc_gaussian_information(const jscc_gaussian *model, bool is_source, double variance)
{
    /* A sum less one of its terms can round to below zero. */
    if (variance < 0)
        variance = 0;
    if (is_source)
        return table_information(&model->source, variance);
    return model->exact ? table_information(&model->uniform, variance)
                        : fitted_information(variance);
}

double jscc_gaussian_variance(const jscc_gaussian *model, double information)
{
    return model->exact ? table_variance(&model->uniform, information)
                        : fitted_variance(information);
}
