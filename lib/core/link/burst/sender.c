/* Turns frames into bursts. */
#include "link/burst/sender.h"

#include "link/burst/pulse_shaper.h"

struct jscc_burst_sender {
    jscc_arena arena;
    jscc_burst_layout layout;
    jscc_pulse_shaper shaper;
};

jscc_burst_sender *jscc_burst_sender_for(jscc_burst_description description,
                                         double samples_per_symbol, double peak, jscc_error *error)
{
    jscc_burst_sender *self = jscc_arena_create(sizeof *self, error);
    if (!self)
        return NULL;
    self->layout = jscc_burst_layout_of(description, &self->arena);
    self->shaper =
        jscc_pulse_shaper_for(self->layout.spacing, samples_per_symbol, peak, &self->arena);
    return jscc_arena_finish(&self->arena, error);
}

void jscc_burst_sender_destroy(jscc_burst_sender *sender)
{
    jscc_arena_free((jscc_arena *)sender);
}

size_t jscc_burst_sender_samples(const jscc_burst_sender *sender)
{
    return jscc_pulse_shaper_samples(&sender->shaper, sender->layout.spacing);
}

double jscc_burst_sender_power(const jscc_burst_sender *sender)
{
    return sender->shaper.power;
}

void jscc_burst_sender_load(jscc_burst_sender *sender, const uint8_t *bits)
{
    const jscc_burst_layout *layout = &sender->layout;
    float complex *symbols = sender->shaper.symbols;
    for (size_t i = 0; i < layout->symbols; i++)
        symbols[i] = layout->reference[i];
    for (size_t bit = 0; bit < layout->frame_bits; bit++)
        symbols[jscc_symbol_of_bit(layout, bit)] *= (float)(2 * (bits[bit] & 1) - 1);
}

void jscc_burst_sender_read(const jscc_burst_sender *sender, size_t first, size_t count,
                            float *samples)
{
    jscc_pulse_shaper_read(&sender->shaper, first, count, samples);
}

void jscc_burst_sender_run(jscc_burst_sender *sender, const uint8_t *bits, float *samples)
{
    jscc_burst_sender_load(sender, bits);
    jscc_burst_sender_read(sender, 0, jscc_burst_sender_samples(sender), samples);
}
