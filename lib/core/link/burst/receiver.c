/* The burst receiver: it decides where in the stream the bursts lie, and runs the stages on them.
 *
 * The samples pass through these stages:
 *
 * 1. input.c tunes them, resamples them to two a symbol, and buffers them.
 * 2. front_end/ removes DC, impulses and tones from one segment of that buffer.
 * 3. detector.c correlates the segment with the preamble's two chirps, which gives detections
 *    with a coarse time and carrier frequency.
 * 4. demodulation/ confirms a detection. Once the whole burst is in the buffer, the front end
 *    runs again on just that, and demodulation/ synchronises, equalises and computes the LLRs.
 *
 * A burst is found in one of three ways, which are tried in this order:
 *
 * 1. Its preamble is where the burst before it predicts. This is the cheapest.
 * 2. The detector finds its preamble. The search goes on right behind each preamble, and not
 *    after its burst, because the next burst begins early if samples were dropped.
 * 3. Its preamble was lost, but its pilots are where a neighbouring burst predicts.
 */
#include "base/bits.h"
#include "base/error.h"
#include "link/burst/demodulation/demodulator.h"
#include "link/burst/detector.h"
#include "link/burst/input.h"

#include <math.h>
#include <stdlib.h>

/* All of these count resampled samples. */
enum {
    PREAMBLE = JSCC_OVERSAMPLING * JSCC_PREAMBLE,

    /* A burst's segment reaches this far beyond its symbols. That is less than the silence around
     * the burst, even with the resampler's delay, so no other burst is in it or waited for. */
    BURST_LEAD = JSCC_OVERSAMPLING * 14,
    BURST_TRAIL = JSCC_OVERSAMPLING * 10,

    /* One chirp and a peak of noise can look like a preamble. So of all detections that lie within
     * this distance of each other, only the one with the highest coherent preamble score is kept.
     */
    DETECTION_WINDOW = PREAMBLE / 2 + 320,

    /* To detect a preamble, the search needs this many samples before its start, and this many
     * after. */
    SEARCH_LEAD = 192,
    SEARCH_TRAIL = PREAMBLE + DETECTION_WINDOW,

    /* Two starts that are closer than this are of the same burst. */
    SAME_BURST = 48
};

enum {
    /* A prediction is given up after so many bursts in a row that were not there. */
    MAX_MISSES = 4
};

/* The time and frequency of a burst that has been detected or is predicted. Its start counts from
 * the start of the stream. */
typedef struct {
    bool exists;
    jscc_synchronisation sync;
} location;

struct jscc_burst_receiver {
    jscc_burst_layout layout;
    jscc_input input;
    jscc_front_end front_end;
    jscc_detector *detector;
    jscc_demodulator *demodulator;
    int64_t length; /* from a burst's start to the end of its segment */
    int64_t period; /* from a burst's start to that of the next, if they come back to back */

    int64_t searched; /* The search is complete up to this position. */
    location detected;
    bool may_look_back; /* The detected burst's predecessor has not been looked for. */
    location predicted;
    bool may_skip_search; /* Testing the predicted preamble may replace the search. */
    int misses;
    double latest_start; /* the start of the latest burst that was delivered */
    double pilots_end;   /* the end of the latest burst whose pilots were found */

    int64_t segment_start;

    /* `tones` and `blanked` are summed over the segments, each times its length. `tone_frequency`
     * is the latest. */
    jscc_interference interference_sums;
    double summed_samples;
    jscc_burst burst;
};

static void begin_stream(jscc_burst_receiver *self)
{
    jscc_input_restart(&self->input);
    self->searched = -SAME_BURST;
    self->detected.exists = self->predicted.exists = false;
    self->latest_start = self->pilots_end = -INFINITY;
}

static bool prepare(jscc_burst_receiver *self, const jscc_code *code, double samples_per_symbol,
                    jscc_error *error)
{
    if (!jscc_burst_layout_init(&self->layout, code, samples_per_symbol, error))
        return false;
    self->length = (int64_t)(JSCC_OVERSAMPLING * self->layout.symbols + BURST_TRAIL);
    self->period = (int64_t)(JSCC_OVERSAMPLING * jscc_burst_symbols(code));
    const size_t longest = jscc_max((size_t)self->length + BURST_LEAD, JSCC_DETECTOR_BLOCK);
    self->detector = jscc_detector_create(&self->layout, error);
    self->demodulator = jscc_demodulator_create(&self->layout, error);
    if (!self->detector || !self->demodulator ||
        !jscc_front_end_init(&self->front_end, longest, error) ||
        !jscc_input_init(&self->input, samples_per_symbol, 6 * longest, error))
        return false;
    self->input.clipping.memory = (double)jscc_burst_symbols(code) * samples_per_symbol;
    begin_stream(self);
    return true;
}

jscc_burst_receiver *jscc_burst_receiver_create(const jscc_code *code, double samples_per_symbol,
                                                jscc_error *error)
{
    jscc_burst_receiver *receiver = jscc_allocate(1, sizeof *receiver, error);
    if (receiver && prepare(receiver, code, samples_per_symbol, error))
        return receiver;
    jscc_burst_receiver_destroy(receiver);
    return NULL;
}

void jscc_burst_receiver_destroy(jscc_burst_receiver *receiver)
{
    if (!receiver)
        return;
    jscc_detector_destroy(receiver->detector);
    jscc_demodulator_destroy(receiver->demodulator);
    jscc_front_end_free(&receiver->front_end);
    jscc_input_free(&receiver->input);
    jscc_burst_layout_free(&receiver->layout);
    free(receiver);
}

bool jscc_burst_receiver_tune(jscc_burst_receiver *receiver, double offset, jscc_error *error)
{
    const double farthest = (receiver->layout.samples_per_symbol - 1) / 2;
    if (!(fabs(offset) <= farthest))
        return jscc_reject(error,
                           "an offset of %g symbol rates is outside the band: at %g samples a "
                           "symbol, the limit is %g to each side",
                           offset, receiver->layout.samples_per_symbol, farthest);
    jscc_resampler_tune(receiver->input.resampler, offset);
    return true;
}

jscc_interference jscc_burst_receiver_interference(const jscc_burst_receiver *receiver)
{
    const jscc_interference *sums = &receiver->interference_sums;
    const jscc_clipping_meter *clipping = &receiver->input.clipping;
    const double samples = fmax(receiver->summed_samples, 1);
    return (jscc_interference){sums->tones / samples, sums->tone_frequency, sums->blanked / samples,
                               clipping->clipped_values / fmax(clipping->values, 1)};
}

static int64_t start_of(const location *burst)
{
    return llrint(burst->sync.start);
}

static int64_t earlier(int64_t a, int64_t b)
{
    return a < b ? a : b;
}

size_t jscc_burst_receiver_write(jscc_burst_receiver *receiver, const float *samples, size_t count)
{
    int64_t oldest = receiver->searched - SEARCH_TRAIL;
    if (receiver->predicted.exists)
        oldest = earlier(oldest, start_of(&receiver->predicted));
    return jscc_input_write(&receiver->input, samples, count,
                            oldest - receiver->period - SEARCH_TRAIL);
}

void jscc_burst_receiver_end(jscc_burst_receiver *receiver)
{
    jscc_input_end(&receiver->input);
}

static bool has_samples_to(const jscc_burst_receiver *self, int64_t position)
{
    return self->input.has_ended || self->input.end >= position;
}

/* Runs the front end on the samples from `first` up to `end`, as far as the input buffer has them.
 * Returns false if it has none of them. */
static bool clean(jscc_burst_receiver *self, int64_t first, int64_t end, jscc_weighting_rule rule)
{
    const jscc_input *input = &self->input;
    self->segment_start = first > input->first ? first : input->first;
    const int64_t count = earlier(end, input->end) - self->segment_start;
    if (count <= 0)
        return false;
    jscc_front_end_run(&self->front_end, input->samples + (self->segment_start - input->first),
                       (size_t)count, rule);
    const jscc_interference *found = &self->front_end.interference;
    self->interference_sums.tones += found->tones * (double)count;
    self->interference_sums.blanked += found->blanked * (double)count;
    if (found->tones > 0)
        self->interference_sums.tone_frequency = found->tone_frequency;
    self->summed_samples += (double)count;
    return true;
}

/* Returns where the burst `steps` after the given one would be. */
static location neighbour(const jscc_burst_receiver *self, location burst, int steps)
{
    const double samples = (double)(steps * self->period);
    burst.sync.start += samples * (1 + burst.sync.clock_offset);
    burst.sync.frequency += burst.sync.doppler_rate * samples / JSCC_OVERSAMPLING;
    return burst;
}

static void set_detected(jscc_burst_receiver *self, jscc_synchronisation in_segment)
{
    self->detected = (location){true, in_segment};
    self->detected.sync.start += (double)self->segment_start;
    self->may_look_back = true;
    self->searched = start_of(&self->detected) + PREAMBLE;
    if (self->predicted.exists) {
        self->detected.sync.clock_offset = self->predicted.sync.clock_offset;
        self->detected.sync.doppler_rate = self->predicted.sync.doppler_rate;
    }
}

static void check_predicted_preamble(jscc_burst_receiver *self)
{
    const int64_t start = start_of(&self->predicted);
    self->may_skip_search = false;
    if (!clean(self, start - BURST_LEAD, start + PREAMBLE + BURST_TRAIL, JSCC_EQUAL_POWER))
        return;
    jscc_synchronisation sync = self->predicted.sync;
    sync.start -= (double)self->segment_start;
    if (jscc_demodulator_confirm(self->demodulator, &self->front_end, &sync) > 0)
        set_detected(self, sync);
}

/* Searches one block of samples for the first preamble. */
static void search(jscc_burst_receiver *self)
{
    const int64_t first = self->searched - SEARCH_LEAD;
    const int64_t end = earlier(first + JSCC_DETECTOR_BLOCK, self->input.end);
    const bool is_last = self->input.has_ended && end == self->input.end;
    const int64_t limit = is_last ? end : end - earlier(SEARCH_TRAIL, self->length - SEARCH_LEAD);
    jscc_synchronisation detections[JSCC_MAX_DETECTIONS];
    const size_t count =
        clean(self, first, end, JSCC_EQUAL_POWER)
            ? jscc_detector_run(self->detector, &self->front_end.segment, detections)
            : 0;
    const double earliest = (double)(self->searched - SAME_BURST - self->segment_start);
    double latest = (double)(limit - self->segment_start);
    double best_score = 0;
    self->searched = limit;
    for (size_t i = 0; i < count && detections[i].start < latest; i++) {
        if (detections[i].start < earliest)
            continue;
        const double score =
            jscc_demodulator_confirm(self->demodulator, &self->front_end, &detections[i]);
        if (score > best_score) {
            best_score = score;
            latest = detections[i].start + DETECTION_WINDOW;
            set_detected(self, detections[i]);
        }
    }
}

/* Runs the front end on a whole burst, and refines its synchronisation. Returns whether its pilots
 * were found. */
static bool acquire(jscc_burst_receiver *self, location *burst, bool has_preamble)
{
    const int64_t start = start_of(burst);
    if (!clean(self, start - BURST_LEAD, start + self->length, JSCC_MAXIMUM_RATIO))
        return false;
    burst->sync.start -= (double)self->segment_start;
    const bool has_pilots =
        jscc_demodulator_acquire(self->demodulator, &self->front_end, has_preamble, &burst->sync);
    burst->sync.start += (double)self->segment_start;
    return has_pilots;
}

/* Demodulates the burst that was acquired last, and predicts the next from it. */
static const jscc_burst *deliver(jscc_burst_receiver *self, location burst, bool has_pilots)
{
    burst.sync.start -= (double)self->segment_start;
    jscc_demodulator_run(self->demodulator, &self->front_end, &burst.sync, &self->burst);
    self->latest_start = burst.sync.start += (double)self->segment_start;
    self->burst.position = burst.sync.start * self->layout.samples_per_symbol / JSCC_OVERSAMPLING;
    self->burst.interference = self->front_end.interference;
    self->burst.interference.clipped = self->input.clipping.recent;

    /* A false detection must not replace a prediction, unless it took the predicted place. */
    const double from_predicted = burst.sync.start - self->predicted.sync.start;
    if (has_pilots || !self->predicted.exists || fabs(from_predicted) < SAME_BURST) {
        self->predicted = neighbour(self, burst, 1);
        self->misses = 0;
        /* If the power varied, a stronger sender's burst may have begun on top of this one, and
         * only a search would find it. */
        self->may_skip_search = has_pilots && !self->front_end.weighting.gain_varies &&
                                self->burst.interference.blanked < 0.01;
    }
    if (has_pilots)
        self->pilots_end = burst.sync.start + (double)self->length;
    return &self->burst;
}

static bool is_vacant(const jscc_burst_receiver *self, const location *burst)
{
    const double start = burst->sync.start;
    return start > self->pilots_end - SAME_BURST && fabs(start - self->latest_start) > SAME_BURST &&
           start > (double)self->input.first - (double)self->period / 2;
}

/* Delivers the detected burst, or first its predecessor if that was missed. */
static const jscc_burst *deliver_detected(jscc_burst_receiver *self)
{
    location burst = self->detected;
    const bool has_pilots = acquire(self, &burst, true);
    location before = neighbour(self, burst, -1);
    if (self->may_look_back && has_pilots && is_vacant(self, &before)) {
        self->may_look_back = false;
        return acquire(self, &before, false) ? deliver(self, before, true) : NULL;
    }
    self->detected.exists = false;
    /* Another sender's loud packet can pass for one chirp in the search. The whole burst's front
     * end gives such samples a low weight, so test the preamble again with those weights. */
    jscc_synchronisation again = burst.sync;
    again.start -= (double)self->segment_start;
    if (!has_pilots && jscc_demodulator_confirm(self->demodulator, &self->front_end, &again) == 0)
        return NULL;
    return deliver(self, burst, has_pilots);
}

/* Delivers the predicted burst if its pilots are there, and otherwise predicts the next. */
static const jscc_burst *deliver_predicted(jscc_burst_receiver *self)
{
    location burst = self->predicted;
    if (is_vacant(self, &burst) && acquire(self, &burst, false)) {
        if (self->searched < start_of(&burst) + PREAMBLE)
            self->searched = start_of(&burst) + PREAMBLE;
        return deliver(self, burst, true);
    }
    self->predicted = neighbour(self, self->predicted, 1);
    self->predicted.exists = ++self->misses < MAX_MISSES;
    self->may_skip_search = false;
    return NULL;
}

/* Does the next piece of work, and sets `burst` if that gave one. Returns false if it needs more
 * samples first. */
static bool step(jscc_burst_receiver *self, const jscc_burst **burst)
{
    const int64_t predicted = self->predicted.exists ? start_of(&self->predicted) : 0;
    const int64_t next_start = self->detected.exists ? start_of(&self->detected) : self->searched;
    if (self->predicted.exists && predicted + SAME_BURST < next_start) {
        /* The search has passed the predicted place. */
        if (!has_samples_to(self, predicted + self->length))
            return false;
        *burst = deliver_predicted(self);
    } else if (self->detected.exists) {
        if (!has_samples_to(self, next_start + self->length))
            return false;
        *burst = deliver_detected(self);
    } else if (self->predicted.exists && self->may_skip_search) {
        if (!has_samples_to(self, predicted + PREAMBLE + BURST_TRAIL))
            return false;
        check_predicted_preamble(self);
    } else {
        /* A whole block is cheapest, but a burst that could be complete must not wait for one. */
        const int64_t wanted = earlier(JSCC_DETECTOR_BLOCK - SEARCH_LEAD, self->length);
        if (!has_samples_to(self, self->searched + wanted) || self->searched >= self->input.end)
            return false;
        search(self);
    }
    return true;
}

const jscc_burst *jscc_burst_receiver_read(jscc_burst_receiver *receiver)
{
    const jscc_burst *burst = NULL;
    while (!burst && step(receiver, &burst))
        continue;
    if (!burst && receiver->input.has_ended)
        begin_stream(receiver);
    return burst;
}
