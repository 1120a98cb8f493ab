/* Decodes test bursts, compares them with the frames that were sent, and fills the curve. */
#include "pattern/counter.h"

#include "base/bits.h"
#include "base/error.h"
#include "link/frame/signalling.h"
#include "sim/counts.h"
#include "sim/sweep.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

/* The phase is taken to be steady for so many symbols. */
enum {
    BLOCK_SYMBOLS = 64
};

static void destroy_curve(void *curve)
{
    jscc_curve_destroy(curve);
}

static const jscc_sweep *sweep_of(const jscc_pattern_counter *self)
{
    return &self->pattern->settings.sweep;
}

void jscc_counter_init(jscc_pattern_counter *self, jscc_pattern *pattern,
                       const jscc_pattern_receiver_settings *settings, double burst_samples,
                       jscc_arena *arena)
{
    *self = (jscc_pattern_counter){.pattern = pattern, .settings = *settings};
    jscc_numbering_init(&self->numbering, pattern, burst_samples, arena);
    self->llr_sums = jscc_arena_allocate(arena, pattern->info.n, sizeof(float));
    self->status.curve =
        jscc_arena_adopt(arena, jscc_curve_create(sweep_of(self), &arena->error), destroy_curve);
}

/* A data-aided estimate of Es/N0. With y the received symbols times those that were sent, Es is the
 * mean over short blocks of |mean(y)|^2, less the noise in that mean, and N0 is twice the variance
 * of the real part. So an error in the receiver's phase does not lower it, and shows as a loss. */
static double estimate_snr(const jscc_pattern *pattern, const jscc_burst *burst)
{
    const uint8_t *sent = pattern->channel + pattern->signalling_bits;
    const float *symbols = burst->symbols + 2 * pattern->signalling_bits;
    const size_t length = jscc_min(BLOCK_SYMBOLS, pattern->info.n);
    const size_t blocks = jscc_max(pattern->info.n / BLOCK_SYMBOLS, 1);
    double coherent[2] = {0};
    double energy[2] = {0};
    for (size_t first = 0; first < blocks * length; first += length) {
        for (size_t part = 0; part < 2; part++) {
            double sum = 0;
            for (size_t i = first; i < first + length; i++) {
                const double value = symbols[2 * i + part];
                sum += sent[i] ? value : -value;
                energy[part] += value * value;
            }
            coherent[part] += sum * sum / (double)length;
        }
    }
    const double freedom = (double)(blocks * (length - 1));
    const double real_variance = (energy[0] - coherent[0]) / freedom;
    const double variance = real_variance + (energy[1] - coherent[1]) / freedom;
    const double power = ((coherent[0] + coherent[1]) / (double)blocks - variance) / (double)length;
    return power / (2 * real_variance) * (freedom - 2) / freedom;
}

/* A test whose sweeps differ goes on only until it can name the sender's. */
static void update_status(jscc_pattern_counter *self)
{
    const jscc_numbering *heard = &self->numbering;
    const jscc_pattern_receiver_settings *limits = &self->settings;
    const jscc_counts total = jscc_curve_total(self->status.curve).counts;
    const bool has_sweep = sweep_of(self)->steps > 0;
    self->status.sweeps_differ =
        has_sweep && heard->heard_word &&
        heard->heard_word != (self->pattern->sweep_word & heard->heard_mask);
    if (self->status.sweeps_differ)
        self->status.is_complete = heard->heard_mask == UINT64_MAX;
    else if (has_sweep)
        self->status.is_complete = self->next_frame >= jscc_sweep_length(sweep_of(self));
    else
        self->status.is_complete =
            (limits->max_frames && total.frames >= limits->max_frames) ||
            (limits->max_frame_errors && total.frame_errors >= limits->max_frame_errors);
}

static void finish_frame(jscc_pattern_counter *self)
{
    if (self->copies == 0)
        return;
    const jscc_sweep *sweep = sweep_of(self);
    jscc_point *frame = &self->frame;
    const uint64_t number = frame->first_frame;
    if (number < self->next_frame && sweep->steps) {
        jscc_curve_reset(self->status.curve);
        self->next_frame = self->unheard = 0;
        self->restarts++;
    }
    const bool knows_losses = (self->has_counted || sweep->steps) && number > self->next_frame;
    const jscc_counts lost = jscc_lost_counts(knows_losses ? number - self->next_frame : 0);
    jscc_counts_merge(&frame->counts, &lost);
    frame->snr_db = 10 * log10(self->snr_sum / self->copies);
    frame->attenuation_db =
        sweep->steps ? jscc_sweep_attenuation(sweep, number / sweep->frames) : NAN;
    jscc_curve_add(self->status.curve, frame);
    self->has_counted = true;
    self->next_frame = number + 1;
    self->copies = 0;
    update_status(self);
    if (self->settings.on_frame && (!sweep->steps || number < jscc_sweep_length(sweep)))
        self->settings.on_frame(frame, &self->result, self->settings.context);
}

/* A later copy is decoded again as the sum of all, unless one has decoded alone. */
static void add_copy(jscc_pattern_counter *self, const jscc_burst *burst, jscc_decode_result result)
{
    jscc_pattern *pattern = self->pattern;
    const float *llrs = burst->llrs + pattern->signalling_bits;
    const bool is_first = self->copies++ == 0;
    if (is_first) {
        self->frame = (jscc_point){.first_frame = self->numbering.frame};
        self->snr_sum = 0;
        memset(self->llr_sums, 0, pattern->info.n * sizeof(float));
    }
    for (size_t i = 0; i < pattern->info.n; i++)
        self->llr_sums[i] += llrs[i];
    self->snr_sum += estimate_snr(pattern, burst);
    jscc_pattern_count_raw(pattern, llrs, &self->frame);
    if (!is_first && self->result.checks_hold)
        return;
    const bool has_sum = !is_first && pattern->info.copies > 1 && !result.checks_hold;
    self->result = has_sum ? jscc_pattern_decode(pattern, self->llr_sums) : result;
    self->frame.counts = (jscc_counts){0};
    jscc_pattern_count(pattern, &self->result, &self->frame.counts);
}

static void add(jscc_pattern_counter *self, const jscc_burst *burst, const jscc_test_burst *test,
                jscc_decode_result result, bool is_surely_a_test)
{
    if (!jscc_numbering_recognise(&self->numbering, test)) {
        self->status.foreign_frames += is_surely_a_test && result.checks_hold;
        self->status.unknown_frames += is_surely_a_test && !result.checks_hold;
        return;
    }
    if (self->numbering.frame != self->frame.first_frame)
        finish_frame(self);
    const bool is_counted = self->has_counted && self->numbering.frame + 1 == self->next_frame;
    if (self->status.is_complete || is_counted)
        return;
    add_copy(self, burst, result);
    /* A packet that has failed may yet decode under another hypothesis. */
    const bool may_come_again = self->pattern->packet_codec && !self->result.checks_hold;
    if (self->copies >= self->pattern->info.copies && !may_come_again)
        finish_frame(self);
}

void jscc_counter_add_burst(jscc_pattern_counter *self, const jscc_burst *burst)
{
    const jscc_frame_number number = jscc_pattern_word_number(burst->llrs);
    const bool is_clear = number.modulus > 1;
    if (self->status.is_complete || (!is_clear && jscc_mode_word_is_clear(burst->llrs)))
        return;
    jscc_test_burst test = {.llrs = burst->llrs + JSCC_MODE_WORD_BITS,
                            .position = burst->position,
                            .number = number,
                            .has_sweep_bit = is_clear,
                            .sweep_bit = number.modulus == JSCC_SWEEP_WORDS};
    const jscc_decode_result result = jscc_pattern_decode(self->pattern, test.llrs);
    test.checks_hold = result.checks_hold;
    add(self, burst, &test, result, is_clear);
}

/* A packet that failed is decoded once more, only to count its wrong bits. */
void jscc_counter_add_packet(jscc_pattern_counter *self, const jscc_received_packet *packet,
                             const jscc_burst *burst)
{
    jscc_pattern *pattern = self->pattern;
    if (self->status.is_complete)
        return;
    if (packet->length != pattern->byte_count || packet->mode != pattern->settings.packet_mode) {
        self->status.foreign_frames += packet->bytes != NULL;
        return;
    }
    const jscc_decode_result result = {packet->bytes != NULL, packet->iterations, pattern->info.p};
    if (packet->bytes)
        jscc_pattern_take_packet(pattern, packet->bytes);
    else
        jscc_pattern_decode(pattern, burst->llrs);
    const jscc_test_burst test = {.llrs = burst->llrs,
                                  .position = burst->position,
                                  .checks_hold = result.checks_hold,
                                  .number = {0, 1},
                                  .has_sweep_bit = result.checks_hold,
                                  .sweep_bit = pattern->decoded[pattern->info.k - 1]};
    add(self, burst, &test, result, true);
}

double jscc_counter_frames_due(const jscc_pattern_counter *self, double position)
{
    const jscc_numbering *latest = &self->numbering;
    if (!latest->has_started)
        return 0;
    return (double)latest->frame +
           (position - latest->position) / latest->burst_samples / self->pattern->info.copies;
}

void jscc_counter_give_up(jscc_pattern_counter *self, uint64_t end)
{
    finish_frame(self);
    end = jscc_min(end, jscc_sweep_length(sweep_of(self)));
    if (end <= self->next_frame || self->status.sweeps_differ)
        return;
    jscc_curve_add_lost(self->status.curve, self->next_frame, end - self->next_frame);
    self->unheard += end - self->next_frame;
    self->next_frame = end;
    update_status(self);
}

/* A receiver with a sweep of one step only wants its losses counted, which any sender allows. */
static bool sweeps_agree(const jscc_pattern_counter *self, jscc_error *warning)
{
    const jscc_numbering *heard = &self->numbering;
    const jscc_sweep *own = sweep_of(self);
    if (heard->heard_word == (self->pattern->sweep_word & heard->heard_mask) ||
        (!heard->heard_word && own->steps == 1))
        return true;
    const jscc_sweep stated = jscc_sweep_from_word(heard->heard_word);
    jscc_sweep_text senders = {"another"};
    if (heard->heard_mask == UINT64_MAX && heard->heard_word)
        senders = jscc_sweep_describe(&stated);
    else if (heard->heard_mask == UINT64_MAX)
        senders = (jscc_sweep_text){"none"};
    else if (!self->status.sweeps_differ)
        return true;
    const jscc_sweep_text receivers =
        own->steps ? jscc_sweep_describe(own) : (jscc_sweep_text){"none"};
    return jscc_reject(warning,
                       "the plans differ: the receiver's sweep is %s, and the sender's is %s",
                       receivers.text, senders.text);
}

size_t jscc_counter_warnings(const jscc_pattern_counter *self, jscc_error *warnings)
{
    size_t count = !sweeps_agree(self, warnings);
    if (self->status.sweeps_differ)
        return count;
    count += !jscc_curve_follows_sweep(self->status.curve, warnings + count);
    if (self->restarts > 0)
        jscc_reject(warnings + count++, "the sender started again, and so did the counts");
    if (self->has_counted && 2 * self->unheard > sweep_of(self)->frames)
        jscc_reject(warnings + count++,
                    "the last %" PRIu64 " frames were not heard; they count as lost, which is "
                    "wrong if the sender or the recording stopped early",
                    self->unheard);
    return count;
}
