/* Pulse shaping with a polyphase filter. */
#include "link/burst/pulse_shaper.h"

#include "base/error.h"

#include <math.h>
#include <string.h>
#include <volk/volk.h>

enum {
    TAPS = 2 * JSCC_PULSE_SPAN,

    /* The number of polyphase branches. It is exact for 2, 3, 4, 5, 6 or 8 samples a symbol, and
     * otherwise its error is below -55 dB. */
    PHASES = 960,

    /* The filter itself gives at most this many samples a symbol. */
    FILTERED_PER_SYMBOL = 120,

    /* The number of zeros before the first symbol. */
    MARGIN = JSCC_LEAD + JSCC_PULSE_SPAN
};

static void design_taps(jscc_pulse_shaper *self, double peak)
{
    double largest = 0;
    for (int phase = 0; phase < PHASES; phase++) {
        double sum = 0;
        for (int i = 0; i < TAPS; i++) {
            const double time = (double)phase / PHASES + JSCC_PULSE_SPAN - 1 - i;
            self->taps[phase * TAPS + i] = (float)jscc_root_raised_cosine(time);
            sum += fabsf(self->taps[phase * TAPS + i]);
        }
        largest = fmax(largest, sum);
    }
    const double rounding = 1 - 1e-6;
    const double scale = rounding * peak / largest;
    volk_32f_s32f_multiply_32f(self->taps, self->taps, (float)scale, PHASES * TAPS);
    self->power = scale * scale;
}

jscc_pulse_shaper jscc_pulse_shaper_for(size_t spacing, double samples_per_symbol, double peak,
                                        jscc_arena *arena)
{
    if (!(peak >= 1e-6 && peak <= 1))
        arena->has_failed =
            !jscc_reject(&arena->error, "a peak amplitude of %g is out of range: 1e-6 to 1", peak);
    float complex *symbols = jscc_arena_allocate(arena, spacing + 2 * TAPS, sizeof *symbols);
    jscc_pulse_shaper self = {.samples_per_symbol = samples_per_symbol,
                              .symbols = symbols ? symbols + MARGIN : NULL,
                              .taps = jscc_arena_allocate(arena, PHASES * TAPS, sizeof(float))};
    if (self.taps)
        design_taps(&self, peak);
    return self;
}

size_t jscc_pulse_shaper_samples(const jscc_pulse_shaper *self, size_t spacing)
{
    return (size_t)ceil((double)spacing * self->samples_per_symbol);
}

void jscc_pulse_shaper_end_burst(jscc_pulse_shaper *self, size_t count, size_t spacing)
{
    memset(self->symbols + count, 0, (spacing - count) * sizeof *self->symbols);
}

static void shape(const jscc_pulse_shaper *self, size_t tick, float complex *sample)
{
    volk_32fc_32f_dot_prod_32fc(sample, self->symbols - MARGIN + tick / PHASES + 1,
                                self->taps + tick % PHASES * TAPS, TAPS);
}

/* A second stage draws straight lines between the filter's outputs. Its images are 90 dB down. */
static void interpolate(const jscc_pulse_shaper *self, size_t first, size_t count,
                        float complex *samples)
{
    const double step = FILTERED_PER_SYMBOL / self->samples_per_symbol;
    for (size_t i = 0; i < count;) {
        const size_t point = (size_t)((double)(first + i) * step);
        float complex ends[2];
        shape(self, point * (PHASES / FILTERED_PER_SYMBOL), &ends[0]);
        shape(self, (point + 1) * (PHASES / FILTERED_PER_SYMBOL), &ends[1]);
        for (double share; i < count && (share = (double)(first + i) * step - (double)point) < 1;
             i++)
            samples[i] = ends[0] + (float)share * (ends[1] - ends[0]);
    }
}

void jscc_pulse_shaper_read(const jscc_pulse_shaper *self, size_t first, size_t count,
                            float *samples)
{
    if (self->samples_per_symbol > FILTERED_PER_SYMBOL) {
        interpolate(self, first, count, (float complex *)samples);
        return;
    }
    const double step = PHASES / self->samples_per_symbol;
    for (size_t i = 0; i < count; i++)
        shape(self, (size_t)lrint((double)(first + i) * step), (float complex *)samples + i);
}
