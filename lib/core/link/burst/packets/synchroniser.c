/* Finds what may be packets' bursts in a stream of samples.
 *
 * The thresholds are so low that noise passes the first one hundreds of times a second, and only a
 * CRC can tell. So a burst goes through three steps, each of which drops most false alarms:
 *
 * 1. detector.c finds its preamble in a block of samples.
 * 2. Once enough pilots have come, acquisition.c picks its likeliest lengths.
 * 3. At the end of each of those, acquisition.c ranks the carriers, and demodulator.c tracks them.
 *
 * Each step is due at a position in the stream, and they are taken in that order. So the results
 * do not depend on how the samples are divided among the calls.
 */
#include "link/burst/packets/synchroniser.h"

#include "base/bits.h"
#include "link/burst/arithmetic.h"
#include "link/burst/front_end/front_end.h"

/* These are the least scores, with their priors, after each of the three steps. Lower ones find
 * weaker bursts, and each unit costs e times the work on noise. The first counts from the logarithm
 * of the preamble's length, which the number of searched frequencies grows with. */
#define DETECTION_SCORE 6.3
#define LENGTH_SCORE 13.0
#define CANDIDATE_SCORE 16.0

/* Trying every length costs most, so it takes this score of the preamble alone. */
#define NEW_LENGTH_SCORE 12.5

/* At this score a candidate is as likely real as not, and at the next it is certain. */
#define EVEN_SCORE 20.0
#define CERTAIN_SCORE 32.0

/* A preamble may have this share of the least score that its packet is of use at. */
#define PREAMBLE_LUCK 0.3

/* A length is dropped if its score lies this far below the best length's. */
#define LENGTH_MARGIN 9.0F

/* No weaker burst is looked for under one with this Es/N0. */
#define MASKING_SNR 0.7

/* The probability that a packet has a length that the caller does not know. */
#define NEW_LENGTH 0.1F

/* The lengths are picked once the pilots have this Es/N0 together. */
#define PILOT_ENERGY 24.0

/* The carrier's prior follows each burst by this share, and gives at most these log odds. */
#define CARRIER_SMOOTHING 0.25
#define CARRIER_LOG_ODDS 2.0

/* The first three count resampled samples. */
enum {
    /* A burst's segment reaches this far beyond its symbols, which is within its own silence. */
    MARGIN = JSCC_OVERSAMPLING * 10,

    /* A notch needs this many samples to each side to settle. */
    NOTCH_MARGIN = 512,

    /* Two starts that are closer than this are of the same burst. */
    SAME_BURST = 32,

    LEAST_SEARCHED = 2048,
    LEAST_PILOTS = 20,
    MOST_LENGTHS = 6,
    MOST_PENDING = 1024,
    KEPT_STARTS = 8
};

/* A burst that waits for its next step. */
typedef struct {
    size_t kind;
    jscc_preamble preamble;
    jscc_length_hypothesis length; /* whose length is 0 until step 2 */
    size_t symbols;                /* that the step needs */
    int64_t end;                   /* the position after those */
    double log_prior;              /* of its carrier and its length */
    double score;                  /* so far, with that prior */
    bool is_likeliest;             /* among its preamble's lengths */
} pending_burst;

/* Where the sender that was heard last is expected next. */
typedef struct {
    double position; /* of its latest burst's end, or NaN */
    double frequency;
    double deviation; /* the mean error of the frequencies that were expected */
    jscc_drift_prior drift;
} followed_carrier;

struct jscc_packet_synchroniser {
    const jscc_packet_description *kinds[JSCC_PACKET_KINDS];
    const jscc_packet_expectation *expectation;
    jscc_preamble_detector *detectors[JSCC_PACKET_KINDS];
    jscc_packet_acquisition *acquisitions[JSCC_PACKET_KINDS];
    jscc_input input;
    jscc_front_end front_end;
    jscc_segment segment;
    int64_t longest; /* the most samples in a segment */

    int64_t blocks[JSCC_PACKET_KINDS]; /* the position of each detector's next block */
    bool has_tones;                    /* in the latest block */
    pending_burst pending[MOST_PENDING];
    size_t pending_count;
    pending_burst latest; /* that was certain, and has ended */
    jscc_length_hypothesis lengths[JSCC_MAX_PACKET_BYTES];
    jscc_packet_candidate candidate;

    followed_carrier carrier;
    double confirmed_starts[KEPT_STARTS]; /* the latest first */
};

static void begin_stream(jscc_packet_synchroniser *self)
{
    jscc_input_restart(&self->input);
    for (size_t kind = 0; kind < JSCC_PACKET_KINDS; kind++)
        self->blocks[kind] = -SAME_BURST;
    for (size_t i = 0; i < KEPT_STARTS; i++)
        self->confirmed_starts[i] = -INFINITY;
    self->has_tones = self->latest.is_likeliest = false;
    self->carrier =
        (followed_carrier){.position = NAN,
                           .deviation = JSCC_MAX_FREQUENCY_OFFSET / 8,
                           .drift = {.doppler.largest = self->carrier.drift.doppler.largest,
                                     .clock.largest = self->carrier.drift.clock.largest}};
}

jscc_packet_synchroniser *
jscc_packet_synchroniser_create(const jscc_packet_synchroniser_settings *settings,
                                jscc_arena *arena)
{
    const jscc_packet_description *const *kinds = settings->kinds;
    const double clock_offset = jscc_largest_clock_offset(settings->uncertainty);
    jscc_packet_synchroniser *self = jscc_arena_allocate(arena, 1, sizeof *self);
    if (!self)
        return NULL;
    size_t symbols = 0;
    for (size_t kind = 0; kind < JSCC_PACKET_KINDS; kind++) {
        self->kinds[kind] = kinds[kind];
        self->detectors[kind] = jscc_preamble_detector_create(kinds[kind], arena);
        self->acquisitions[kind] = jscc_packet_acquisition_create(kinds[kind], arena);
        symbols = jscc_max(symbols, jscc_packet_burst_symbols(kinds[kind], JSCC_MAX_PACKET_BYTES));
    }
    const size_t capacity =
        (size_t)(JSCC_OVERSAMPLING * (double)symbols * (1 + clock_offset)) + 4 * NOTCH_MARGIN;
    self->expectation = settings->expectation;
    self->longest = (int64_t)capacity;
    self->input = jscc_input_for(settings->samples_per_symbol, settings->uncertainty.frequency,
                                 2 * capacity, arena);
    self->input.clipping.memory = LEAST_SEARCHED * settings->samples_per_symbol;
    self->front_end = jscc_front_end_for(capacity, arena);
    self->segment = jscc_segment_for(capacity, arena);
    self->candidate.demodulator = jscc_packet_demodulator_create(symbols, arena);
    for (size_t i = 0; i < JSCC_MAX_CARRIERS; i++)
        self->candidate.tracks[i] = jscc_packet_track_for(symbols, arena);
    self->carrier.drift.doppler.largest = settings->largest_doppler_rate;
    self->carrier.drift.clock.largest = clock_offset;
    begin_stream(self);
    return arena->has_failed ? NULL : self;
}

jscc_input *jscc_packet_synchroniser_input(jscc_packet_synchroniser *self)
{
    return &self->input;
}

jscc_interference jscc_packet_synchroniser_interference(const jscc_packet_synchroniser *self)
{
    return jscc_front_end_means(&self->front_end, &self->input);
}

size_t jscc_packet_synchroniser_write(jscc_packet_synchroniser *self, const float *samples,
                                      size_t count)
{
    return jscc_input_write(&self->input, samples, count, self->input.end - self->longest);
}

static int64_t notch_margin(const jscc_packet_synchroniser *self)
{
    return self->has_tones ? NOTCH_MARGIN : 0;
}

/* Runs the front end on the samples from `first` up to `end`. Returns false if there are none. */
static bool clean(jscc_packet_synchroniser *self, int64_t first, int64_t end, double centre,
                  jscc_weighting_rule rule)
{
    return jscc_front_end_run(&self->front_end, &self->input,
                              (jscc_span){first, end, notch_margin(self), centre}, rule,
                              &self->segment);
}

static int64_t end_of_block(const jscc_packet_synchroniser *self, size_t kind)
{
    return self->blocks[kind] + (int64_t)jscc_preamble_detector_size(self->detectors[kind]);
}

/* If there is no room, the burst with the lowest score goes. */
static void add_pending(jscc_packet_synchroniser *self, pending_burst burst)
{
    const double stretch = self->carrier.drift.clock.largest - 1e-6 * JSCC_USUAL_CLOCK_PPM;
    const double samples = JSCC_OVERSAMPLING * (double)burst.symbols * (1 + stretch);
    burst.end = llrint(burst.preamble.sync.start + samples) + MARGIN;
    if (self->pending_count < MOST_PENDING) {
        self->pending[self->pending_count++] = burst;
        return;
    }
    pending_burst *weakest = &burst;
    for (pending_burst *one = self->pending; one < self->pending + MOST_PENDING; one++)
        weakest = one->score < weakest->score ? one : weakest;
    *weakest = burst;
}

static jscc_carrier_prior carrier_prior(const jscc_packet_synchroniser *self, double position)
{
    const followed_carrier *own = &self->carrier;
    const double elsewhere = -log(fmax(self->input.search / JSCC_MAX_FREQUENCY_OFFSET, 1));
    if (isnan(own->position))
        return (jscc_carrier_prior){.frequency = NAN, .other_log_odds = elsewhere};
    const double change =
        own->drift.doppler.expected * (position - own->position) / JSCC_OVERSAMPLING;
    const double reach =
        fmax(3 * own->deviation + fabs(change), JSCC_MAX_FREQUENCY_OFFSET / exp(CARRIER_LOG_ODDS));
    return (jscc_carrier_prior){own->frequency + change, reach,
                                fmax(log(JSCC_MAX_FREQUENCY_OFFSET / reach), elsewhere), elsewhere};
}

/* Returns the least score of a preamble for which every length is tried. */
static double least_new_score(const jscc_packet_synchroniser *self, size_t kind)
{
    const double least_snr = self->expectation->least_new_snr[kind];
    return fmax(PREAMBLE_LUCK * (double)self->kinds[kind]->preamble * log1p(least_snr),
                NEW_LENGTH_SCORE);
}

static size_t symbols_for_lengths(const jscc_packet_synchroniser *self, size_t kind, double score)
{
    const double wanted = PILOT_ENERGY / jscc_preamble_snr(self->kinds[kind], score);
    const size_t *dense = self->kinds[kind]->pilots;
    const size_t pilots = jscc_min((size_t)fmax(wanted, LEAST_PILOTS), dense[0] + dense[1]);
    return jscc_min(jscc_pilot_position(self->kinds[kind], pilots - 1) + 1,
                    jscc_packet_acquisition_reach(self->acquisitions[kind], self->carrier.drift));
}

static void search_segment(jscc_packet_synchroniser *self, size_t kind, int64_t first,
                           const jscc_carrier_prior *prior)
{
    const jscc_packet_expectation *expected = self->expectation;
    const double threshold = expected->knows_lengths
                                 ? DETECTION_SCORE + log((double)self->kinds[kind]->preamble)
                                 : least_new_score(self, kind);
    jscc_preamble found[JSCC_MAX_PREAMBLES];
    const size_t count = jscc_preamble_detector_run(self->detectors[kind], &self->segment, first,
                                                    threshold, prior, found);
    for (size_t i = 0; i < count; i++) {
        const double log_prior = jscc_carrier_log_odds(prior, found[i].sync.frequency);
        add_pending(self,
                    (pending_burst){.kind = kind,
                                    .preamble = found[i],
                                    .symbols = symbols_for_lengths(self, kind, found[i].score),
                                    .log_prior = log_prior,
                                    .score = found[i].score + log_prior});
    }
}

static void detect(jscc_packet_synchroniser *self, size_t kind)
{
    const int64_t first = self->blocks[kind];
    const int64_t end = end_of_block(self, kind);
    self->blocks[kind] += (int64_t)jscc_preamble_detector_hop(self->detectors[kind]);
    const jscc_carrier_prior prior = carrier_prior(self, (double)first);
    double centres[JSCC_MAX_CHANNELS];
    const size_t channels = jscc_input_channels(&self->input, prior.frequency, centres);
    bool has_tones = false;
    for (size_t channel = 0; channel < channels; channel++) {
        if (!clean(self, end - LEAST_SEARCHED, end, centres[channel], JSCC_EQUAL_POWER))
            return;
        has_tones |= self->segment.has_notches;
        search_segment(self, kind, first, &prior);
    }
    self->has_tones = has_tones;
}

static bool acquire(jscc_packet_synchroniser *self, const pending_burst *burst,
                    jscc_weighting_rule rule)
{
    if (!clean(self, llrint(burst->preamble.sync.start) - MARGIN, burst->end,
               jscc_input_centre_for(&self->input, burst->preamble.sync.frequency), rule))
        return false;
    jscc_packet_acquisition_load(self->acquisitions[burst->kind], &self->segment, &burst->preamble,
                                 burst->symbols, self->carrier.drift);
    return true;
}

static size_t list_lengths(jscc_packet_synchroniser *self, const pending_burst *burst)
{
    const jscc_packet_expectation *expected = self->expectation;
    const float least_new = expected->least_new_snr[burst->kind];
    const bool may_be_new =
        burst->preamble.score + burst->log_prior / 2 >= least_new_score(self, burst->kind);
    size_t count = 0;
    for (size_t length = 1; length <= JSCC_MAX_PACKET_BYTES; length++)
        if (expected->lengths[length] > 0 || may_be_new)
            self->lengths[count++] = (jscc_length_hypothesis){
                length,
                expected->lengths[length] > 0 ? expected->least_snr[burst->kind] : least_new, 0};
    return count;
}

static float length_log_prior(const jscc_packet_synchroniser *self, size_t length)
{
    const jscc_packet_expectation *expected = self->expectation;
    return logf(jscc_minf(expected->lengths[length], 1) +
                (expected->knows_lengths ? NEW_LENGTH : 1) / JSCC_MAX_PACKET_BYTES);
}

static bool is_near(const pending_burst *burst, double frequency)
{
    return fabs(burst->preamble.sync.frequency - frequency) < 1 + JSCC_ROLL_OFF;
}

static bool masks(const jscc_packet_synchroniser *self, const pending_burst *strong,
                  const pending_burst *weak)
{
    const double start = weak->preamble.sync.start;
    if (!strong->is_likeliest || start < strong->preamble.sync.start + SAME_BURST ||
        start > (double)(strong->end - MARGIN - SAME_BURST) ||
        !is_near(weak, strong->preamble.sync.frequency))
        return false;
    const double snr = jscc_preamble_snr(self->kinds[strong->kind], strong->preamble.score);
    return strong->score >= CERTAIN_SCORE && snr >= MASKING_SNR &&
           jscc_preamble_snr(self->kinds[weak->kind], weak->preamble.score) < fmin(snr / 2, 1);
}

/* The filters leak a very strong burst to carriers that lie whole symbol rates from its own. */
static bool is_alias(const jscc_packet_synchroniser *self, const pending_burst *strong,
                     const pending_burst *weak)
{
    return fabs(weak->preamble.sync.start - strong->preamble.sync.start) < SAME_BURST &&
           weak->kind == strong->kind && weak->preamble.score < strong->preamble.score &&
           fabs(weak->preamble.sync.frequency - strong->preamble.sync.frequency) > 0.5 &&
           jscc_preamble_snr(self->kinds[strong->kind], strong->preamble.score) >= MASKING_SNR;
}

/* A strong burst's data look like weak preambles more often than noise does. */
static bool is_masked(const jscc_packet_synchroniser *self, const pending_burst *burst)
{
    for (size_t i = 0; i < self->pending_count; i++)
        if (masks(self, &self->pending[i], burst) || is_alias(self, &self->pending[i], burst))
            return true;
    return masks(self, &self->latest, burst);
}

static void pick_lengths(jscc_packet_synchroniser *self, const pending_burst *burst)
{
    const size_t count = is_masked(self, burst) ? 0 : list_lengths(self, burst);
    if (count == 0 || !acquire(self, burst, JSCC_EQUAL_POWER))
        return;
    jscc_score_lengths(self->acquisitions[burst->kind], self->lengths, count);
    for (size_t i = 0; i < count; i++)
        self->lengths[i].score += length_log_prior(self, self->lengths[i].length);
    double least = LENGTH_SCORE - burst->log_prior;
    for (size_t rank = 0; rank < MOST_LENGTHS; rank++) {
        jscc_length_hypothesis *best = self->lengths;
        for (size_t i = 1; i < count; i++)
            best = self->lengths[i].score > best->score ? &self->lengths[i] : best;
        if (best->score < least)
            return;
        least = fmax(least, best->score - LENGTH_MARGIN);
        pending_burst own = *burst;
        own.length = *best;
        own.symbols = jscc_packet_burst_symbols(self->kinds[burst->kind], best->length);
        own.log_prior += length_log_prior(self, best->length);
        own.score = best->score + burst->log_prior;
        own.is_likeliest = rank == 0;
        add_pending(self, own);
        best->score = -INFINITY;
    }
}

static double score_of(const jscc_packet_track *track)
{
    return track->log_likelihood + track->carrier.log_prior;
}

/* Tracks each carrier, and sorts the tracks by the likelihood of all their symbols. */
static void track_carriers(jscc_packet_candidate *own, const jscc_carrier_hypothesis *carriers)
{
    for (size_t i = 0; i < own->count; i++) {
        jscc_packet_track track = own->tracks[i];
        track.carrier = carriers[i];
        jscc_packet_demodulator_track(own->demodulator, &track);
        size_t place = i;
        for (; place > 0 && score_of(&own->tracks[place - 1]) < score_of(&track); place--)
            own->tracks[place] = own->tracks[place - 1];
        own->tracks[place] = track;
    }
    double total = 0;
    for (size_t i = 0; i < own->count; i++)
        total += own->shares[i] = exp(score_of(&own->tracks[i]) - score_of(&own->tracks[0]));
    for (size_t i = 0; i < own->count; i++)
        own->shares[i] /= total;
}

/* The frequency does not count, because a very strong burst has aliases that decode. */
static bool was_confirmed(const jscc_packet_synchroniser *self, const pending_burst *burst)
{
    for (size_t i = 0; i < KEPT_STARTS; i++)
        if (fabs(burst->preamble.sync.start - self->confirmed_starts[i]) < SAME_BURST)
            return true;
    return false;
}

static bool demodulate(jscc_packet_synchroniser *self, const pending_burst *burst)
{
    jscc_packet_candidate *own = &self->candidate;
    jscc_carrier_hypothesis carriers[JSCC_MAX_CARRIERS];
    if (was_confirmed(self, burst) || is_masked(self, burst) ||
        !acquire(self, burst, JSCC_MAXIMUM_RATIO))
        return false;
    self->latest = burst->score >= CERTAIN_SCORE ? *burst : self->latest;
    own->count = jscc_rank_carriers(self->acquisitions[burst->kind], burst->length, carriers);
    const double score = carriers[0].score + burst->log_prior;
    if (fmax(score, burst->preamble.score - EVEN_SCORE) < CANDIDATE_SCORE)
        return false;
    own->kind = burst->kind;
    own->length = burst->length.length;
    self->segment.interference.clipped = self->input.clipping.recent;
    jscc_packet_demodulator_begin(own->demodulator, &self->segment, self->kinds[own->kind],
                                  own->length);
    track_carriers(own, carriers);
    /* Another burst's data would pass for this one's, so the data add only a little. */
    const double total = fmin(score_of(&own->tracks[0]) + burst->log_prior, score + 5);
    own->probability = 1 / (1 + exp(EVEN_SCORE - fmax(total, burst->preamble.score - 10)));
    own->is_certain = burst->is_likeliest && fmax(burst->score, total) >= CERTAIN_SCORE;
    return true;
}

/* Takes the step that is due first, and sets `found` if that gave a candidate. Returns false if it
 * needs more samples first, or if nothing is left of a stream that has ended. */
static bool step(jscc_packet_synchroniser *self, bool *found)
{
    int64_t due = INT64_MAX;
    size_t kind = 0;
    for (size_t i = 0; i < JSCC_PACKET_KINDS; i++) {
        if (end_of_block(self, i) < due && self->blocks[i] < self->input.end) {
            due = end_of_block(self, i);
            kind = i;
        }
    }
    pending_burst *next = NULL;
    for (pending_burst *one = self->pending; one < self->pending + self->pending_count; one++) {
        if (one->end < due) {
            due = one->end;
            next = one;
        }
    }
    if (due == INT64_MAX || (!self->input.has_ended && due + notch_margin(self) > self->input.end))
        return false;
    if (!next) {
        detect(self, kind);
        return true;
    }
    const pending_burst burst = *next;
    *next = self->pending[--self->pending_count];
    if (burst.length.length == 0)
        pick_lengths(self, &burst);
    else
        *found = demodulate(self, &burst);
    return true;
}

jscc_packet_candidate *jscc_packet_synchroniser_read(jscc_packet_synchroniser *self)
{
    bool found = false;
    while (!found && step(self, &found))
        continue;
    if (!found && self->input.has_ended)
        begin_stream(self);
    return found ? &self->candidate : NULL;
}

static void follow_carrier(jscc_packet_synchroniser *self, const jscc_burst *burst, double symbols)
{
    followed_carrier *own = &self->carrier;
    if (!isnan(own->position)) {
        const double error = burst->frequency - carrier_prior(self, burst->position).frequency;
        own->deviation += CARRIER_SMOOTHING * (fabs(error) - own->deviation);
    }
    own->drift.doppler.expected +=
        CARRIER_SMOOTHING * (burst->frequency_change / symbols - own->drift.doppler.expected);
    own->drift.clock.expected +=
        CARRIER_SMOOTHING * (-1e-6 * burst->clock_ppm - own->drift.clock.expected);
    own->frequency = burst->frequency + burst->frequency_change;
    own->position = burst->position + JSCC_OVERSAMPLING * symbols;
}

void jscc_packet_synchroniser_confirm(jscc_packet_synchroniser *self, const jscc_burst *burst)
{
    const jscc_packet_candidate *own = &self->candidate;
    follow_carrier(self, burst,
                   (double)jscc_packet_burst_symbols(self->kinds[own->kind], own->length));
    for (size_t i = KEPT_STARTS; --i > 0;)
        self->confirmed_starts[i] = self->confirmed_starts[i - 1];
    self->confirmed_starts[0] = burst->position;

    /* Its other lengths go, or a long one would mask the bursts after it. Another sender's burst
     * may overlap this one, so of those inside it only the doubtful ones go. */
    self->latest.is_likeliest &= self->latest.length.length == own->length;
    for (size_t i = self->pending_count; i-- > 0;) {
        const pending_burst *one = &self->pending[i];
        const double start = one->preamble.sync.start;
        const bool is_inside = start > burst->position && start < self->carrier.position;
        if (fabs(start - burst->position) < SAME_BURST ||
            (is_inside && one->score < EVEN_SCORE && is_near(one, burst->frequency)))
            self->pending[i] = self->pending[--self->pending_count];
    }
}
