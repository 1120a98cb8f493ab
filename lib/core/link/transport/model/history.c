/* Finds each byte's trend, with fading-memory polynomial filters,
 * which are also known as g-h-k filters.
 *
 * No layout is known. So each byte is tried as a digit of several numbers, in both byte orders, and
 * with each of several filters. The pair that forecast it best lately is kept.
 */
#include "link/transport/model/history.h"

#include "base/bits.h"
#include "base/error.h"
#include "base/fast_math.h"

/* In choosing a forecaster, each packet counts this much less than the next. */
#define FORGETTING 0.96F

/* An error below this many steps of a byte costs hardly anything. */
#define HARMLESS_ERROR 0.3F

enum {
    /* Forecasters are chosen on this many of the latest packets. */
    TRIED_PACKETS = 48
};

/* The number has `upper` more significant bytes, and `lower` less significant ones. `direction`
 * leads to those. The simplest come first, and win a tie. */
static const struct {
    int direction;
    int upper;
    int lower;
} windows[] = {{1, 0, 0},  {1, 1, 0},  {1, 2, 0},  {1, 0, 2},  {1, 1, 2}, {1, 2, 2},
               {-1, 1, 0}, {-1, 2, 0}, {-1, 0, 2}, {-1, 1, 2}, {-1, 2, 2}};

/* The shares of a forecast's error that correct the value, the slope and half the curvature. */
typedef struct {
    double g;
    double h;
    double k;
} filter_gains;

static const filter_gains filters[] = {
    {1, 0, 0},               /* a random walk */
    {0.2, 0, 0},             /* noise around a constant */
    {1, 1, 0},               /* a counter */
    {1, 0.12, 0},            /* a counter whose steps vary */
    {0.36, 0.04, 0},         /* noise around a straight line */
    {1, 1.5, 0.5},           /* an exact parabola */
    {0.875, 0.5625, 0.0625}, /* a smooth curve, and one with more noise */
    {0.578, 0.164, 0.0078}};

enum {
    WINDOWS = JSCC_COUNT(windows),
    FILTERS = JSCC_COUNT(filters)
};

/* Until a filter's memory is full, it has the larger gains of a least-squares fit to all so far.
 * `updates` counts the packets after the first. */
static filter_gains gains_after(filter_gains own, size_t updates)
{
    const double n = (double)updates;
    const double square = (n + 1) * (n + 2);
    const double cube = square * (n + 3);
    filter_gains fit = {1 / (n + 1), 0, 0};
    if (own.k > 0 && updates > 1)
        fit =
            (filter_gains){3 * (3 * n * n + 3 * n + 2) / cube, 18 * (2 * n + 1) / cube, 30 / cube};
    else if (own.h > 0)
        fit = (filter_gains){2 * (2 * n + 1) / square, 6 / square, 0};
    if (own.k > 0 && updates == 1)
        return fit;
    return (filter_gains){fmax(own.g, fit.g), fmax(own.h, fit.h), fmax(own.k, fit.k)};
}

/* The history of one byte within one window. */
typedef struct {
    double values[JSCC_HISTORY_PACKETS];
    double modulus;
} series;

static void read_series(const jscc_history *self, size_t byte, size_t window, size_t first,
                        series *numbers)
{
    const int upper = windows[window].upper;
    const int lower = windows[window].lower;
    numbers->modulus = 256 << 8 * upper;
    for (size_t index = first; index < self->count; index++) {
        const uint8_t *packet = jscc_history_packet(self, index);
        int64_t number = 0;
        for (int place = -upper; place <= lower; place++) {
            const size_t at = byte + (size_t)(place * windows[window].direction);
            number = number << 8 | (at < self->length ? packet[at] : 0);
        }
        numbers->values[index] = ((double)number + 0.5) / (1 << 8 * lower);
    }
}

/* Returns the value nearest to 0 that differs from `value` by whole multiples of `modulus`. */
static double wrap(double value, double modulus)
{
    const double rounding = 0x1.8p52;
    return value - modulus * (value / modulus + rounding - rounding);
}

/* Moves a trend on to the next packet, and returns the forecast's error. After an unknown gap only
 * the value is known again. */
static inline double update(jscc_trend *trend, filter_gains gains, double value, double modulus,
                            unsigned gap)
{
    const double error = gap > 0 ? wrap(value - jscc_extrapolate(*trend, gap), modulus) : 0;
    const double rate = gap > 0 ? 1.0 / gap : 0;
    trend->value = value - (1 - gains.g) * error;
    trend->slope += trend->curvature * gap + gains.h * error * rate;
    trend->curvature += 2 * gains.k * error * rate * rate;
    return error;
}

static float cost_of_error(double error)
{
    return jscc_log_ratio(HARMLESS_ERROR + fabsf((float)wrap(error, 256)), HARMLESS_ERROR) /
           JSCC_LN2;
}

/* The gains of each filter at each of the history's packets. */
typedef filter_gains gain_schedule[JSCC_HISTORY_PACKETS][FILTERS];

static void schedule_gains(const jscc_history *self, size_t first, gain_schedule schedule)
{
    size_t updates = 0;
    for (size_t index = first; index < self->count; index++) {
        updates = index > first && self->gaps[index] > 0 ? updates + 1 : 0;
        for (size_t filter = 0; filter < FILTERS; filter++)
            schedule[index][filter] = gains_after(filters[filter], updates);
    }
}

/* Writes each filter's mean cost of a packet. */
static void try_filters(const jscc_history *self, const series *numbers, size_t first,
                        gain_schedule schedule, float costs[FILTERS])
{
    jscc_trend trends[FILTERS];
    float total = 1e-6F;
    for (size_t filter = 0; filter < FILTERS; filter++) {
        trends[filter] = (jscc_trend){.value = numbers->values[first]};
        costs[filter] = 0;
    }
    for (size_t index = first + 1; index < self->count; index++) {
        double errors[FILTERS];
        for (size_t filter = 0; filter < FILTERS; filter++)
            errors[filter] = update(&trends[filter], schedule[index][filter],
                                    numbers->values[index], numbers->modulus, self->gaps[index]);
#pragma omp simd
        for (size_t filter = 0; filter < FILTERS; filter++)
            costs[filter] = FORGETTING * costs[filter] + cost_of_error(errors[filter]);
        total = FORGETTING * total + (self->gaps[index] > 0 ? 1.0F : 0.0F);
    }
    for (size_t filter = 0; filter < FILTERS; filter++)
        costs[filter] /= total;
}

/* Keeps the two best filters, each with its best window. Returns the best one's cost. */
static float choose_forecasters(jscc_history *self, size_t byte, size_t first,
                                gain_schedule schedule)
{
    float lowest[FILTERS];
    jscc_forecaster best[FILTERS];
    for (uint8_t window = 0; window < (uint8_t)WINDOWS; window++) {
        series numbers;
        float costs[FILTERS];
        read_series(self, byte, window, first, &numbers);
        try_filters(self, &numbers, first, schedule, costs);
        for (uint8_t filter = 0; filter < (uint8_t)FILTERS; filter++) {
            if (window == 0 || costs[filter] < lowest[filter]) {
                lowest[filter] = costs[filter];
                best[filter] = (jscc_forecaster){window, filter};
            }
        }
    }
    float cost = 0;
    for (size_t rank = 0; rank < JSCC_FORECASTS; rank++) {
        size_t winner = 0;
        for (size_t filter = 1; filter < FILTERS; filter++)
            winner = lowest[filter] < lowest[winner] ? filter : winner;
        self->bytes[byte].forecasters[rank] = best[winner];
        cost = rank == 0 ? lowest[winner] : cost;
        lowest[winner] = INFINITY;
    }
    return cost;
}

void jscc_history_track(const jscc_history *history, size_t byte, jscc_forecaster forecaster,
                        jscc_trend *trends)
{
    series numbers;
    read_series(history, byte, forecaster.window, 0, &numbers);
    jscc_trend trend = {0};
    filter_gains gains = {0};
    for (size_t index = 0, updates = 0; index < history->count; index++) {
        const unsigned gap = index > 0 ? history->gaps[index] : 0;
        updates = gap > 0 ? updates + 1 : 0;
        if (updates <= TRIED_PACKETS / 2)
            gains = gains_after(filters[forecaster.filter], updates);
        update(&trend, gains, numbers.values[index], numbers.modulus, gap);
        trends[index] = trend;
    }
}

static bool varies(const jscc_history *self, size_t byte)
{
    for (size_t index = 1; index < self->count; index++)
        if (jscc_history_packet(self, index)[byte] != self->packets[byte])
            return true;
    return false;
}

void jscc_history_analyse(jscc_history *history, bool chooses)
{
    const size_t first = history->count - jscc_min(history->count, TRIED_PACKETS);
    gain_schedule schedule;
    schedule_gains(history, first, schedule);
    double cost = 0;
    for (size_t byte = 0; byte < history->length; byte++) {
        jscc_byte_history *own = &history->bytes[byte];
        if (!varies(history, byte)) {
            *own = (jscc_byte_history){.trend.value = history->packets[byte] + 0.5};
            continue;
        }
        if (chooses || !own->varies)
            cost += choose_forecasters(history, byte, first, schedule);
        jscc_trend trends[JSCC_HISTORY_PACKETS];
        jscc_history_track(history, byte, own->forecasters[0], trends);
        own->varies = true;
        own->trend = trends[history->count - 1];
    }
    history->usual_cost = chooses ? cost : history->usual_cost;
}

double jscc_forecast_cost(const jscc_history *history, const uint8_t *packet, unsigned gap)
{
    double cost = 0;
    for (size_t byte = 0; byte < history->length; byte++) {
        const double error = packet[byte] + 0.5 - jscc_extrapolate(history->bytes[byte].trend, gap);
        cost += cost_of_error(fmax(fabs(wrap(error, 256)) - 0.25, 0));
    }
    return cost;
}
