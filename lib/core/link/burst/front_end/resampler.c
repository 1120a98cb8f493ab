/* A frequency translator and a polyphase resampler for any ratio. */
#include "link/burst/front_end/resampler.h"

#include "base/bits.h"
#include "link/burst/arithmetic.h"
#include "link/burst/layout.h"

#include <string.h>
#include <volk/volk.h>

enum {
    /* The filter reaches this many symbols to each side, under a Blackman window. Its cutoff is
     * half the lower sample rate, with a transition of about 0.16 symbol rates to each side. Input
     * at exactly 2 samples a symbol is not filtered. */
    SPAN_SYMBOLS = 8,

    /* The error from rounding a time to these steps is below -50 dB. */
    PHASES_PER_SYMBOL = 512,

    /* VOLK 2.5 needs aligned taps even in its unaligned kernels, and is fastest on 16 at a time. */
    TAP_BLOCK = 16
};

struct jscc_resampler {
    double step;      /* input samples for each output sample */
    double frequency; /* to translate by, in cycles an input sample */
    size_t reach;     /* input samples to each side of an output sample */
    size_t taps;
    size_t phases;
    float *filters; /* `taps` for each phase, or NULL if the rate is right as it is */

    double phase; /* of the translation, in cycles */
    double time;  /* of the next output sample, as an index into `history` */
    float complex *history;
    size_t count;
};

static double low_pass(double symbols, double cutoff)
{
    if (fabs(symbols) >= SPAN_SYMBOLS)
        return 0;
    const double angle = M_PI * symbols / SPAN_SYMBOLS;
    const double window = 0.42 + 0.5 * cos(angle) + 0.08 * cos(2 * angle);
    return window * (symbols == 0 ? 2 * cutoff : sin(2 * M_PI * cutoff * symbols) / M_PI / symbols);
}

static void design_filters(jscc_resampler *self, double samples_per_symbol)
{
    const double cutoff = fmin(samples_per_symbol, JSCC_OVERSAMPLING) / 2;
    for (size_t phase = 0; phase < self->phases; phase++) {
        for (size_t i = 0; i < self->taps; i++) {
            const double delay =
                (double)phase / (double)self->phases + (double)self->reach - 1 - (double)i;
            self->filters[phase * self->taps + i] =
                (float)(low_pass(delay / samples_per_symbol, cutoff) / samples_per_symbol);
        }
    }
}

static void begin_stream(jscc_resampler *self)
{
    self->phase = 0;
    self->count = self->reach;
    self->time = (double)self->reach;
    if (self->history)
        memset(self->history, 0, self->count * sizeof *self->history);
}

jscc_resampler *jscc_resampler_create(double samples_per_symbol, jscc_arena *arena)
{
    jscc_resampler *self = jscc_arena_allocate(arena, 1, sizeof *self);
    if (!self)
        return NULL;
    self->step = samples_per_symbol / JSCC_OVERSAMPLING;
    if (self->step == 1)
        return self;
    self->reach = (size_t)ceil(SPAN_SYMBOLS * samples_per_symbol);
    self->taps = jscc_round_up(2 * self->reach, TAP_BLOCK);
    self->phases = (size_t)ceil(PHASES_PER_SYMBOL / samples_per_symbol);
    self->filters = jscc_arena_allocate(arena, self->phases * self->taps, sizeof(float));
    self->history =
        jscc_arena_allocate(arena, JSCC_RESAMPLER_CHUNK + 2 * self->taps, sizeof(float complex));
    if (arena->has_failed)
        return NULL;
    design_filters(self, samples_per_symbol);
    begin_stream(self);
    return self;
}

void jscc_resampler_tune(jscc_resampler *self, double offset)
{
    self->frequency = -offset / (self->step * JSCC_OVERSAMPLING);
}

static void translate(jscc_resampler *self, const float complex *in, size_t count,
                      float complex *out)
{
    if (self->frequency == 0)
        memcpy(out, in, count * sizeof *in);
    else
        jscc_rotate(in, out, count, self->phase, self->frequency);
    self->phase = fmod(self->phase + self->frequency * (double)count, 1);
}

/* Writes every output sample whose inputs are in the history, and drops those no longer needed. */
static size_t interpolate(jscc_resampler *self, float complex *out)
{
    size_t written = 0;
    for (;; written++, self->time += self->step) {
        const size_t tick = (size_t)lrint(self->time * (double)self->phases);
        const size_t centre = tick / self->phases;
        if (centre + self->reach >= self->count)
            break;
        volk_32fc_32f_dot_prod_32fc(out + written, self->history + centre + 1 - self->reach,
                                    self->filters + tick % self->phases * self->taps,
                                    (unsigned)self->taps);
    }
    const size_t dropped = (size_t)self->time - self->reach;
    self->count -= dropped;
    self->time -= (double)dropped;
    memmove(self->history, self->history + dropped, self->count * sizeof *self->history);
    return written;
}

size_t jscc_resampler_run(jscc_resampler *self, const float complex *in, size_t count,
                          float complex *out)
{
    if (!self->filters) {
        translate(self, in, count, out);
        return count;
    }
    translate(self, in, count, self->history + self->count);
    self->count += count;
    return interpolate(self, out);
}

size_t jscc_resampler_flush(jscc_resampler *self, float complex *out)
{
    size_t written = 0;
    if (self->filters) {
        memset(self->history + self->count, 0, self->reach * sizeof *self->history);
        self->count += self->reach;
        written = interpolate(self, out);
    }
    begin_stream(self);
    return written;
}
