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

typedef struct {
    const gsl_integration_glfixed_table *rule;
    double snr; /* Es/N0 per symbol, as a ratio */
    int power;  /* of the information that is averaged: 1 gives the capacity */
} link_budget;

/* Returns the information in an LLR that lies `deviation` from its mean, times that deviation's
 * density. */
static double information_density(double deviation, void *budget)
{
    const double mean = 4 * ((const link_budget *)budget)->snr;
    const double llr = mean + sqrt(2 * mean) * deviation;
    const double information = 1 - log1p(exp(-llr)) / M_LN2;
    return pow(information, ((const link_budget *)budget)->power) *
           exp(-deviation * deviation / 2) / sqrt(2 * M_PI);
}

static double awgn_moment(link_budget budget)
{
    const gsl_function density = {information_density, &budget};
    return gsl_integration_glfixed(&density, -LARGEST_DEVIATION, LARGEST_DEVIATION, budget.rule);
}

static double faded_density(double gain, void *budget)
{
    link_budget faded = *(const link_budget *)budget;
    faded.snr *= gain * gain;
    return awgn_moment(faded) * 2 * gain * exp(-gain * gain);
}

static double rayleigh_moment(link_budget budget)
{
    const gsl_function density = {faded_density, &budget};
    return gsl_integration_glfixed(&density, 0, LARGEST_GAIN, budget.rule);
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

static bool is_met(const demand *needed, link_budget budget)
{
    double moments[2] = {0};
    for (budget.power = 1; budget.power <= (needed->spare != 0 ? 2 : 1); budget.power++)
        moments[budget.power - 1] = needed->fades ? rayleigh_moment(budget) : awgn_moment(budget);
    const double dispersion = fmax(moments[1] - moments[0] * moments[0], 0);
    return moments[0] >= needed->mean + needed->spare * sqrt(dispersion + needed->variance);
}

static double least_snr_db(const demand *needed)
{
    gsl_integration_glfixed_table *rule = gsl_integration_glfixed_table_alloc(QUADRATURE_POINTS);
    double low = -2 * JSCC_MAX_SNR_DB;
    double high = JSCC_MAX_SNR_DB;
    for (int i = 0; i < BISECTIONS; i++) {
        const double middle = (low + high) / 2;
        if (is_met(needed, (link_budget){rule, needed->rate * pow(10, middle / 10), 1}))
            high = middle;
        else
            low = middle;
    }
    gsl_integration_glfixed_table_free(rule);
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
