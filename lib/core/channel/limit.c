/* The Shannon limit, where the capacity of BPSK equals the source's entropy, and its counterpart
 * at a finite length. That is the normal approximation: C = R H + sqrt((V + R V_s) / n) Q^-1(FER),
 * with the rate R = k / n, the channel's dispersion V and the source's varentropy V_s. */
#include <jscc/channel.h>

#include "base/error.h"
#include "base/numbers.h"
#include "channel/model.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_integration.h>
#include <math.h>

/* GSL has this rule in a table, so it neither allocates nor can fail, which would abort. */
enum {
    QUADRATURE_POINTS = 128,
    BISECTIONS = 40
};

/* Both densities are below 10^-15 beyond these. */
#define LARGEST_DEVIATION 9.0
#define LARGEST_GAIN 6.0

/* The nodes of Gauss-Legendre rules, with weights that include each variable's density. */
typedef struct {
    double deviations[QUADRATURE_POINTS]; /* of an LLR from its mean */
    double deviation_weights[QUADRATURE_POINTS];
    size_t gain_count; /* 1 without fading */
    double gains[QUADRATURE_POINTS];
    double gain_weights[QUADRATURE_POINTS];
} quadrature;

static quadrature make_quadrature(bool fades)
{
    quadrature self = {
        .gain_count = fades ? QUADRATURE_POINTS : 1, .gains = {1}, .gain_weights = {1}};
    gsl_integration_glfixed_table *rule = gsl_integration_glfixed_table_alloc(QUADRATURE_POINTS);
    for (size_t i = 0; i < QUADRATURE_POINTS; i++) {
        double node;
        double weight;
        gsl_integration_glfixed_point(-LARGEST_DEVIATION, LARGEST_DEVIATION, i, &node, &weight,
                                      rule);
        self.deviations[i] = node;
        self.deviation_weights[i] = weight * exp(-node * node / 2) / sqrt(2 * M_PI);
        if (!fades)
            continue;
        gsl_integration_glfixed_point(0, LARGEST_GAIN, i, &node, &weight, rule);
        self.gains[i] = node;
        self.gain_weights[i] = weight * 2 * node * exp(-node * node);
    }
    gsl_integration_glfixed_table_free(rule);
    return self;
}

/* The mean and the variance of the information density 1 - log2(1 + e^-L), for an LLR L. */
typedef struct {
    double capacity;
    double dispersion;
} information;

/* `snr` is Es/N0 per symbol, as a ratio. */
static information information_at(const quadrature *rule, double snr)
{
    double sum = 0;
    double squares = 0;
    for (size_t gain = 0; gain < rule->gain_count; gain++) {
        const double mean = 4 * snr * rule->gains[gain] * rule->gains[gain];
        const double deviation = sqrt(2 * mean);
        for (size_t i = 0; i < QUADRATURE_POINTS; i++) {
            const double bits = 1 - log1p(exp(-mean - deviation * rule->deviations[i])) / M_LN2;
            const double weight = rule->gain_weights[gain] * rule->deviation_weights[i];
            sum += weight * bits;
            squares += weight * bits * bits;
        }
    }
    return (information){sum, fmax(squares - sum * sum, 0)};
}

double jscc_entropy(double p)
{
    return p <= 0 || p >= 1 ? 0 : -p * log2(p) - (1 - p) * log2(1 - p);
}

/* What a channel symbol must carry, in bits, and how many standard deviations must be to spare. */
typedef struct {
    bool fades;
    double rate;
    double mean;
    double variance;
    double spare; /* divided by the square root of n */
} demand;

static double least_snr_db(const demand *needed)
{
    const quadrature rule = make_quadrature(needed->fades);
    double low = -2 * JSCC_MAX_SNR_DB;
    double high = JSCC_MAX_SNR_DB;
    for (int i = 0; i < BISECTIONS; i++) {
        const double middle = (low + high) / 2;
        const information own = information_at(&rule, needed->rate * pow(10, middle / 10));
        if (own.capacity >= needed->mean + needed->spare * sqrt(own.dispersion + needed->variance))
            high = middle;
        else
            low = middle;
    }
    return high;
}

static bool read_demand(const char *model, double p, double rate, demand *needed, jscc_error *error)
{
    double unused;
    *needed = (demand){.rate = rate, .mean = rate * jscc_entropy(p)};
    if (!jscc_channel_model_fades(model, &needed->fades, error) || !jscc_check_p(p, error) ||
        !jscc_noise_variance(0, rate, &unused, error))
        return false;
    return needed->mean < 1 ||
           jscc_reject(error, "at p = %g, no SNR lets BPSK carry a rate of %g; the limit is %g", p,
                       rate, 1 / jscc_entropy(p));
}

bool jscc_shannon_limit(const char *model, double p, double rate, double *snr_db, jscc_error *error)
{
    demand needed;
    if (!read_demand(model, p, rate, &needed, error))
        return false;
    *snr_db = least_snr_db(&needed);
    return true;
}

bool jscc_finite_length_limit(const char *model, double p, size_t k, size_t n, double fer,
                              double *snr_db, jscc_error *error)
{
    demand needed;
    if (k == 0 || n == 0 || !(fer > 0 && fer <= 0.5))
        return jscc_reject(error, "k and n must be above 0, and the FER between 0 and 0.5");
    if (!read_demand(model, p, (double)k / (double)n, &needed, error))
        return false;
    needed.variance = needed.rate * p * (1 - p) * pow(log2((1 - p) / p), 2);
    needed.spare = gsl_cdf_ugaussian_Qinv(fer) / sqrt((double)n);
    if (needed.mean + needed.spare * sqrt(needed.variance) >= 1)
        return jscc_reject(error, "at p = %g, no SNR gives %zu bits in %zu an FER of %g", p, k, n,
                           fer);
    *snr_db = least_snr_db(&needed);
    return true;
}

bool jscc_check_rate(double p, double rate, jscc_error *error)
{
    const double limit = 1 / jscc_entropy(p);
    if (!(rate > 0))
        return jscc_reject(error, "the rate must be above 0, not %g", rate);
    return rate < limit ||
           jscc_reject(error,
                       "the rate %g is more than the source's entropy allows: at p = %g the "
                       "limit is %.4g source bits for each channel bit",
                       rate, p, limit);
}
