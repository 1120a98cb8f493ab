/* Turns frames into bursts. */
#include "link/burst/sender.h"

#include "base/error.h"

#include <math.h>
#include <volk/volk.h>

enum {
    TAPS = 2 * JSCC_PULSE_SPAN,

    /* The number of polyphase branches. It is exact for 2, 3, 4, 5, 6 or 8 samples a symbol, and
     * otherwise its error is below -55 dB. */
    PHASES = 960,

    /* The number of zeros before the first symbol. */
    MARGIN = JSCC_LEAD + JSCC_PULSE_SPAN
};

struct jscc_burst_sender {
    jscc_arena arena;
    jscc_burst_layout layout;
    double samples_per_symbol;
    size_t samples;
    double power;
    float complex *symbols;                /* with zeros on both sides */
    _Alignas(64) float taps[PHASES][TAPS]; /* VOLK 2.5 needs them aligned */
};

static void design_taps(jscc_burst_sender *self, double peak)
{
    double largest = 0;
    for (int phase = 0; phase < PHASES; phase++) {
        double sum = 0;
        for (int i = 0; i < TAPS; i++) {
            const double time = (double)phase / PHASES + JSCC_PULSE_SPAN - 1 - i;
            self->taps[phase][i] = (float)jscc_root_raised_cosine(time);
            sum += fabsf(self->taps[phase][i]);
        }
        largest = fmax(largest, sum);
    }
    const double rounding = 1 - 1e-6;
    const double scale = rounding * peak / largest;
    volk_32f_s32f_multiply_32f(self->taps[0], self->taps[0], (float)scale, PHASES * TAPS);
    self->power = scale * scale;
}

jscc_burst_sender *jscc_burst_sender_for(jscc_burst_description description,
                                         double samples_per_symbol, double peak, jscc_error *error)
{
    if (!(peak >= 1e-6 && peak <= 1)) {
        jscc_reject(error, "a peak amplitude of %g is out of range: 1e-6 to 1", peak);
        return NULL;
    }
    jscc_burst_sender *self = jscc_arena_create(sizeof *self, error);
    if (!self)
        return NULL;
    self->layout = jscc_burst_layout_of(description, &self->arena);
    self->samples_per_symbol = samples_per_symbol;
    self->samples = (size_t)ceil((double)self->layout.spacing * samples_per_symbol);
    self->symbols =
        jscc_arena_allocate(&self->arena, self->layout.spacing + 2 * TAPS, sizeof(float complex));
    design_taps(self, peak);
    return jscc_arena_finish(&self->arena, error);
}

void jscc_burst_sender_destroy(jscc_burst_sender *sender)
{
    jscc_arena_free((jscc_arena *)sender);
}

size_t jscc_burst_sender_samples(const jscc_burst_sender *sender)
{
    return sender->samples;
}

double jscc_burst_sender_power(const jscc_burst_sender *sender)
{
    return sender->power;
}

void jscc_burst_sender_run(jscc_burst_sender *sender, const uint8_t *bits, float *samples)
{
    const jscc_burst_layout *layout = &sender->layout;
    float complex *symbols = sender->symbols + MARGIN;
    for (size_t i = 0; i < layout->symbols; i++)
        symbols[i] = layout->reference[i];
    for (size_t bit = 0; bit < layout->frame_bits; bit++)
        symbols[jscc_symbol_of_bit(layout, bit)] *= (float)(2 * (bits[bit] & 1) - 1);
    const double step = PHASES / sender->samples_per_symbol;
    for (size_t i = 0; i < sender->samples; i++) {
        const size_t tick = (size_t)lrint((double)i * step);
        volk_32fc_32f_dot_prod_32fc((float complex *)samples + i,
                                    sender->symbols + tick / PHASES + 1,
                                    sender->taps[tick % PHASES], TAPS);
    }
}
