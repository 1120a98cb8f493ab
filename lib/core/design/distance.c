/* A protograph's weight distribution: the highest of the enumerator's local maxima at each weight.
 */
#include "design/distance.h"

#include "base/error.h"
#include "base/random.h"
#include "design/enumerator.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The weights rise by even factors from far below any code's, and then by even steps of their
 * square root, which suits a plot of any range. */
#define LIGHTEST 1e-8
#define HEAVIEST 0.5
enum {
    LIGHT_POINTS = 8,
    HEAVY_POINTS = JSCC_WEIGHT_POINTS - LIGHT_POINTS,

    FIXED_STARTS = 2,

    /* Each maximum found spreads to the other weights, so one random start a weight is enough,
     * except at the lightest, where maxima are most numerous. */
    LIGHTEST_STARTS = 24,
    SCREENING_STARTS = 6,
    BISECTIONS = 16
};

/* How far a random start's columns lie below the heaviest, in log odds. */
#define START_SPREAD 8.0

/* An exponent counts as negative below this share of the weight. */
#define CLEARLY_NEGATIVE (-1e-3)

/* Columns of degree 2 that close a cycle have an exponent of exactly 0 by themselves, so it never
 * is negative. The ratio is then marginal: the weight up to which the exponent cannot be told from
 * 0 in a plot, if that weight shows in one. These two are a convention, and not theory. */
#define NEARLY_ZERO 0.05
#define LEAST_MARGINAL_RATIO 1e-3

typedef struct {
    jscc_enumerator *enumerator;
    const jscc_protograph *protograph;
    const char *counted;
    jscc_random random;
} multistart;

typedef struct {
    double weight;
    double exponent;
    jscc_weight_split split;
} peak;

static double weight_at(int index)
{
    const double first_heavy = HEAVIEST / (HEAVY_POINTS * HEAVY_POINTS);
    if (index < LIGHT_POINTS)
        return LIGHTEST * pow(first_heavy / LIGHTEST, (double)index / LIGHT_POINTS);
    return first_heavy * pow(index - LIGHT_POINTS + 1, 2);
}

/* Runs the local maximisation from the direction of `start`, and keeps its result if that is higher
 * than `best`. */
static void climb_from(const multistart *self, peak start, double enough, peak *best)
{
    for (size_t column = 0; column < self->protograph->columns; column++)
        start.split.log_odds[column] += log(best->weight / start.weight);
    start.weight = best->weight;
    start.exponent = jscc_enumerator_climb(self->enumerator, start.weight, enough, &start.split);
    if (start.exponent > best->exponent)
        *best = start;
}

/* Returns a starting point. The first spreads the ones evenly. In the second, the columns that do
 * not count toward the weight are half ones. The others are random. */
static peak make_start(multistart *self, double weight, int number)
{
    peak start = {.weight = weight};
    for (size_t column = 0; column < self->protograph->columns; column++) {
        if (number == 1 && !strchr(self->counted, self->protograph->roles[column]))
            continue;
        const double below =
            number < FIXED_STARTS ? 0 : START_SPREAD * jscc_random_unit(&self->random);
        start.split.log_odds[column] = log(weight / (1 - weight)) - below;
    }
    return start;
}

/* Maximises from one starting point after another, until the exponent is above `enough`. */
static peak maximise(multistart *self, double weight, int random_starts, double enough)
{
    peak best = {.weight = weight, .exponent = -INFINITY};
    for (int i = 0; i < FIXED_STARTS + random_starts && best.exponent <= enough; i++)
        climb_from(self, make_start(self, weight, i), enough, &best);
    return best;
}

static void find_peaks(multistart *self, peak *peaks)
{
    for (int i = 0; i < JSCC_WEIGHT_POINTS; i++) {
        peaks[i] = maximise(self, weight_at(i), i == 0 ? LIGHTEST_STARTS : 1, INFINITY);
        if (i > 0)
            climb_from(self, peaks[i - 1], INFINITY, &peaks[i]);
    }
    for (int i = JSCC_WEIGHT_POINTS - 1; i > 0; i--)
        climb_from(self, peaks[i], INFINITY, &peaks[i - 1]);
}

/* Returns the weight at which the exponent first reaches `slope` times the weight. */
static double find_crossing(const multistart *self, const peak *peaks, double slope)
{
    int first = 1;
    while (first < JSCC_WEIGHT_POINTS - 1 && peaks[first].exponent < slope * peaks[first].weight)
        first++;
    peak below = peaks[first - 1];
    peak above = peaks[first];
    for (int i = 0; i < BISECTIONS; i++) {
        peak middle = {.weight = sqrt(below.weight * above.weight), .exponent = -INFINITY};
        climb_from(self, below, INFINITY, &middle);
        climb_from(self, above, INFINITY, &middle);
        *(middle.exponent < slope * middle.weight ? &below : &above) = middle;
    }
    return below.weight;
}

static void find_ratio(const multistart *self, const peak *peaks, jscc_weight_distribution *found)
{
    const bool negative = peaks->exponent < CLEARLY_NEGATIVE * peaks->weight;
    const double ratio = find_crossing(self, peaks, negative ? 0 : NEARLY_ZERO);
    found->marginal = !negative && ratio >= LEAST_MARGINAL_RATIO;
    found->tmdr = negative || found->marginal ? ratio : NAN;
}

static multistart start_exploring(const jscc_protograph *protograph, const char *counted,
                                  jscc_error *error)
{
    counted = counted ? counted : "stb";
    return (multistart){jscc_enumerator_create(protograph, counted, error),
                        protograph,
                        counted,
                        {.key = jscc_random_key(0, JSCC_STREAM_DISTANCE)}};
}

bool jscc_distribute_weights(const jscc_protograph *protograph, const char *counted,
                             jscc_weight_distribution *distribution, jscc_error *error)
{
    multistart self = start_exploring(protograph, counted, error);
    peak *peaks = self.enumerator ? jscc_allocate(JSCC_WEIGHT_POINTS, sizeof *peaks, error) : NULL;
    const bool ok = peaks != NULL;
    if (ok) {
        find_peaks(&self, peaks);
        find_ratio(&self, peaks, distribution);
    }
    for (int i = 0; ok && i < JSCC_WEIGHT_POINTS; i++) {
        distribution->weights[i] = peaks[i].weight;
        distribution->exponents[i] = peaks[i].exponent;
    }
    free(peaks);
    free(self.enumerator);
    return ok;
}

static bool seems_below(multistart *self, double weight, double slope)
{
    return maximise(self, weight, SCREENING_STARTS, slope * weight).exponent < slope * weight;
}

bool jscc_distance_may_reach(const jscc_protograph *protograph, double ratio)
{
    multistart self = start_exploring(protograph, NULL, NULL);
    if (!self.enumerator)

        /* The check of the finalists later reports why the ratio cannot be computed. */
        return true;
    const bool may = seems_below(&self, LIGHTEST, CLEARLY_NEGATIVE)
                         ? seems_below(&self, fmax(ratio, LIGHTEST), 0)
                         : seems_below(&self, fmax(ratio, LEAST_MARGINAL_RATIO), NEARLY_ZERO);
    free(self.enumerator);
    return may;
}
