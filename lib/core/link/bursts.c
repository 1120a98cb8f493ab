/* The bursts that carry a code's frames: their description, and the public sender and receiver. */
#include "link/bursts.h"

#include "link/burst/sender.h"
#include "link/burst/synchroniser.h"

struct jscc_burst_receiver {
    jscc_arena arena;
    jscc_synchroniser *synchroniser;
    jscc_demodulator *demodulator;
    jscc_acquired_burst acquired;
    float *llrs;
    float *symbols;
    jscc_burst burst;
};

jscc_burst_description jscc_describe_burst(const jscc_code *code, jscc_uncertainty uncertainty)
{
    return (jscc_burst_description){.chirp = 260,
                                    .pilot_period = 20,
                                    .frame_bits = jscc_packed_frame_bits(code),
                                    .uncertainty = uncertainty};
}

size_t jscc_burst_symbols(const jscc_code *code)
{
    return jscc_burst_layout_of(jscc_describe_burst(code, (jscc_uncertainty){0}), NULL).spacing;
}

jscc_burst_sender *jscc_burst_sender_create(const jscc_code *code, double samples_per_symbol,
                                            double peak, jscc_error *error)
{
    if (!jscc_check_samples_per_symbol(samples_per_symbol, error))
        return NULL;
    return jscc_burst_sender_for(jscc_describe_burst(code, (jscc_uncertainty){0}),
                                 samples_per_symbol, peak, error);
}

jscc_burst_receiver *jscc_burst_receiver_create(const jscc_code *code, double samples_per_symbol,
                                                jscc_error *error)
{
    return jscc_burst_receiver_create_with(code, samples_per_symbol, (jscc_uncertainty){0}, error);
}

jscc_burst_receiver *jscc_burst_receiver_create_with(const jscc_code *code,
                                                     double samples_per_symbol,
                                                     jscc_uncertainty uncertainty,
                                                     jscc_error *error)
{
    jscc_burst_receiver *self = jscc_check_input(samples_per_symbol, uncertainty, error)
                                    ? jscc_arena_create(sizeof *self, error)
                                    : NULL;
    if (!self)
        return NULL;
    jscc_arena *arena = &self->arena;
    const jscc_synchroniser_settings settings = {
        .samples_per_symbol = samples_per_symbol,
        .search = uncertainty.frequency,
        .kinds = 1,
        .descriptions = {jscc_describe_burst(code, uncertainty)}};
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
    return jscc_input_tune(jscc_synchroniser_input(receiver->synchroniser), offset, error);
}

void jscc_burst_receiver_narrow(jscc_burst_receiver *receiver, double search)
{
    jscc_input_narrow(jscc_synchroniser_input(receiver->synchroniser), search);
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
    jscc_input_end(jscc_synchroniser_input(receiver->synchroniser));
}

const jscc_burst *jscc_burst_receiver_read(jscc_burst_receiver *receiver)
{
    if (!jscc_synchroniser_read(receiver->synchroniser, &receiver->acquired))
        return NULL;
    receiver->burst = jscc_demodulator_run(receiver->demodulator, &receiver->acquired,
                                           receiver->llrs, receiver->symbols);
    return &receiver->burst;
}
