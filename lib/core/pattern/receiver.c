/* Hands the bursts or the packets in a stream of samples to the counter, and keeps the time. */
#include "base/error.h"
#include "link/packet_modes.h"
#include "pattern/counter.h"
#include "sim/sweep.h"

#include <math.h>

/* The receiver may hold this many bursts and symbols that it has yet to report. */
#define HELD_BURSTS 3.0
#define HELD_SYMBOLS 4096.0

struct jscc_pattern_receiver {
    jscc_arena arena;
    jscc_burst_receiver *bursts; /* One of these two is NULL. */
    jscc_packet_receiver *packets;
    jscc_pattern_counter counter;
    double position; /* the samples so far */
};

static void destroy_bursts(void *receiver)
{
    jscc_burst_receiver_destroy(receiver);
}

static void destroy_packets(void *receiver)
{
    jscc_packet_receiver_destroy(receiver);
}

static void announce(const jscc_pattern_receiver *self, const jscc_burst *burst)
{
    const jscc_pattern_receiver_settings *settings = &self->counter.settings;
    if (settings->on_burst)
        settings->on_burst(burst, settings->context);
}

static void take_packet(const jscc_received_packet *packet, const jscc_burst *burst, void *context)
{
    jscc_pattern_receiver *self = context;
    announce(self, burst);
    jscc_counter_add_packet(&self->counter, packet, burst);
}

/* These two return the symbols from one burst to the next. */
static size_t listen_for_packets(jscc_pattern_receiver *self, const jscc_pattern *pattern,
                                 const jscc_pattern_receiver_settings *settings)
{
    jscc_packet_receiver_settings own = jscc_packet_receiver_defaults();
    own.samples_per_symbol = settings->samples_per_symbol;
    own.symbol_rate = settings->symbol_rate != 0 ? settings->symbol_rate : own.symbol_rate;
    own.uncertainty = settings->uncertainty;
    own.on_packet = take_packet;
    own.context = self;
    self->packets = jscc_arena_adopt(
        &self->arena, jscc_packet_receiver_create(&own, &self->arena.error), destroy_packets);
    return jscc_packet_burst_spacing(&jscc_packet_mode_at(pattern->settings.packet_mode)->burst,
                                     pattern->byte_count);
}

static size_t listen_for_bursts(jscc_pattern_receiver *self, const jscc_code *code,
                                const jscc_pattern_receiver_settings *settings)
{
    jscc_burst_receiver *bursts = jscc_burst_receiver_create_with(
        code, settings->samples_per_symbol, settings->uncertainty, &self->arena.error);
    self->bursts = jscc_arena_adopt(&self->arena, bursts, destroy_bursts);
    return jscc_burst_symbols(code);
}

jscc_pattern_receiver *jscc_pattern_receiver_create(jscc_pattern *pattern,
                                                    const jscc_pattern_receiver_settings *settings,
                                                    jscc_error *error)
{
    const jscc_code *code = pattern->info.code;
    const bool is_valid =
        pattern->decoder || !code ||
        jscc_reject(error, "this pattern has no decoder settings, so it is only sent");
    jscc_pattern_receiver *self = is_valid ? jscc_arena_create(sizeof *self, error) : NULL;
    if (!self)
        return NULL;
    const size_t symbols = code ? listen_for_bursts(self, code, settings)
                                : listen_for_packets(self, pattern, settings);
    jscc_counter_init(&self->counter, pattern, settings,
                      ceil((double)symbols * settings->samples_per_symbol), &self->arena);
    return jscc_arena_finish(&self->arena, error);
}

void jscc_pattern_receiver_destroy(jscc_pattern_receiver *receiver)
{
    jscc_arena_free((jscc_arena *)receiver);
}

bool jscc_pattern_receiver_tune(jscc_pattern_receiver *receiver, double offset, jscc_error *error)
{
    return receiver->bursts ? jscc_burst_receiver_tune(receiver->bursts, offset, error)
                            : jscc_packet_receiver_tune(receiver->packets, offset, error);
}

void jscc_pattern_receiver_narrow(jscc_pattern_receiver *receiver, double search)
{
    if (receiver->bursts)
        jscc_burst_receiver_narrow(receiver->bursts, search);
    else
        jscc_packet_receiver_narrow(receiver->packets, search);
}

static void read_bursts(jscc_pattern_receiver *self)
{
    for (const jscc_burst *burst; (burst = jscc_burst_receiver_read(self->bursts));) {
        announce(self, burst);
        jscc_counter_add_burst(&self->counter, burst);
    }
}

/* Returns the frames that should have been reported by now, if the sender paused for so long. */
static double frames_due(const jscc_pattern_receiver *self, double pause_samples)
{
    const jscc_pattern_counter *counter = &self->counter;
    const double held = HELD_BURSTS * counter->numbering.burst_samples +
                        HELD_SYMBOLS * counter->settings.samples_per_symbol;
    return jscc_counter_frames_due(counter, self->position - held - pause_samples);
}

static void check_timeout(jscc_pattern_receiver *self)
{
    jscc_pattern_counter *counter = &self->counter;
    const jscc_sweep *sweep = &counter->pattern->settings.sweep;
    if (!sweep->steps || !(counter->settings.timeout_samples > 0))
        return;
    const uint64_t step = counter->numbering.frame / sweep->frames;
    const double pauses = fmax((double)sweep->steps - (double)step, 1);
    if (frames_due(self, pauses * counter->settings.timeout_samples) <
        (double)jscc_sweep_length(sweep))
        return;
    jscc_counter_give_up(counter, UINT64_MAX);
    counter->status.is_complete = true;
}

void jscc_pattern_receiver_write(jscc_pattern_receiver *receiver, const float *samples,
                                 size_t count)
{
    if (receiver->packets)
        jscc_packet_receiver_write(receiver->packets, samples, count, NULL);
    for (size_t done = 0; receiver->bursts && done < count; read_bursts(receiver))
        done += jscc_burst_receiver_write(receiver->bursts, samples + 2 * done, count - done);
    receiver->position += (double)count;
    check_timeout(receiver);
}

void jscc_pattern_receiver_end(jscc_pattern_receiver *receiver)
{
    if (receiver->packets) {
        jscc_packet_receiver_end(receiver->packets, NULL);
    } else {
        jscc_burst_receiver_end(receiver->bursts);
        read_bursts(receiver);
    }
    jscc_counter_give_up(&receiver->counter, UINT64_MAX);
}

void jscc_pattern_receiver_stop(jscc_pattern_receiver *receiver)
{
    const double due = frames_due(receiver, 0);
    if (due > (double)receiver->counter.numbering.frame + 1)
        jscc_counter_give_up(&receiver->counter, (uint64_t)due);
}

jscc_pattern_status jscc_pattern_receiver_status(const jscc_pattern_receiver *receiver)
{
    jscc_pattern_status status = receiver->counter.status;
    status.interference = receiver->bursts ? jscc_burst_receiver_interference(receiver->bursts)
                                           : jscc_packet_receiver_interference(receiver->packets);
    return status;
}

size_t jscc_pattern_receiver_warnings(const jscc_pattern_receiver *receiver, jscc_error *warnings)
{
    return jscc_counter_warnings(&receiver->counter, warnings);
}
