/* Data-aided maximum-likelihood estimation of a packet's length and carrier.
 *
 * For each length, frequency f and Doppler rate d on a grid, it forms the correlation
 * S = sum_k z[k] known[k] exp(-j 2 pi (f t + d t^2 / 2)) of the N known symbols, whose power is 1.
 * The log-likelihood ratio at an amplitude A is 2 A |S| - N A^2. The score takes the best A that
 * is not too weak to decode, which rejects many false alarms.
 */
#include "link/burst/packets/acquisition.h"

#include "base/bits.h"
#include "link/burst/arithmetic.h"

#include <string.h>
#include <volk/volk.h>

/* Over T symbols, the grid's steps are these over T in frequency, and over T^2 in Doppler rate. */
#define FREQUENCY_STEP 0.25
#define DOPPLER_STEP 1.5

/* Between two clock offsets that are tried, the last symbol moves by this many symbols. Clocks are
 * searched only if they may be farther apart than usual. Otherwise they have this deviation. */
#define CLOCK_STEP 0.4
#define CLOCK_DEVIATION 60e-6

/* The preamble's estimate of the frequency is within this over N sqrt(score), which is 3.5 times
 * the root of the Cramer-Rao bound. */
#define FREQUENCY_REACH 1.4

/* A preamble of N symbols is not detected beyond a Doppler rate of this over N^2. */
#define DETECTED_DOPPLER_RATE 3.0

/* The power of all searched symbols counts as at least this share of the preamble's. */
#define SILENT_SHARE 0.85F

/* Carriers whose score is this much below the best are dropped. */
#define CARRIER_MARGIN 5.0F

enum {
    /* The preamble enters the search in sums of this many symbols. */
    PREAMBLE_BLOCK = 16,

    MOST_BLOCKS = 32,
    MOST_PILOTS = 192,
    TERMS = MOST_BLOCKS + MOST_PILOTS,

    /* A cheap search has at most this many Doppler rates to each side of 0. */
    CHEAP_DOPPLER_STEPS = 12
};

typedef struct {
    double step;
    long first;
    long last;
} axis;

/* The terms are the preamble's blocks, and then from MOST_BLOCKS on the pilots. */
struct jscc_packet_acquisition {
    _Alignas(64) float complex row[TERMS]; /* at the first frequency of the present Doppler rate */
    _Alignas(64) float complex terms[TERMS]; /* at the present point of the grid */
    _Alignas(64) float complex frequency_steps[TERMS];
    _Alignas(64) float complex doppler_steps[TERMS];

    float (*signs)[MOST_PILOTS * JSCC_CORRELATED]; /* the pilots of the lengths that are scored */

    const jscc_packet_description *description;
    const jscc_segment *segment;
    jscc_matched_filter filter;
    jscc_synchronisation sync; /* what the filter took off */
    jscc_drift_prior prior;
    size_t symbols;
    size_t pilots;
    axis frequencies;
    axis rates;
    axis clocks;

    /* That of each Doppler rate and clock but the expected pair, which is as likely as all those.
     */
    float log_prior;

    /* The present point of the grid. */
    long frequency;
    long rate;
    long clock;
    float complex preamble_sum;
};

jscc_packet_acquisition *jscc_packet_acquisition_create(const jscc_packet_description *description,
                                                        jscc_arena *arena)
{
    jscc_packet_acquisition *self = jscc_arena_allocate(arena, 1, sizeof *self);
    if (!self)
        return NULL;
    self->description = description;
    self->signs =
        jscc_arena_reserve(arena, JSCC_MAX_PACKET_BYTES / JSCC_CORRELATED, sizeof *self->signs);
    self->filter = jscc_matched_filter_for(description->preamble + JSCC_ACQUIRED_SYMBOLS, arena);
    return self;
}

static double largest_rate(const jscc_packet_acquisition *self, jscc_drift_prior prior)
{
    return fmin(prior.doppler.largest,
                DETECTED_DOPPLER_RATE / pow((double)self->description->preamble, 2));
}

size_t jscc_packet_acquisition_reach(const jscc_packet_acquisition *self, jscc_drift_prior prior)
{
    return (size_t)fmin(sqrt(CHEAP_DOPPLER_STEPS * DOPPLER_STEP / largest_rate(self, prior)),
                        (double)(self->description->preamble + JSCC_ACQUIRED_SYMBOLS));
}

static double middle_of_preamble(const jscc_packet_acquisition *self)
{
    return (double)(self->description->preamble - 1) / 2;
}

/* Returns the steps from the expected value that cover the prior. */
static axis axis_over(jscc_interval_prior prior, double step)
{
    return (axis){step, lrint((-prior.largest - prior.expected) / step),
                  lrint((prior.largest - prior.expected) / step)};
}

static long points_of(axis own)
{
    return own.last - own.first + 1;
}

static bool searches_clocks(const jscc_packet_acquisition *self)
{
    return self->prior.clock.largest > 1.01e-6 * JSCC_USUAL_CLOCK_PPM;
}

static void choose_grid(jscc_packet_acquisition *self, double score)
{
    const double span = (double)self->symbols;
    const double reach = FREQUENCY_REACH / ((double)self->description->preamble * sqrt(score));
    const long steps = lrint(reach * span / FREQUENCY_STEP) + 1;
    self->frequencies = (axis){FREQUENCY_STEP / span, -steps, steps};
    self->rates = axis_over(self->prior.doppler, DOPPLER_STEP / (span * span));
    self->clocks =
        searches_clocks(self) ? axis_over(self->prior.clock, CLOCK_STEP / span) : (axis){0};
    self->log_prior =
        -logf(fmaxf((float)(points_of(self->rates) * points_of(self->clocks) - 1), 1));
}

static void set_term(jscc_packet_acquisition *self, size_t term, double symbol, float complex value)
{
    const double time = symbol - middle_of_preamble(self);
    const double by_frequency = -self->frequencies.step * time;
    const double by_rate = -self->rates.step * time * time / 2;
    self->frequency_steps[term] = jscc_phasor(by_frequency);
    self->doppler_steps[term] = jscc_phasor(by_rate);
    self->row[term] = value * jscc_phasor((double)self->frequencies.first * by_frequency +
                                          (double)self->rates.first * by_rate);
}

static jscc_interval_prior within(jscc_interval_prior prior, double largest)
{
    return (jscc_interval_prior){fmax(fmin(prior.expected, largest), -largest), largest};
}

/* Returns the synchronisation with another clock offset, and the same middle of the preamble. */
static jscc_synchronisation with_clock(const jscc_packet_acquisition *self,
                                       jscc_synchronisation sync, double clock_offset)
{
    sync.start -= JSCC_OVERSAMPLING * middle_of_preamble(self) * (clock_offset - sync.clock_offset);
    sync.frequency *= (1 + clock_offset) / (1 + sync.clock_offset);
    sync.clock_offset = clock_offset;
    return sync;
}

void jscc_packet_acquisition_load(jscc_packet_acquisition *self, const jscc_segment *segment,
                                  const jscc_preamble *preamble, size_t symbols,
                                  jscc_drift_prior prior)
{
    const jscc_packet_description *description = self->description;
    self->segment = segment;
    self->prior.doppler = within(prior.doppler, largest_rate(self, prior));
    self->prior.clock = within(prior.clock, prior.clock.largest);
    self->symbols = jscc_min(symbols, description->preamble + JSCC_ACQUIRED_SYMBOLS);
    self->pilots = jscc_min(jscc_count_pilots(description, self->symbols), MOST_PILOTS);
    self->sync = preamble->sync;
    self->sync.doppler_rate = self->prior.doppler.expected;
    self->sync.frequency -= self->prior.doppler.expected * middle_of_preamble(self);
    choose_grid(self, preamble->score);
    self->clock = self->clocks.first - 1;
    self->rate = self->rates.last;
    self->frequency = self->frequencies.last;
}

/* Filters the known symbols at the present clock offset, and starts the other two axes anew. */
static void take_symbols(jscc_packet_acquisition *self)
{
    const jscc_packet_description *description = self->description;
    const double expected = searches_clocks(self) ? self->prior.clock.expected : 0;
    self->sync = with_clock(self, self->sync, expected + (double)self->clock * self->clocks.step);
    jscc_matched_filter_load(&self->filter, self->segment, &self->sync, self->symbols);
    jscc_matched_filter_run(&self->filter, &self->sync, self->symbols);

    const float complex *filtered = self->filter.output;
    /* Silence after a short burst must not make the burst look stronger than it is. */
    const float power =
        fmaxf(jscc_mean_power(filtered, JSCC_OVERSAMPLING * self->symbols),
              SILENT_SHARE * jscc_mean_power(filtered, JSCC_OVERSAMPLING * description->preamble));
    const float scale = power > 0 ? 1 / sqrtf(power) : 0;
    memset(self->row, 0, sizeof self->row);
    for (size_t first = 0; first < description->preamble; first += PREAMBLE_BLOCK) {
        float complex sum = 0;
        for (size_t i = first; i < first + PREAMBLE_BLOCK; i++)
            sum += filtered[JSCC_OVERSAMPLING * i] * jscc_preamble_symbol(description, i);
        set_term(self, first / PREAMBLE_BLOCK, (double)first + (PREAMBLE_BLOCK - 1) / 2.0,
                 scale * sum);
    }
    for (size_t pilot = 0; pilot < self->pilots; pilot++) {
        const size_t symbol = jscc_pilot_position(description, pilot);
        set_term(self, MOST_BLOCKS + pilot, (double)symbol,
                 scale * filtered[JSCC_OVERSAMPLING * symbol]);
    }
    self->rate = self->rates.first;
}

/* Goes to the grid's next point, and returns false if there is none. */
static bool advance(jscc_packet_acquisition *self)
{
    const unsigned count = (unsigned)jscc_round_up(MOST_BLOCKS + self->pilots, 16);
    if (self->frequency++ < self->frequencies.last) {
        volk_32fc_x2_multiply_32fc(self->terms, self->terms, self->frequency_steps, count);
    } else {
        if (self->rate++ == self->rates.last) {
            if (self->clock++ == self->clocks.last)
                return false;
            take_symbols(self);
        }
        self->frequency = self->frequencies.first;
        memcpy(self->terms, self->row, sizeof self->row);
        volk_32fc_x2_multiply_32fc(self->row, self->row, self->doppler_steps, count);
    }
    self->preamble_sum = 0;
    for (size_t i = 0; i < self->description->preamble / PREAMBLE_BLOCK; i++)
        self->preamble_sum += self->terms[i];
    return true;
}

static bool is_expected(const jscc_packet_acquisition *self)
{
    return self->rate == 0 && self->clock == 0;
}

/* Scores a length from |S|^2. */
static float score_of(const jscc_length_hypothesis *own, float known, float power)
{
    const float least = known * own->least_snr / (1 + own->least_snr);
    return power / known > least ? power / known : 2 * sqrtf(least * power / known) - least;
}

void jscc_score_lengths(jscc_packet_acquisition *self, jscc_length_hypothesis *lengths,
                        size_t count)
{
    /* The highest |S|^2 at the expected Doppler rate and clock, and at the others. */
    float highest[2][JSCC_MAX_PACKET_BYTES] = {0};
    size_t pilots[JSCC_MAX_PACKET_BYTES];
    for (size_t i = 0; i < count; i++)
        pilots[i] =
            jscc_write_pilots(self->description, lengths[i].length, self->pilots, JSCC_CORRELATED,
                              self->signs[i / JSCC_CORRELATED] + i % JSCC_CORRELATED);
    while (advance(self)) {
        for (size_t first = 0; first < count; first += JSCC_CORRELATED) {
            float powers[JSCC_CORRELATED];
            float *own = highest[!is_expected(self)] + first;
            self->filter.kernels->correlate((const float *)(self->terms + MOST_BLOCKS),
                                            self->signs[first / JSCC_CORRELATED], self->pilots,
                                            (const float *)&self->preamble_sum, powers);
            for (size_t i = 0; i < JSCC_CORRELATED; i++)
                own[i] = jscc_maxf(own[i], powers[i]);
        }
    }
    for (size_t i = 0; i < count; i++) {
        const float known = (float)(self->description->preamble + pilots[i]);
        lengths[i].score = fmaxf(score_of(&lengths[i], known, highest[0][i]),
                                 score_of(&lengths[i], known, highest[1][i]) + self->log_prior);
    }
}

static jscc_carrier_hypothesis describe_point(const jscc_packet_acquisition *self,
                                              float complex gain, float own_score)
{
    const double middle = middle_of_preamble(self);
    const double frequency = (double)self->frequency * self->frequencies.step;
    const double rate = (double)self->rate * self->rates.step;
    jscc_carrier_hypothesis own = {
        .sync = self->sync,
        .doppler_deviation =
            fmin(self->rates.step, self->prior.doppler.largest) / (rate == 0 ? 3 : 1),
        .clock_deviation = searches_clocks(self)
                               ? fmin(self->clocks.step, self->prior.clock.largest) / 2
                               : CLOCK_DEVIATION,
        .largest_doppler_rate = self->prior.doppler.largest,
        .symbols = self->symbols,
        .gain = gain * jscc_phasor((rate * middle / 2 - frequency) * middle),
        .score = own_score,
        .log_prior = is_expected(self) ? 0 : self->log_prior};
    own.sync.frequency += frequency - rate * middle;
    own.sync.doppler_rate += rate;
    return own;
}

/* Returns whether two carriers lie on the same peak of the likelihood. */
static bool share_peak(const jscc_carrier_hypothesis *one, const jscc_carrier_hypothesis *other)
{
    const double span = (double)one->symbols;
    const double rate = one->sync.doppler_rate - other->sync.doppler_rate;
    const double frequency = one->sync.frequency - other->sync.frequency + rate * span / 2;
    return fabs(frequency) * span < 1.5 * FREQUENCY_STEP &&
           fabs(rate) * span * span < 2.5 * DOPPLER_STEP;
}

/* Adds a carrier to a list that is in order, and returns the list's new length. */
static size_t add_carrier(jscc_carrier_hypothesis own, jscc_carrier_hypothesis *list, size_t count)
{
    size_t place = 0;
    for (; place < count && list[place].score >= own.score; place++)
        if (share_peak(&list[place], &own))
            return count;
    size_t kept = place;
    for (size_t i = place; i < count; i++)
        if (!share_peak(&list[i], &own))
            list[kept++] = list[i];
    kept = jscc_min(kept, JSCC_MAX_CARRIERS - 1);
    if (place > kept)
        return count;
    memmove(list + place + 1, list + place, (kept - place) * sizeof *list);
    list[place] = own;
    return kept + 1;
}

size_t jscc_rank_carriers(jscc_packet_acquisition *self, jscc_length_hypothesis length,
                          jscc_carrier_hypothesis carriers[JSCC_MAX_CARRIERS])
{
    _Alignas(64) float signs[MOST_PILOTS];
    const size_t pilots =
        jscc_write_pilots(self->description, length.length, self->pilots, 1, signs);
    const float known = (float)(self->description->preamble + pilots);
    size_t count = 0;
    while (advance(self)) {
        float complex sum;
        volk_32fc_32f_dot_prod_32fc(&sum, self->terms + MOST_BLOCKS, signs, (unsigned)pilots);
        sum += self->preamble_sum;
        const float own = score_of(&length, known, jscc_magnitude_squared(sum)) +
                          (is_expected(self) ? 0 : self->log_prior);
        if (count == 0 || own > carriers[0].score - CARRIER_MARGIN)
            count = add_carrier(describe_point(self, sum / known, own), carriers, count);
    }
    while (carriers[count - 1].score < carriers[0].score - CARRIER_MARGIN)
        count--;
    return count;
}
