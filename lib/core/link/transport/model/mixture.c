/* Predicts a byte as a mixture of simple distributions.
 *
 * The mixture's weights are fitted by expectation maximisation, to how well each component would
 * have predicted the history's own packets across the same gap.
 */
#include "link/transport/model/mixture.h"

#include "base/bits.h"

#include <math.h>
#include <string.h>

/* In the weights and in the histograms, each packet counts this much less than the next. */
#define WEIGHT_FORGETTING 0.975F
#define HISTOGRAM_FORGETTING 0.975F

/* The weights that a byte starts with count as this many packets. Fewer would trust a short history
 * more. After a long gap anything may have changed, and they count for more. */
#define PRIOR_PACKETS 0.7F
#define PRIOR_PACKETS_AFTER_LONG_GAP 3.0F

/* This share of each Laplace distribution's weight moves on to the next wider one. */
#define WIDENING 0.03F
#define WIDENING_BEYOND_HISTORY 0.5F

enum {
    /* The Laplace distributions lie around the latest value, and around each forecast. */
    CENTRES = 1 + JSCC_FORECASTS,
    VALUE_HISTOGRAM = CENTRES * JSCC_SPREADS,
    STEP_HISTOGRAM,
    FREQUENCIES,
    UNIFORM,
    COMPONENTS,
    PADDED_COMPONENTS = (COMPONENTS + 7) / 8 * 8,

    FITTED_PACKETS = 80,
    FITTING_ROUNDS = 8,

    /* After a break, the slopes are old. The fit then uses slopes from this many packets before. */
    STALE_PACKETS = 32
};

static const double spreads[JSCC_SPREADS] = {0.02, 0.2, 0.8, 3, 10, 32};

/* The rows are the centres. */
// clang-format off
static const float first_weights[PADDED_COMPONENTS] = {
    0.50F, 0.02F, 0.04F, 0.04F, 0.03F, 0.03F,
    0.03F, 0.01F, 0.01F, 0.01F, 0.01F, 0.01F,
    0.01F, 0.005F, 0.005F, 0.005F, 0.005F, 0.005F,
    [VALUE_HISTOGRAM] = 0.04F, [STEP_HISTOGRAM] = 0.02F, [FREQUENCIES] = 0.07F, [UNIFORM] = 0.095F};
// clang-format on

static double laplace_distribution(double value, double spread)
{
    return value < 0 ? exp(value / spread) / 2 : 1 - exp(-value / spread) / 2;
}

void jscc_laplace_table_fill(jscc_laplace_table *table)
{
    for (size_t i = 0; i < JSCC_SPREADS; i++) {
        for (size_t step = 0; step < JSCC_CENTRE_STEPS; step++) {
            float *own = table->probabilities[i][step];
            const double centre = ((double)step + 0.5) / JSCC_CENTRE_STEPS;
            double below = laplace_distribution(-128 - centre, spreads[i]);
            const double total = laplace_distribution(128 - centre, spreads[i]) - below;
            for (int value = -128; value < 128; value++) {
                const double next = laplace_distribution(value + 1 - centre, spreads[i]);
                /* The floor keeps products of these from becoming denormal, which is slow. */
                own[value & 255] = own[256 + (value & 255)] =
                    (float)fmax((next - below) / total, 1e-12);
                below = next;
            }
        }
    }
}

/* Returns the probabilities of the values from 0 up. */
static const float *laplace_around(const jscc_laplace_table *table, size_t spread, double centre)
{
    const double rounding = 0x1.8p52;
    const double steps = fmax(fmin(centre * JSCC_CENTRE_STEPS - 0.499, 1e15), -1e15);
    const uint64_t step = (uint64_t)(int64_t)(steps + rounding - rounding);
    return table->probabilities[spread][step % JSCC_CENTRE_STEPS] + 256 -
           step / JSCC_CENTRE_STEPS % 256;
}

/* A count of values in which later ones weigh more. */
typedef struct {
    float counts[256];
    float total;
    float increment;
} histogram;

static void count_value(histogram *self, uint8_t value)
{
    self->increment = self->total > 0 ? self->increment / HISTOGRAM_FORGETTING : 1;
    self->counts[value] += self->increment;
    self->total += self->increment;
}

static float share_of(const histogram *self, uint8_t value)
{
    return self->total > 0 ? self->counts[value] / self->total : value == 0 ? 1.0F : 0.0F;
}

/* The earlier packets that play the part of the next one, each with the packet that it is predicted
 * from. All bytes share this. */
typedef struct {
    const jscc_history *history;
    const jscc_laplace_table *table;
    const float *frequencies;
    unsigned gap;
    bool slopes_are_stale;
    float prior_packets;
    float widening;
    size_t count;
    struct {
        size_t target;
        size_t reference;
        unsigned gap;
    } pairs[JSCC_HISTORY_PACKETS];
    float packets; /* the sum of the pairs' weights */
} rehearsal;

/* A long gap is rehearsed by predicting each packet from one a third as far into the history. */
static void plan_pairs(rehearsal *self)
{
    const jscc_history *history = self->history;
    const unsigned wanted = (unsigned)jscc_min(self->gap, jscc_max(history->count / 2, 1));
    self->widening = wanted < self->gap || self->gap == 0 ? WIDENING_BEYOND_HISTORY : WIDENING;
    self->prior_packets = self->gap == 0 ? PRIOR_PACKETS_AFTER_LONG_GAP : PRIOR_PACKETS;
    for (size_t target = 1; target < history->count; target++) {
        size_t reference = self->gap == 0 ? target / 3 : target;
        unsigned gap = 0;
        for (; gap < wanted && reference > 0 && history->gaps[reference] > 0; reference--)
            gap += history->gaps[reference];
        /* A pair across a longer gap would make a byte look less predictable than it is. */
        if (gap < wanted || gap > 2 * wanted)
            continue;
        self->pairs[self->count].target = target;
        self->pairs[self->count].reference = reference;
        self->pairs[self->count++].gap = gap;
        self->packets = self->packets * (self->count > FITTED_PACKETS ? 1 : WEIGHT_FORGETTING) + 1;
    }
}

typedef struct {
    uint8_t values[JSCC_HISTORY_PACKETS];
    jscc_trend trends[JSCC_FORECASTS][JSCC_HISTORY_PACKETS];
    histogram of_values;
    histogram of_steps;
    size_t counted; /* the packets in `of_values` */
} byte_record;

static void find_centres(const byte_record *record, size_t reference, size_t slopes_from,
                         unsigned gap, double centres[CENTRES])
{
    centres[0] = record->values[reference] + 0.5;
    for (size_t i = 0; i < JSCC_FORECASTS; i++) {
        jscc_trend trend = record->trends[i][slopes_from];
        trend.value = record->trends[i][reference].value;
        centres[1 + i] = jscc_extrapolate(trend, gap);
    }
}

static void count_values_to(byte_record *record, size_t last)
{
    for (; record->counted <= last; record->counted++)
        count_value(&record->of_values, record->values[record->counted]);
}

/* Writes the probability that each component gave to the true value, for each of the latest pairs.
 * Returns their number. */
static size_t rehearse(const rehearsal *self, byte_record *record,
                       float likelihoods[FITTED_PACKETS][PADDED_COMPONENTS])
{
    size_t fitted = 0;
    for (size_t i = 0; i < self->count; i++) {
        const size_t reference = self->pairs[i].reference;
        const uint8_t value = record->values[self->pairs[i].target];
        const uint8_t step = (uint8_t)(value - record->values[reference]);
        count_values_to(record, reference);
        if (i + FITTED_PACKETS >= self->count) {
            float *own = memset(likelihoods[fitted++], 0, sizeof *likelihoods);
            const size_t age = self->slopes_are_stale ? jscc_min(reference / 2, STALE_PACKETS) : 0;
            double centres[CENTRES];
            find_centres(record, reference, reference - age, self->pairs[i].gap, centres);
            for (size_t centre = 0; centre < CENTRES; centre++) {
                const float *narrowest = laplace_around(self->table, 0, centres[centre]) + value;
                for (size_t spread = 0; spread < JSCC_SPREADS; spread++)
                    own[centre * JSCC_SPREADS + spread] =
                        narrowest[spread * JSCC_CENTRE_STEPS * 2 * 256];
            }
            own[VALUE_HISTOGRAM] = share_of(&record->of_values, value);
            own[STEP_HISTOGRAM] = share_of(&record->of_steps, step);
            own[FREQUENCIES] = self->frequencies[value];
            own[UNIFORM] = 1.0F / 256;
        }
        count_value(&record->of_steps, step);
    }
    return fitted;
}

static void fit_weights(float likelihoods[][PADDED_COMPONENTS], size_t count, float prior_packets,
                        float weights[PADDED_COMPONENTS])
{
    for (size_t i = 0; i < PADDED_COMPONENTS; i++)
        weights[i] = first_weights[i] + (i < COMPONENTS ? 0.03F : 0);
    for (int round = 0; round < FITTING_ROUNDS; round++) {
        float credits[PADDED_COMPONENTS] = {0};
        float importance = 1;
        for (size_t packet = count; packet-- > 0; importance *= WEIGHT_FORGETTING) {
            float total = 0;
#pragma omp simd reduction(+ : total)
            for (size_t i = 0; i < PADDED_COMPONENTS; i++)
                total += weights[i] * likelihoods[packet][i];
            const float share = importance / total;
#pragma omp simd
            for (size_t i = 0; i < PADDED_COMPONENTS; i++)
                credits[i] += share * likelihoods[packet][i];
        }
        for (size_t i = 0; i < PADDED_COMPONENTS; i++)
            weights[i] = weights[i] * credits[i] + prior_packets * first_weights[i];
    }
}

static void widen(float *weights, float share)
{
    for (size_t i = VALUE_HISTOGRAM; i-- > 1;) {
        const float moved = share * weights[i];
        weights[i] -= moved;
        weights[(i + 1) % JSCC_SPREADS == 0 ? UNIFORM : i + 1] += moved;
    }
}

static void add_weighted(const float *restrict values, float weight, float *restrict sums)
{
    for (size_t i = 0; i < 256; i++)
        sums[i] += weight * values[i];
}

static void mix(const rehearsal *self, const byte_record *record, const double centres[CENTRES],
                const float *weights, float *probabilities)
{
    const uint8_t latest = (uint8_t)centres[0];
    for (size_t value = 0; value < 256; value++)
        probabilities[value] =
            weights[UNIFORM] / 256 +
            weights[STEP_HISTOGRAM] * share_of(&record->of_steps, (uint8_t)(value - latest));
    add_weighted(self->frequencies, weights[FREQUENCIES], probabilities);
    add_weighted(record->of_values.counts, weights[VALUE_HISTOGRAM] / record->of_values.total,
                 probabilities);
    float total = 0;
    for (size_t i = 0; i < COMPONENTS; i++) {
        if (i < VALUE_HISTOGRAM)
            add_weighted(laplace_around(self->table, i % JSCC_SPREADS, centres[i / JSCC_SPREADS]),
                         weights[i], probabilities);
        total += weights[i];
    }
    for (size_t value = 0; value < 256; value++)
        probabilities[value] *= 1 / total;
}

/* A byte that has never changed needs no fit: each packet credits the narrowest distribution. */
static void predict_constant(const rehearsal *self, uint8_t value, float *probabilities)
{
    byte_record record;
    record.of_values = record.of_steps = (histogram){0};
    count_value(&record.of_values, value);
    float weights[PADDED_COMPONENTS];
    for (size_t i = 0; i < PADDED_COMPONENTS; i++)
        weights[i] = self->prior_packets * first_weights[i];
    weights[0] += self->packets;
    const double centres[CENTRES] = {value + 0.5, value + 0.5, value + 0.5};
    mix(self, &record, centres, weights, probabilities);
}

static void predict_varying(const rehearsal *self, size_t byte, float *probabilities)
{
    const jscc_history *history = self->history;
    const size_t latest = history->count - 1;
    byte_record record;
    record.of_values = record.of_steps = (histogram){0};
    record.counted = 0;
    for (size_t index = 0; index < history->count; index++)
        record.values[index] = jscc_history_packet(history, index)[byte];
    for (size_t i = 0; i < JSCC_FORECASTS; i++)
        jscc_history_track(history, byte, history->bytes[byte].forecasters[i], record.trends[i]);

    float likelihoods[FITTED_PACKETS][PADDED_COMPONENTS];
    float weights[PADDED_COMPONENTS];
    fit_weights(likelihoods, rehearse(self, &record, likelihoods), self->prior_packets, weights);
    widen(weights, self->widening);
    double centres[CENTRES];
    find_centres(&record, latest, latest, self->gap, centres);
    count_values_to(&record, latest);
    mix(self, &record, centres, weights, probabilities);
}

void jscc_predict_bytes(const jscc_history *history, unsigned gap, const jscc_laplace_table *table,
                        const float frequencies[256], float (*probabilities)[256])
{
    rehearsal plan = {.history = history,
                      .table = table,
                      .frequencies = frequencies,
                      .gap = gap,
                      .slopes_are_stale = history->gaps[history->count - 1] == 0};
    plan_pairs(&plan);
    for (size_t byte = 0; byte < history->length; byte++) {
        if (history->bytes[byte].varies)
            predict_varying(&plan, byte, probabilities[byte]);
        else
            predict_constant(&plan, history->packets[byte], probabilities[byte]);
    }
}
