/* One burst's samples, and the matched filter's output at any time within them. */
#include "link/burst/baseband.h"

#include "base/bits.h"
#include "base/error.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <volk/volk.h>

enum {
    /* Steps of time in a sample. Their error is below -45 dB. */
    PHASES = 64,

    /* Symbols kept on each side: less than the silence, so that all are this burst's own. */
    MARGIN = JSCC_PULSE_SPAN + (int)JSCC_MOST_OFFSET + 4,

    /* VOLK 2.5 needs aligned taps even in its unaligned kernels, and is fastest on 16 at a time. */
    TAP_BLOCK = 16
};

static size_t samples_for(const jscc_baseband *self, size_t symbols)
{
    return (size_t)(((double)symbols * (1 + JSCC_MOST_DRIFT) + 2 * MARGIN) *
                    self->samples_per_symbol);
}

bool jscc_baseband_init(jscc_baseband *self, const jscc_burst_layout *layout, jscc_error *error)
{
    const double step = layout->samples_per_symbol;
    *self =
        (jscc_baseband){.samples_per_symbol = step,
                        .taps = TAP_BLOCK * (size_t)ceil(2 * JSCC_PULSE_SPAN * step / TAP_BLOCK)};
    self->pulses = jscc_allocate(PHASES * self->taps, sizeof(float), error);
    self->slopes = jscc_allocate(PHASES * self->taps, sizeof(float), error);
    self->samples = jscc_allocate(samples_for(self, layout->symbols), sizeof(float complex), error);
    if (!self->pulses || !self->slopes || !self->samples)
        return false;
    const double wiggle = 0.01;
    for (size_t phase = 0; phase < PHASES; phase++) {
        for (size_t i = 0; i < self->taps; i++) {
            const double time =
                ((double)phase / PHASES + (double)self->taps / 2 - 1 - (double)i) / step;
            const bool inside = fabs(time) + wiggle < JSCC_PULSE_SPAN;
            const double rise = inside ? jscc_pulse(time + wiggle) - jscc_pulse(time - wiggle) : 0;
            self->pulses[phase * self->taps + i] = (float)(jscc_pulse(time) / step);
            self->slopes[phase * self->taps + i] = (float)(rise / (2 * wiggle) / step);
        }
    }
    return true;
}

void jscc_baseband_free(jscc_baseband *self)
{
    free(self->pulses);
    free(self->slopes);
    free(self->samples);
}

/* Zeros stand for samples that were lost, and stay zeros: less a large DC, they would be impulses.
 */
static void remove_dc(const float complex *samples, size_t count, float complex *result)
{
    double complex sum = 0;
    size_t lost = 0;
    for (size_t i = 0; i < count; i++) {
        sum += samples[i];
        lost += samples[i] == 0;
    }
    const float complex mean = (float complex)(sum / (double)jscc_max(count - lost, 1));
    for (size_t i = 0; i < count; i++)
        result[i] = samples[i] == 0 ? 0 : samples[i] - mean;
}

void jscc_baseband_load(jscc_baseband *self, const float complex *samples, size_t count,
                        jscc_sighting sighting, size_t symbols)
{
    const size_t first = (size_t)(sighting.start - MARGIN * self->samples_per_symbol);
    const size_t wanted = samples_for(self, symbols);
    const size_t own = (size_t)((double)(symbols + 2 * MARGIN) * self->samples_per_symbol);
    const size_t present = jscc_min(own, count - first);
    samples += first;
    self->start = sighting.start - (double)first;

    remove_dc(samples, present, self->samples);
    memset(self->samples + present, 0, (wanted - present) * sizeof *samples);

    const float complex turn =
        (float complex)cexp(-2 * I * M_PI * sighting.frequency / self->samples_per_symbol);
    float complex phase = 1;
    volk_32fc_s32fc_x2_rotator_32fc(self->samples, self->samples, turn, &phase, (unsigned)present);
}

void jscc_baseband_read(const jscc_baseband *self, double time, float complex *value,
                        float complex *slope)
{
    const size_t tick = (size_t)lrint((self->start + time * self->samples_per_symbol) * PHASES);
    const float complex *samples = self->samples + tick / PHASES + 1 - self->taps / 2;
    const size_t row = tick % PHASES * self->taps;
    volk_32fc_32f_dot_prod_32fc(value, samples, self->pulses + row, (unsigned)self->taps);
    volk_32fc_32f_dot_prod_32fc(slope, samples, self->slopes + row, (unsigned)self->taps);
}
