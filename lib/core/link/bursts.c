/* The bursts that carry a code's frames: their description, and the public sender and receiver. */
#include "link/bursts.h"

#include "base/error.h"
#include "link/burst/sender.h"
#include "link/burst/synchroniser.h"

#define MAX_BURST_SAMPLES (1 << 24)

struct jscc_burst_receiver {
    jscc_arena arena;
    jscc_synchroniser *synchroniser;
    jscc_demodulator *demodulator;
    jscc_acquired_burst acquired;
    float *llrs;
    float *symbols;
    jscc_burst burst;
};

jscc_burst_description jscc_describe_burst(const jscc_code *code)
{
    return (jscc_burst_description){
        .chirp = 260, .pilot_period = 20, .frame_bits = jscc_packed_frame_bits(code)};
}

size_t jscc_burst_symbols(const jscc_code *code)
{
    return jscc_burst_layout_of(jscc_describe_burst(code), NULL).spacing;
}

bool jscc_check_burst(const jscc_code *code, double samples_per_symbol, jscc_error *error)
{
    if (!jscc_check_samples_per_symbol(samples_per_symbol, error))
        return false;
    const double samples = (double)jscc_burst_symbols(code) * samples_per_symbol;
    return samples <= MAX_BURST_SAMPLES ||
           jscc_reject(error, "a burst of %s would have %.0f samples; the limit is %d",
                       jscc_code_name(code), samples, MAX_BURST_SAMPLES);
}

jscc_burst_sender *jscc_burst_sender_create(const jscc_code *code, double samples_per_symbol,
                                            double peak, jscc_error *error)
{
    if (!jscc_check_burst(code, samples_per_symbol, error))
        return NULL;
    return jscc_burst_sender_for(jscc_describe_burst(code), samples_per_symbol, peak, error);
}

jscc_burst_receiver *jscc_burst_receiver_create(const jscc_code *code, double samples_per_symbol,
                                                jscc_error *error)
{
    jscc_burst_receiver *self = jscc_check_burst(code, samples_per_symbol, error)
                                    ? jscc_arena_create(sizeof *self, error)
                                    : NULL;
    if (!self)
        return NULL;
    jscc_arena *arena = &self->arena;
    const jscc_synchroniser_settings settings = {.samples_per_symbol = samples_per_symbol,
                                                 .kinds = 1,
                                                 .descriptions = {jscc_describe_burst(code)}};
    self->llrs = jscc_arena_allocate(arena, jscc_packed_frame_bits(code), sizeof(float));
    self->symbols = jscc_arena_allocate(arena, jscc_packed_frame_bits(code), 2 * sizeof(float));
    self->synchroniser = jscc_synchroniser_create(&settings, arena);
    if (self->synchroniser) {
        self->acquired = jscc_synchroniser_new_burst(self->synchroniser, arena);
        self->demodulator =
            jscc_demodulator_create(jscc_synchroniser_layouts(self->synchroniser), arena);
    }
    return jscc_arena_finish(arena, error);
}

void jscc_burst_receiver_destroy(jscc_burst_receiver *receiver)
{
    jscc_arena_free((jscc_arena *)receiver);
}

bool jscc_burst_receiver_tune(jscc_burst_receiver *receiver, double offset, jscc_error *error)
{
    return jscc_synchroniser_tune(receiver->synchroniser, offset, error);
}

jscc_interference jscc_burst_receiver_interference(const jscc_burst_receiver *receiver)
{
    return jscc_synchroniser_interference(receiver->synchroniser);
}

size_t jscc_burst_receiver_write(jscc_burst_receiver *receiver, const float *samples, size_t count)
{
    return jscc_synchroniser_write(receiver->synchroniser, samples, count);
}

void jscc_burst_receiver_end(jscc_burst_receiver *receiver)
{
    jscc_synchroniser_end(receiver->synchroniser);
}

const jscc_burst *jscc_burst_receiver_read(jscc_burst_receiver *receiver)
{
    if (!jscc_synchroniser_read(receiver->synchroniser, &receiver->acquired))
        return NULL;
    receiver->burst = jscc_demodulator_run(receiver->demodulator, &receiver->acquired,
                                           receiver->llrs, receiver->symbols);
    return &receiver->burst;
}
