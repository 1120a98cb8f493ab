/* Decides where in the stream the bursts lie, and of which kind they are.
 *
 * The samples pass through these stages:
 *
 * 1. input.c tunes them, resamples them to two a symbol, and buffers them.
 * 2. front_end/ removes DC, impulses and tones from one segment of that buffer.
 * 3. detector.c correlates the segment with the preamble's two chirps, which gives detections
 *    with a coarse time and carrier frequency. demodulation/preamble.c confirms them.
 * 4. Once the whole burst is in the buffer, the front end runs again on just that, and
 *    demodulation/acquisition.c searches its pilots.
 *
 * A burst is found in one of three ways, which are tried in this order:
 *
 * 1. Its preamble is where the burst before it predicts. This is the cheapest.
 * 2. The detector finds its preamble. The search goes on right behind each preamble, and not
 *    after its burst, because the next burst begins early if samples were dropped.
 * 3. Its preamble was lost, but its pilots are where a neighbouring burst predicts.
 */
#include "link/burst/synchroniser.h"

#include "base/bits.h"
#include "link/burst/demodulation/acquisition.h"
#include "link/burst/demodulation/preamble.h"
#include "link/burst/detector.h"
#include "link/burst/front_end/front_end.h"

#include <math.h>

/* A frame's head settles its kind if that is this much likelier than any other, as a logarithm. */
#define CLEAR_HEAD 8.0F

/* All but the last of these count resampled samples. */
enum {
    /* A burst's segment reaches this far beyond its symbols. That is less than the silence around
     * the burst, even with the resampler's delay, so no other burst is in it or waited for. */
    BURST_LEAD = JSCC_OVERSAMPLING * 14,
    BURST_TRAIL = JSCC_OVERSAMPLING * 10,

    /* One chirp and a peak of noise can look like a preamble. So of all detections that lie within
     * one chirp and this distance of each other, only the one with the best score is kept. */
    DETECTION_WINDOW = 320,

    /* To detect a preamble, the search needs this many samples before its start. */
    SEARCH_LEAD = 192,

    /* Two starts that are closer than this are of the same burst. */
    SAME_BURST = 48,

    /* A prediction is given up after so many bursts in a row that were not there. */
    MAX_MISSES = 4
};

/* A burst that has been detected or is predicted. */
typedef struct {
    bool exists;
    size_t kind;
    jscc_synchronisation sync;
} location;

struct jscc_synchroniser {
    jscc_synchroniser_settings settings;
    jscc_burst_layout layouts[JSCC_MAX_BURST_KINDS];
    jscc_acquisition acquisitions[JSCC_MAX_BURST_KINDS];
    jscc_detector *detectors[JSCC_MAX_BURST_KINDS]; /* only for the first kind of each preamble */
    jscc_input input;
    jscc_front_end front_end;
    jscc_segment segment; /* for the search */
    jscc_matched_filter filter;
    int64_t shortest; /* the least and the most that length_of() gives */
    int64_t longest;
    int64_t search_trail; /* the samples that the search needs after a preamble's start */

    int64_t searched; /* The search is complete up to this position. */
    location detected;
    bool knows_kind;    /* The detected burst's kind is settled. */
    bool may_look_back; /* The detected burst's predecessor has not been looked for. */
    location predicted;
    bool may_skip_search; /* Testing the predicted preamble may replace the search. */
    int misses;
    double latest_start; /* the start of the latest burst that was delivered */
    double
        followed; /* the carrier at the end of the latest burst whose pilots were found, or NaN */
    double pilots_end; /* the end of the latest burst whose pilots were found */

    /* The log-likelihoods of the detected burst's kinds, once its head has been weighed. */
    bool has_weights;
    float weights[JSCC_MAX_BURST_KINDS];
};

/* Returns the samples from a burst's start to the end of a segment that holds `symbols` of it. */
static int64_t length_of(const jscc_synchroniser *self, size_t symbols)
{
    const double stretch = self->layouts[0].largest_clock_offset - 1e-6 * JSCC_USUAL_CLOCK_PPM;
    return lrint(JSCC_OVERSAMPLING * (double)symbols * (1 + stretch)) + BURST_TRAIL;
}

static bool share_preamble(const jscc_synchroniser *self, size_t kind, size_t other)
{
    return self->layouts[kind].preamble == self->layouts[other].preamble;
}

static void begin_stream(jscc_synchroniser *self)
{
    jscc_input_restart(&self->input);
    self->searched = -SAME_BURST;
    self->detected.exists = self->predicted.exists = false;
    self->latest_start = self->pilots_end = -INFINITY;
    self->followed = NAN;
}

static void add_kind(jscc_synchroniser *self, size_t kind, jscc_arena *arena)
{
    const jscc_burst_layout *layout = &self->layouts[kind];
    self->layouts[kind] = jscc_burst_layout_of(self->settings.descriptions[kind], arena);
    self->acquisitions[kind] = jscc_acquisition_for(layout, arena);
    size_t first = 0;
    while (!share_preamble(self, first, kind))
        first++;
    self->detectors[kind] = first == kind ? jscc_detector_create(layout, arena) : NULL;
    self->shortest =
        jscc_earlier(kind > 0 ? self->shortest : INT64_MAX, length_of(self, layout->symbols));
    self->longest = jscc_later(self->longest, length_of(self, layout->symbols));
    self->search_trail =
        jscc_later(self->search_trail, 3 * (int64_t)layout->preamble + DETECTION_WINDOW);
}

jscc_synchroniser *jscc_synchroniser_create(const jscc_synchroniser_settings *settings,
                                            jscc_arena *arena)
{
    jscc_synchroniser *self = jscc_arena_allocate(arena, 1, sizeof *self);
    if (!self)
        return NULL;
    self->settings = *settings;
    for (size_t kind = 0; kind < settings->kinds; kind++)
        add_kind(self, kind, arena);
    const size_t capacity = jscc_max((size_t)self->longest + BURST_LEAD, JSCC_DETECTOR_BLOCK);
    self->front_end = jscc_front_end_for(capacity, arena);
    self->segment = jscc_segment_for(JSCC_DETECTOR_BLOCK, arena);
    self->filter = jscc_matched_filter_for(capacity / JSCC_OVERSAMPLING, arena);
    self->input = jscc_input_for(settings->samples_per_symbol, settings->search,
                                 (settings->samples_per_symbol < 8 ? 8 : 3) * capacity, arena);
    self->input.clipping.memory = (double)self->layouts[0].spacing * settings->samples_per_symbol;
    begin_stream(self);
    return arena->has_failed ? NULL : self;
}

const jscc_burst_layout *jscc_synchroniser_layouts(const jscc_synchroniser *self)
{
    return self->layouts;
}

jscc_acquired_burst jscc_synchroniser_new_burst(const jscc_synchroniser *self, jscc_arena *arena)
{
    return (jscc_acquired_burst){.segment =
                                     jscc_segment_for((size_t)self->longest + BURST_LEAD, arena),
                                 .samples_per_symbol = self->settings.samples_per_symbol};
}

jscc_input *jscc_synchroniser_input(jscc_synchroniser *self)
{
    return &self->input;
}

jscc_interference jscc_synchroniser_interference(const jscc_synchroniser *self)
{
    return jscc_front_end_means(&self->front_end, &self->input);
}

static int64_t start_of(const location *burst)
{
    return llrint(burst->sync.start);
}

size_t jscc_synchroniser_write(jscc_synchroniser *self, const float *samples, size_t count)
{
    int64_t oldest = self->searched - self->search_trail;
    if (self->predicted.exists)
        oldest = jscc_earlier(oldest, start_of(&self->predicted));
    return jscc_input_write(&self->input, samples, count,
                            oldest - self->longest - self->search_trail - SEARCH_LEAD);
}

static bool has_samples_to(const jscc_synchroniser *self, int64_t position)
{
    return self->input.has_ended || self->input.end >= position;
}

/* Returns whether the first `symbols` of a burst have been written. */
static bool has_symbols(const jscc_synchroniser *self, const location *burst, size_t symbols)
{
    return has_samples_to(self, start_of(burst) + length_of(self, symbols));
}

static bool clean(jscc_synchroniser *self, const location *burst, size_t symbols,
                  jscc_weighting_rule rule, jscc_segment *segment)
{
    const double carrier = jscc_carrier_at(&burst->sync, (double)symbols / 2);
    const jscc_span span = {start_of(burst) - BURST_LEAD,
                            start_of(burst) + length_of(self, symbols), 0,
                            jscc_input_centre_for(&self->input, carrier)};
    return jscc_front_end_run(&self->front_end, &self->input, span, rule, segment);
}

/* Cleans the first `symbols` of a burst into the search's segment. */
static bool clean_start(jscc_synchroniser *self, const location *burst, size_t symbols)
{
    return clean(self, burst, symbols, JSCC_EQUAL_POWER, &self->segment);
}

static double confirm(jscc_synchroniser *self, const jscc_segment *segment, location *burst)
{
    return jscc_confirm_preamble(&self->filter, &self->layouts[burst->kind], segment, &burst->sync);
}

/* Returns where the burst `steps` after the given one would be, if it were of the same kind. */
static location neighbour(const jscc_synchroniser *self, location burst, int steps)
{
    const double symbols = steps * (double)self->layouts[burst.kind].spacing;
    burst.sync.start += JSCC_OVERSAMPLING * symbols * (1 + burst.sync.clock_offset);
    burst.sync.frequency += burst.sync.doppler_rate * symbols;
    return burst;
}

static void skip_preamble(jscc_synchroniser *self, const location *burst)
{
    self->searched =
        start_of(burst) + JSCC_OVERSAMPLING * (int64_t)self->layouts[burst->kind].preamble;
}

static void set_detected(jscc_synchroniser *self, location burst)
{
    size_t kinds = 0;
    for (size_t kind = 0; kind < self->settings.kinds; kind++)
        kinds += share_preamble(self, kind, burst.kind);
    self->detected = burst;
    self->knows_kind = kinds == 1;
    self->has_weights = false;
    self->may_look_back = true;
    skip_preamble(self, &burst);
    if (self->predicted.exists) {
        self->detected.sync.clock_offset = self->predicted.sync.clock_offset;
        self->detected.sync.doppler_rate = self->predicted.sync.doppler_rate;
    }
}

static void check_predicted_preamble(jscc_synchroniser *self)
{
    location burst = self->predicted;
    self->may_skip_search = false;
    if (clean_start(self, &burst, self->layouts[burst.kind].preamble) &&
        confirm(self, &self->segment, &burst) > 0)
        set_detected(self, burst);
}

/* The best detection of a search so far, and the starts that can still beat it. */
typedef struct {
    double earliest;
    double latest;
    double best_score;
} search_window;

static void search_segment(jscc_synchroniser *self, size_t kind, search_window *window)
{
    jscc_synchronisation found[JSCC_MAX_DETECTIONS];
    const size_t count = jscc_detector_run(self->detectors[kind], &self->segment, found);
    const double width = (double)(self->layouts[kind].preamble + DETECTION_WINDOW);
    for (size_t i = 0; i < count && found[i].start < window->latest; i++) {
        location burst = {true, kind, found[i]};
        burst.sync.frequency += (burst.sync.is_inverted ? -1 : 1) * self->segment.centre;
        const double score =
            found[i].start < window->earliest ? 0 : confirm(self, &self->segment, &burst);
        const bool is_earlier = burst.sync.start + width < self->detected.sync.start;
        if (score > (is_earlier ? 0 : window->best_score)) {
            window->best_score = score;
            window->latest = burst.sync.start + width;
            set_detected(self, burst);
        }
    }
}

/* Searches one block of samples for the first preamble of any kind, at any frequency. */
static void search(jscc_synchroniser *self)
{
    const int64_t first = self->searched - SEARCH_LEAD;
    const int64_t end = jscc_earlier(first + JSCC_DETECTOR_BLOCK, self->input.end);
    const bool is_last = self->input.has_ended && end == self->input.end;
    const double earliest = (double)(self->searched - SAME_BURST);
    self->searched =
        is_last ? end : end - jscc_earlier(self->search_trail, self->shortest - SEARCH_LEAD);
    search_window window = {earliest, (double)self->searched, 0};
    double centres[JSCC_MAX_CHANNELS];
    const size_t channels = jscc_input_channels(&self->input, self->followed, centres);
    for (size_t channel = 0; channel < channels; channel++) {
        if (!jscc_front_end_run(&self->front_end, &self->input,
                                (jscc_span){first, end, 0, centres[channel]}, JSCC_EQUAL_POWER,
                                &self->segment))
            return;
        for (size_t kind = 0; kind < self->settings.kinds; kind++)
            if (self->detectors[kind])
                search_segment(self, kind, &window);
    }
}

/* Cleans a whole burst into `out`, refines its synchronisation, and returns its pilots' score. */
static float acquire(jscc_synchroniser *self, location *burst, bool has_preamble,
                     jscc_acquired_burst *out)
{
    if (!clean(self, burst, self->layouts[burst->kind].symbols, JSCC_MAXIMUM_RATIO, &out->segment))
        return 0;
    return jscc_acquire(&self->acquisitions[burst->kind], &self->filter, &out->segment,
                        has_preamble, &burst->sync);
}

/* Makes the likeliest kind the detected burst's. Returns its lead over the next. */
static float choose_kind(jscc_synchroniser *self)
{
    size_t *best = &self->detected.kind;
    for (size_t kind = 0; kind < self->settings.kinds; kind++)
        *best = self->weights[kind] > self->weights[*best] ? kind : *best;
    float lead = INFINITY;
    for (size_t kind = 0; kind < self->settings.kinds; kind++)
        lead = kind == *best ? lead : fminf(lead, self->weights[*best] - self->weights[kind]);
    return lead;
}

static void weigh_head(jscc_synchroniser *self)
{
    const jscc_synchroniser_settings *settings = &self->settings;
    const size_t symbols = self->layouts[self->detected.kind].preamble + 2 * JSCC_HEAD_BITS;
    const bool can_weigh = settings->weigh_head && clean_start(self, &self->detected, symbols);
    for (size_t kind = 0; kind < settings->kinds; kind++) {
        self->weights[kind] = share_preamble(self, kind, self->detected.kind) ? 0 : -INFINITY;
        if (!can_weigh || self->weights[kind] < 0)
            continue;
        float llrs[JSCC_HEAD_BITS];
        jscc_demodulate_head(&self->filter, &self->layouts[kind], &self->segment,
                             &self->detected.sync, llrs);
        self->weights[kind] = settings->weigh_head(settings->context, kind, llrs);
    }
    self->has_weights = true;
    self->knows_kind = choose_kind(self) >= CLEAR_HEAD;
}

/* A score is the pilots' log-likelihood ratio. It is highest for the true length, since a shorter
 * one leaves out pilots, and a longer one adds noise. */
static void weigh_pilots(jscc_synchroniser *self, jscc_acquired_burst *scratch)
{
    for (size_t kind = 0; kind < self->settings.kinds; kind++) {
        location burst = {true, kind, self->detected.sync};
        if (share_preamble(self, kind, self->detected.kind))
            self->weights[kind] += acquire(self, &burst, true, scratch);
    }
    choose_kind(self);
    self->knows_kind = true;
}

/* Hands out the burst that was acquired last, and predicts the next from it. Returns true. */
static bool deliver(jscc_synchroniser *self, location burst, bool has_pilots,
                    jscc_acquired_burst *out)
{
    out->kind = burst.kind;
    out->sync = burst.sync;
    out->segment.interference.clipped = self->input.clipping.recent;
    self->latest_start = burst.sync.start;

    /* A false detection must not replace a prediction, unless it took the predicted place. */
    const double from_predicted = burst.sync.start - self->predicted.sync.start;
    if (has_pilots || !self->predicted.exists || fabs(from_predicted) < SAME_BURST) {
        self->predicted = neighbour(self, burst, 1);
        self->misses = 0;
        /* If the power varied, a stronger sender's burst may have begun on top of this one, and
         * only a search would find it. A wide search goes on too, for senders beside this one. */
        self->may_skip_search = has_pilots && self->input.search <= JSCC_MAX_FREQUENCY_OFFSET &&
                                !out->segment.gain_varies &&
                                out->segment.interference.blanked < 0.01;
    }
    if (has_pilots) {
        const size_t symbols = self->layouts[burst.kind].symbols;
        self->pilots_end = burst.sync.start + (double)length_of(self, symbols);
        self->followed = jscc_carrier_at(&burst.sync, (double)symbols);
    }
    return true;
}

static bool is_vacant(const jscc_synchroniser *self, const location *burst)
{
    const double start = burst->sync.start;
    return start > self->pilots_end - SAME_BURST && fabs(start - self->latest_start) > SAME_BURST &&
           start > (double)self->input.first - (double)self->layouts[burst->kind].spacing;
}

/* Delivers the detected burst, or first its predecessor if that was missed. */
static bool deliver_detected(jscc_synchroniser *self, jscc_acquired_burst *out)
{
    location burst = self->detected;
    const bool has_pilots = acquire(self, &burst, true, out) >= JSCC_PILOT_THRESHOLD;
    location before = neighbour(self, burst, -1);
    if (self->may_look_back && has_pilots && is_vacant(self, &before)) {
        self->may_look_back = false;
        return acquire(self, &before, false, out) >= JSCC_PILOT_THRESHOLD &&
               deliver(self, before, true, out);
    }
    self->detected.exists = false;
    /* Another sender's loud packet can pass for one chirp in the search. The whole burst's front
     * end gives such samples a low weight, so test the preamble again with those weights. */
    location again = burst;
    return (has_pilots || confirm(self, &out->segment, &again) > 0) &&
           deliver(self, burst, has_pilots, out);
}

/* Delivers the predicted burst if its pilots are there, and otherwise predicts the next. */
static bool deliver_predicted(jscc_synchroniser *self, jscc_acquired_burst *out)
{
    location burst = self->predicted;
    if (is_vacant(self, &burst) && acquire(self, &burst, false, out) >= JSCC_PILOT_THRESHOLD) {
        const int64_t searched = self->searched;
        skip_preamble(self, &burst);
        self->searched = jscc_later(self->searched, searched);
        return deliver(self, burst, true, out);
    }
    self->predicted = neighbour(self, self->predicted, 1);
    self->predicted.exists = ++self->misses < MAX_MISSES;
    self->may_skip_search = false;
    return false;
}

/* This and step() do the next piece of work, and set `found` if that gave a burst. They return
 * false if they need more samples first. */
static bool step_detected(jscc_synchroniser *self, jscc_acquired_burst *out, bool *found)
{
    const jscc_burst_layout *layout = &self->layouts[self->detected.kind];
    if (self->knows_kind) {
        if (!has_symbols(self, &self->detected, layout->symbols))
            return false;
        *found = deliver_detected(self, out);
    } else if (self->has_weights) {
        if (!has_samples_to(self, start_of(&self->detected) + self->longest))
            return false;
        weigh_pilots(self, out);
    } else {
        if (!has_symbols(self, &self->detected, layout->preamble + 2 * JSCC_HEAD_BITS))
            return false;
        weigh_head(self);
    }
    return true;
}

static bool step(jscc_synchroniser *self, jscc_acquired_burst *out, bool *found)
{
    const location *predicted = &self->predicted;
    const int64_t next_start = self->detected.exists ? start_of(&self->detected) : self->searched;
    if (predicted->exists && start_of(predicted) + SAME_BURST < next_start) {
        /* The search has passed the predicted place. */
        if (!has_symbols(self, predicted, self->layouts[predicted->kind].symbols))
            return false;
        *found = deliver_predicted(self, out);
    } else if (self->detected.exists) {
        return step_detected(self, out, found);
    } else if (predicted->exists && self->may_skip_search) {
        if (!has_symbols(self, predicted, self->layouts[predicted->kind].preamble))
            return false;
        check_predicted_preamble(self);
    } else {
        /* A whole block is cheapest, but a burst that could be complete must not wait for one. */
        const int64_t wanted = jscc_earlier(JSCC_DETECTOR_BLOCK - SEARCH_LEAD, self->shortest);
        if (!has_samples_to(self, self->searched + wanted) || self->searched >= self->input.end)
            return false;
        search(self);
    }
    return true;
}

bool jscc_synchroniser_read(jscc_synchroniser *self, jscc_acquired_burst *burst)
{
    bool found = false;
    while (!found && step(self, burst, &found))
        continue;
    if (!found && self->input.has_ended)
        begin_stream(self);
    return found;
}
