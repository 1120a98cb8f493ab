/* A frequency translator and a polyphase resampler for any ratio. */
#include "link/burst/front_end/resampler.h"

#include "base/bits.h"
#include "link/burst/arithmetic.h"
#include "link/burst/layout.h"

#include <volk/volk.h>

enum {
    /* The filter reaches this many symbols to each side, under a Blackman window. Its cutoff is
     * half the lower sample rate, with a transition of about 0.16 symbol rates to each side. */
    SPAN_SYMBOLS = 8,

    /* The error from rounding a time to these steps is below -50 dB. */
    PHASES_PER_SYMBOL = 512,

    /* VOLK 2.5 needs aligned taps even in its unaligned kernels, and is fastest on 16 at a time. */
    TAP_BLOCK = 16,

    /* The input is translated for this many outputs at a time. */
    CHUNK = 256
};

jscc_resampler jscc_resampler_for(double samples_per_symbol, jscc_arena *arena)
{
    jscc_resampler self = {.step = samples_per_symbol / JSCC_OVERSAMPLING,
                           .reach = (size_t)ceil(SPAN_SYMBOLS * samples_per_symbol),
                           .phases = (size_t)ceil(PHASES_PER_SYMBOL / samples_per_symbol)};
    self.taps = jscc_round_up(2 * self.reach, TAP_BLOCK);
    self.filters = jscc_arena_allocate(arena, self.phases * self.taps, sizeof(float));
    self.translated = jscc_arena_allocate(arena, (size_t)(CHUNK * self.step) + self.taps + 4,
                                          sizeof(float complex));
    const double cutoff = fmin(samples_per_symbol, JSCC_OVERSAMPLING) / 2 / samples_per_symbol;
    for (size_t phase = 0; self.filters && phase < self.phases; phase++) {
        for (size_t i = 0; i < self.taps; i++) {
            const double delay =
                (double)phase / (double)self.phases + (double)self.reach - 1 - (double)i;
            self.filters[phase * self.taps + i] =
                (float)jscc_low_pass(delay, cutoff, SPAN_SYMBOLS * samples_per_symbol);
        }
    }
    return self;
}

/* Returns an output's time from input sample `origin` on, in the steps of the filters' phases. */
static size_t tick_of(const jscc_resampler *self, int64_t output, int64_t origin)
{
    return (size_t)lrint(((double)output * self->step - (double)origin) * (double)self->phases);
}

void jscc_resampler_run(const jscc_resampler *self, const float complex *in, int64_t in_first,
                        double centre, int64_t first, size_t count, float complex *out)
{
    const double frequency = -centre / (self->step * JSCC_OVERSAMPLING);
    for (size_t done = 0; done < count; done += CHUNK) {
        const int64_t start = first + (int64_t)done;
        const size_t size = jscc_min(count - done, CHUNK);
        const int64_t origin = (int64_t)((double)start * self->step);
        const int64_t earliest = origin + 1 - (int64_t)self->reach;
        const float complex *values = in + (earliest - in_first);
        if (centre != 0) {
            const size_t last = tick_of(self, start + (int64_t)size - 1, origin) / self->phases;
            jscc_rotate(values, self->translated, last + self->taps, frequency * (double)earliest,
                        frequency);
            values = self->translated;
        }
        for (size_t i = 0; i < size; i++) {
            const size_t tick = tick_of(self, start + (int64_t)i, origin);
            volk_32fc_32f_dot_prod_32fc(out + done + i, values + tick / self->phases,
                                        self->filters + tick % self->phases * self->taps,
                                        (unsigned)self->taps);
        }
    }
}
