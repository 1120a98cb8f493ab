/* Estimates the error floor, as a union bound over a code's light codewords and trapping sets. */
#include "design/floor.h"

#include "base/error.h"
#include "base/numbers.h"
#include "ldpc/code.h"
#include "ldpc/family.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_randist.h>
#include <jscc/channel.h>
#include <jscc/floor.h>
#include <math.h>
#include <stdlib.h>

/* Sets that are less likely than this, in nats, make no floor that anyone could measure. */
#define HARMLESS_NATS 32

/* An unsatisfied check usually frees a trapped decoder. Each one multiplies the set's error
 * probability by this factor. */
#define OPEN_CHECK_FACTOR 0.002

/* The search for a report may try this many bits, which takes about two seconds. */
#define REPORT_BUDGET 100000000

/* A bit costs -ln of its Bhattacharyya parameter. */
jscc_weak_costs jscc_weak_costs_at(double p, double variance, size_t budget)
{
    const double source = -log(2 * sqrt(p * (1 - p)));
    const double sent = fmin(1 / (2 * variance), HARMLESS_NATS);
    return (jscc_weak_costs){(int)lround(JSCC_COST_OF_A_NAT * source),
                             (int)fmax(1, round(JSCC_COST_OF_A_NAT * sent)),
                             JSCC_COST_OF_A_NAT * HARMLESS_NATS, budget};
}

/* Returns the chance that the priors and the channel together favour flipping the set, times its
 * cyclic shifts, and times OPEN_CHECK_FACTOR for each unsatisfied check. */
double jscc_weak_set_fer(const jscc_weak_set *set, double p, double variance)
{
    const unsigned sources = (unsigned)set->source_bits;
    const double channel = 2 * (double)set->sent_bits / variance;
    double chance = 0;
    for (unsigned ones = 0; ones <= sources; ones++) {
        const double mean = channel + (sources - 2.0 * ones) * log((1 - p) / p);
        const double wrong = channel > 0 ? gsl_cdf_gaussian_Q(mean, sqrt(2 * channel))
                                         : (mean < 0) + 0.5 * (mean == 0);
        chance += gsl_ran_binomial_pdf(ones, p, sources) * wrong;
    }
    return chance * (double)set->rotations * pow(OPEN_CHECK_FACTOR, (double)set->open_checks);
}

/* Returns the codewords, then the trapping sets, and NULL past the last. */
static const jscc_weak_set *set_at(const jscc_weak_sets *found, size_t index)
{
    if (index < found->words.count)
        return &found->words.sets[index];
    index -= found->words.count;
    return index < found->traps.count ? &found->traps.sets[index] : NULL;
}

double jscc_weak_sets_fer(const jscc_weak_sets *found, double p, double variance,
                          const jscc_weak_set **worst)
{
    double sum = 0;
    double most = 0;
    for (size_t i = 0; set_at(found, i); i++) {
        const double fer = jscc_weak_set_fer(set_at(found, i), p, variance);
        sum += fer;
        if (worst && fer > most)
            *worst = set_at(found, i);
        most = fmax(most, fer);
    }
    return sum;
}

static void add_weakness(jscc_floor *floor, const jscc_weak_set *set, double fer)
{
    jscc_weakness *own = floor->weaknesses;
    while (own < floor->weaknesses + floor->count &&
           (own->source_bits != set->source_bits || own->sent_bits != set->sent_bits ||
            own->open_checks != set->open_checks))
        own++;
    if (own == floor->weaknesses + floor->count)
        floor->weaknesses[floor->count++] =
            (jscc_weakness){set->source_bits, set->sent_bits, set->open_checks, 0, 0};
    own->count += set->rotations;
    own->fer += fer;
    floor->fer += fer;
}

static int by_falling_fer(const void *a, const void *b)
{
    const double difference = ((const jscc_weakness *)b)->fer - ((const jscc_weakness *)a)->fer;
    return (difference > 0) - (difference < 0);
}

_Static_assert(JSCC_MAX_WEAKNESSES == 2 * JSCC_MAX_WEAK_SETS, "every set may be of its own kind");

bool jscc_estimate_floor(const jscc_code *code, double p, double snr_db, jscc_floor *floor,
                         jscc_error *error)
{
    double variance;
    if (code->family != &jscc_ldpc_family)
        return jscc_reject(error, "%s is not an LDPC code, so it has no weak sets to search for",
                           code->name);
    if (!jscc_check_p(p, error) ||
        !jscc_noise_variance(snr_db, jscc_code_rate(code), &variance, error))
        return false;
    const jscc_weak_costs costs = jscc_weak_costs_at(p, variance, REPORT_BUDGET);
    jscc_weak_sets *found = jscc_allocate(1, sizeof *found, error);
    const bool ok =
        found && jscc_find_weak_sets(&jscc_ldpc(code)->matrix, jscc_ldpc(code)->block_roles, &costs,
                                     found, error);
    *floor = (jscc_floor){0};
    for (size_t i = 0; ok && set_at(found, i); i++)
        add_weakness(floor, set_at(found, i), jscc_weak_set_fer(set_at(found, i), p, variance));
    floor->fer = fmin(floor->fer, 1);
    floor->fer_high = fmin(JSCC_FLOOR_UNCERTAINTY * floor->fer, 1);
    qsort(floor->weaknesses, floor->count, sizeof *floor->weaknesses, by_falling_fer);
    free(found);
    return ok;
}
