/* The receiver of link format 3, which joins the three layers.
 *
 * The burst layer offers a candidate with its ranked carriers, and the source model its ranked
 * contexts. A try decodes the frame with one of each. Tries are made in order of their probability,
 * down to one that rises as the budget of work runs out. The budget grows with the samples, and not
 * with the clock, so a recording always gives the same packets.
 */
#include "base/error.h"
#include "link/burst/packets/synchroniser.h"
#include "link/packet_modes.h"
#include "link/transport/model/model.h"

#include <math.h>

/* With a full budget, no try is made that is less likely than this to be the right one. */
#define LEAST_PROBABILITY 1e-3

/* A second try at a hypothesis is this share as likely to succeed as the first. */
#define SECOND_TRY 0.05

/* The work is counted in a frame's bits times its iterations. Each symbol of the stream adds this
 * much to the budget, which holds what the next number of symbols add. */
#define WORK_PER_SYMBOL 6000.0
#define BUDGET_SYMBOLS 40000.0

/* A packet may be luckier than its prediction's entropy, and take only this share of it. */
#define LUCK 0.5

/* The steepest Doppler shift that is searched, in Hz a second. A low orbit gives 150 at 437 MHz. */
#define DOPPLER_RATE 180.0

/* An oscillator drifts too, so this rate is always allowed, in cycles a symbol squared. */
#define LEAST_DOPPLER_RATE 2e-8

enum {
    MOST_CONTEXTS = 32,
    ITERATIONS = 100,

    /* A list search has this many iterations in all, each of which is about twice the work. */
    SEARCH_ITERATIONS = 2500,
    CRC_BITS = 8 * JSCC_PACKET_CRC_BYTES
};

struct jscc_packet_receiver {
    jscc_arena arena;
    jscc_packet_receiver_settings settings;
    jscc_packet_expectation expectation;
    uint64_t learnt_packets; /* the model's count when the expectation was made */
    jscc_packet_synchroniser *synchroniser;
    jscc_packet_codec *codec;
    double budget;
    double budget_position; /* up to which the stream has been added to the budget */

    /* A failed candidate that starts before this symbol is a burst that was reported already, taken
     * for another length or carrier. */
    double reported_position;

    /* The candidate that is being tried. */
    jscc_packet_candidate *candidate;
    jscc_packet_track *track; /* the one that decoded, or NULL */
    jscc_received_packet packet;
    uint8_t bytes[JSCC_MAX_PACKET_BYTES];
    bool has_failed;
    jscc_error error;
};

jscc_packet_receiver_settings jscc_packet_receiver_defaults(void)
{
    return (jscc_packet_receiver_settings){
        .samples_per_symbol = 2, .symbol_rate = 9600, .doppler_rate = DOPPLER_RATE};
}

/* Returns the Es/N0 at which a real Gaussian channel has a capacity of so many bits a symbol. */
static double shannon_limit(double bits)
{
    return (exp2(2 * bits) - 1) / 2;
}

static void update_expectation(jscc_packet_receiver *self)
{
    const jscc_source_model *model = self->settings.model;
    jscc_packet_expectation *own = &self->expectation;
    self->learnt_packets = model ? jscc_source_model_packets(model) : 0;
    own->knows_lengths = self->learnt_packets > 0;
    if (model)
        jscc_source_model_lengths(model, own->lengths);
    const double byte_bits = model ? jscc_source_model_byte_entropy(model) : 8;
    for (size_t mode = 0; mode < JSCC_PACKET_MODES; mode++) {
        const jscc_packet_mode_row *row = jscc_packet_mode_at((jscc_packet_mode)mode);
        own->least_snr[mode] = (float)row->least_snr;
        own->least_new_snr[mode] = (float)fmax(
            shannon_limit(byte_bits / (double)row->burst.bits_per_byte), row->least_snr);
    }
}

jscc_packet_receiver *jscc_packet_receiver_create(const jscc_packet_receiver_settings *settings,
                                                  jscc_error *error)
{
    const double rate = settings->symbol_rate;
    const bool is_valid =
        jscc_check_input(settings->samples_per_symbol, settings->uncertainty, error) &&
        ((rate > 0 && isfinite(rate)) ||
         jscc_reject(error, "a symbol rate of %g is not above 0", rate)) &&
        ((settings->doppler_rate >= 0 && isfinite(settings->doppler_rate)) ||
         jscc_reject(error, "a Doppler rate of %g Hz a second is not 0 or more",
                     settings->doppler_rate));
    jscc_packet_receiver *self = is_valid ? jscc_arena_create(sizeof *self, error) : NULL;
    if (!self)
        return NULL;
    self->settings = *settings;
    jscc_packet_synchroniser_settings bursts = {
        .expectation = &self->expectation,
        .samples_per_symbol = settings->samples_per_symbol,
        .uncertainty = settings->uncertainty,
        .largest_doppler_rate = fmax(settings->doppler_rate / (rate * rate), LEAST_DOPPLER_RATE)};
    for (size_t mode = 0; mode < JSCC_PACKET_MODES; mode++)
        bursts.kinds[mode] = &jscc_packet_mode_at((jscc_packet_mode)mode)->burst;
    self->synchroniser = jscc_packet_synchroniser_create(&bursts, &self->arena);
    self->codec = jscc_packet_codec_create(&self->arena);
    self->budget_position = self->reported_position = -INFINITY;
    update_expectation(self);
    return jscc_arena_finish(&self->arena, error);
}

void jscc_packet_receiver_destroy(jscc_packet_receiver *receiver)
{
    jscc_arena_free((jscc_arena *)receiver);
}

bool jscc_packet_receiver_tune(jscc_packet_receiver *receiver, double offset, jscc_error *error)
{
    return jscc_input_tune(jscc_packet_synchroniser_input(receiver->synchroniser), offset, error);
}

void jscc_packet_receiver_narrow(jscc_packet_receiver *receiver, double search)
{
    jscc_input_narrow(jscc_packet_synchroniser_input(receiver->synchroniser), search);
}

jscc_interference jscc_packet_receiver_interference(const jscc_packet_receiver *receiver)
{
    return jscc_packet_synchroniser_interference(receiver->synchroniser);
}

static bool is_done(const jscc_packet_receiver *self)
{
    return self->track || self->has_failed;
}

/* Returns whether a try that has this probability, if the candidate is real, is worth its work. */
static bool can_afford(const jscc_packet_receiver *self, double probability)
{
    const double fill = self->budget / (WORK_PER_SYMBOL * BUDGET_SYMBOLS);
    return fill > 0 && self->candidate->probability * probability >= pow(LEAST_PROBABILITY, fill);
}

static void give_priors(const void *prediction, const float *extrinsics, float *priors)
{
    jscc_prediction_priors(prediction, extrinsics, priors);
}

static void count_try(jscc_packet_receiver *self, jscc_packet_shape shape,
                      const jscc_packet_decoding *frame, jscc_packet_track *track)
{
    self->budget -= (double)jscc_packet_frame_bits(shape) * frame->iterations;
    self->packet.tries++;
    self->packet.iterations += frame->iterations;
    self->packet.needed_model = frame->good && frame->priors;
    self->track = frame->good ? track : NULL;
}

/* Makes one try, with no priors if `prediction` is NULL. */
static void decode(jscc_packet_receiver *self, jscc_packet_track *track,
                   const jscc_prediction *prediction, double least_snr)
{
    const jscc_packet_shape shape = jscc_packet_shape_of(self->packet.mode, self->packet.length);
    jscc_packet_decoding frame = {
        .llrs = jscc_packet_demodulator_llrs(self->candidate->demodulator, track, least_snr),
        .max_iterations = ITERATIONS,
        .priors = prediction ? give_priors : NULL,
        .source = prediction,
        .packet = self->bytes};
    self->has_failed = !jscc_packet_codec_decode(self->codec, shape, &frame, &self->error);
    count_try(self, shape, &frame, track);
}

/* Returns the least Es/N0 at which the candidate could carry a packet of so many bits. */
static double least_snr_for(const jscc_packet_receiver *self, double bits)
{
    const jscc_packet_mode_row *mode = jscc_packet_mode_at(self->packet.mode);
    const double symbols = (double)jscc_packet_burst_bits(&mode->burst, self->packet.length);
    return fmax(shannon_limit((bits + CRC_BITS) / symbols), mode->least_snr);
}

/* Tries a hypothesis that has some probability, unless the signal is too weak for it. A likely one
 * gets a second try, with the carrier estimated from the decoder's output (turbo synchronisation).
 */
static void try_hypothesis(jscc_packet_receiver *self, jscc_packet_track *track,
                           const jscc_prediction *prediction, double probability)
{
    const double bits = prediction ? LUCK * prediction->entropy : 8 * (double)self->packet.length;
    const double least_snr = least_snr_for(self, bits);
    jscc_packet_demodulator *demodulator = self->candidate->demodulator;
    if (jscc_packet_demodulator_highest_snr(demodulator, track) < least_snr)
        return;
    decode(self, track, prediction, least_snr);
    if (is_done(self) || !can_afford(self, SECOND_TRY * probability))
        return;
    jscc_packet_track *again = jscc_packet_demodulator_retrack(
        demodulator, track, jscc_packet_codec_posteriors(self->codec));
    decode(self, again, prediction, least_snr);
}

/* The likeliest carrier is always tried without priors, whatever the budget. */
static void try_without_priors(jscc_packet_receiver *self)
{
    jscc_packet_candidate *own = self->candidate;
    for (size_t i = 0; i < own->count && !is_done(self); i++)
        if (i == 0 || can_afford(self, own->shares[i]))
            try_hypothesis(self, &own->tracks[i], NULL, own->shares[i]);
}

static void try_contexts(jscc_packet_receiver *self, size_t tracks)
{
    jscc_source_model *model = self->settings.model;
    jscc_packet_candidate *own = self->candidate;
    jscc_packet_context contexts[MOST_CONTEXTS];
    const size_t count = model ? jscc_source_model_contexts(model, own->length, self->packet.time,
                                                            contexts, MOST_CONTEXTS)
                               : 0;
    size_t tried[MOST_CONTEXTS] = {0}; /* the tracks that each context has had */
    double total = 0;
    for (size_t i = 0; i < count; i++)
        total += contexts[i].probability;
    while (!is_done(self)) {
        size_t best = 0;
        double highest = 0;
        for (size_t i = 0; i < count; i++) {
            const double share = tried[i] < tracks ? own->shares[tried[i]] : 0;
            best = share * contexts[i].probability > highest ? i : best;
            highest = fmax(highest, share * contexts[i].probability);
        }
        if (highest == 0 || !can_afford(self, highest / total))
            return;
        try_hypothesis(self, &own->tracks[tried[best]++],
                       jscc_source_model_predict(model, &contexts[best]), highest / total);
    }
}

/* The last try at a short packet is list decoding, on the likeliest carrier. */
static void try_list(jscc_packet_receiver *self)
{
    const jscc_packet_shape shape = jscc_packet_shape_of(self->packet.mode, self->packet.length);
    jscc_packet_candidate *own = self->candidate;
    const double least_snr = least_snr_for(self, 8 * (double)shape.length);
    if (is_done(self) || !jscc_packet_is_short(shape) || !can_afford(self, 1) ||
        jscc_packet_demodulator_highest_snr(own->demodulator, own->tracks) < least_snr)
        return;
    jscc_packet_decoding frame = {
        .llrs = jscc_packet_demodulator_llrs(own->demodulator, own->tracks, least_snr),
        .max_iterations = SEARCH_ITERATIONS,
        .packet = self->bytes};
    self->has_failed = !jscc_packet_codec_search(self->codec, shape, &frame, &self->error);
    self->budget -= (double)jscc_packet_frame_bits(shape) * frame.iterations;
    count_try(self, shape, &frame, own->tracks);
}

static void refill_budget(jscc_packet_receiver *self)
{
    const jscc_packet_candidate *own = self->candidate;
    const double end = own->tracks[0].carrier.sync.start / JSCC_OVERSAMPLING +
                       (double)jscc_packet_symbols(self->packet.mode, own->length);
    self->budget = fmin(self->budget + WORK_PER_SYMBOL * fmax(end - self->budget_position, 0),
                        WORK_PER_SYMBOL * BUDGET_SYMBOLS);
    self->budget_position = fmax(self->budget_position, end);
}

static void learn(jscc_packet_receiver *self)
{
    jscc_surprise surprise = {0};
    self->has_failed =
        !jscc_source_model_learn(self->settings.model, self->bytes, self->packet.length,
                                 self->packet.time, &surprise, &self->error);
    self->packet.surprise = surprise.bits;
    update_expectation(self);
}

static void report(jscc_packet_receiver *self)
{
    const jscc_packet_candidate *own = self->candidate;
    jscc_burst burst =
        jscc_packet_demodulator_describe(own->demodulator, self->track ? self->track : own->tracks);
    if (self->track) {
        self->packet.bytes = self->bytes;
        jscc_packet_synchroniser_confirm(self->synchroniser, &burst);
    }
    if (self->track && self->settings.model)
        learn(self);
    burst.position *= self->settings.samples_per_symbol / JSCC_OVERSAMPLING;
    if (self->settings.on_packet)
        self->settings.on_packet(&self->packet, &burst, self->settings.context);
}

static void receive(jscc_packet_receiver *self)
{
    jscc_packet_candidate *own = self->candidate;
    const double start = own->tracks[0].carrier.sync.start / JSCC_OVERSAMPLING;
    self->track = NULL;
    self->packet = (jscc_received_packet){.length = own->length,
                                          .mode = (jscc_packet_mode)own->kind,
                                          .time = self->settings.start_time +
                                                  start / self->settings.symbol_rate,
                                          .surprise = NAN};
    refill_budget(self);
    try_without_priors(self);
    try_contexts(self, own->count);
    try_list(self);
    if (!is_done(self) && own->is_certain &&
        jscc_packet_demodulator_follow_fading(own->demodulator, own->tracks)) {
        try_hypothesis(self, own->tracks, NULL, 0);
        try_contexts(self, 1);
    }
    if (!self->track && !(own->is_certain && start >= self->reported_position))
        return;
    const size_t surely_its_own =
        jscc_packet_symbols(self->packet.mode, self->track ? own->length : 1);
    self->reported_position = fmax(self->reported_position, start + (double)surely_its_own);
    report(self);
}

static bool receive_all(jscc_packet_receiver *self, jscc_error *error)
{
    const jscc_source_model *model = self->settings.model;
    if (model && jscc_source_model_packets(model) != self->learnt_packets)
        update_expectation(self);
    bool succeeded = true;
    while ((self->candidate = jscc_packet_synchroniser_read(self->synchroniser))) {
        self->has_failed = false;
        receive(self);
        if (self->has_failed)
            succeeded = jscc_fail(error, "%s", self->error.message);
    }
    return succeeded;
}

bool jscc_packet_receiver_write(jscc_packet_receiver *receiver, const float *samples, size_t count,
                                jscc_error *error)
{
    bool succeeded = true;
    for (size_t done = 0; done < count; succeeded &= receive_all(receiver, error))
        done += jscc_packet_synchroniser_write(receiver->synchroniser, samples + 2 * done,
                                               count - done);
    return succeeded;
}

bool jscc_packet_receiver_end(jscc_packet_receiver *receiver, jscc_error *error)
{
    jscc_input_end(jscc_packet_synchroniser_input(receiver->synchroniser));
    const bool succeeded = receive_all(receiver, error);
    receiver->budget_position = receiver->reported_position = -INFINITY;
    return succeeded;
}
