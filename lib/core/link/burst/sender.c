/* Turns packed frames into bursts. */
#include "base/error.h"
#include "link/burst/layout.h"

#include <math.h>
#include <stdlib.h>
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
    jscc_burst_layout layout;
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
            self->taps[phase][i] = (float)jscc_pulse(time);
            sum += fabsf(self->taps[phase][i]);
        }
        largest = fmax(largest, sum);
    }
    const double rounding = 1 - 1e-6;
    const double scale = rounding * peak / largest;
    volk_32f_s32f_multiply_32f(self->taps[0], self->taps[0], (float)scale, PHASES * TAPS);
    self->power = scale * scale;
}

static bool prepare(jscc_burst_sender *self, const jscc_code *code, double samples_per_symbol,
                    double peak, jscc_error *error)
{
    if (!(peak >= 1e-6 && peak <= 1))
        return jscc_reject(error, "a peak amplitude of %g is out of range: 1e-6 to 1", peak);
    if (!jscc_burst_layout_init(&self->layout, code, samples_per_symbol, error))
        return false;
    self->samples = (size_t)ceil((double)jscc_burst_symbols(code) * samples_per_symbol);
    self->symbols =
        jscc_allocate(jscc_burst_symbols(code) + 2 * TAPS, sizeof(float complex), error);
    design_taps(self, peak);
    return self->symbols != NULL;
}

jscc_burst_sender *jscc_burst_sender_create(const jscc_code *code, double samples_per_symbol,
                                            double peak, jscc_error *error)
{
    jscc_burst_sender *sender = jscc_allocate(1, sizeof *sender, error);
    if (sender && prepare(sender, code, samples_per_symbol, peak, error))
        return sender;
    jscc_burst_sender_destroy(sender);
    return NULL;
}

void jscc_burst_sender_destroy(jscc_burst_sender *sender)
{
    if (!sender)
        return;
    jscc_burst_layout_free(&sender->layout);
    free(sender->symbols);
    free(sender);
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
        symbols[jscc_symbol_of_bit(bit)] *= (float)(2 * (bits[bit] & 1) - 1);
    const double step = PHASES / layout->samples_per_symbol;
    for (size_t i = 0; i < sender->samples; i++) {
        const size_t tick = (size_t)lrint((double)i * step);
        volk_32fc_32f_dot_prod_32fc((float complex *)samples + i,
                                    sender->symbols + tick / PHASES + 1,
                                    sender->taps[tick % PHASES], TAPS);
    }
}
