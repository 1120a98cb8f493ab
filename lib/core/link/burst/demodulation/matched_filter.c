/* Removes a burst's carrier offset, and applies the matched filter as a polyphase filter. */
#include "link/burst/demodulation/matched_filter.h"

#include "base/bits.h"
#include "base/error.h"
#include "link/burst/arithmetic.h"

#include <stdlib.h>
#include <string.h>
#include <volk/volk.h>

enum {
    TAPS = 2 * JSCC_PULSE_SPAN * JSCC_OVERSAMPLING,

    /* Steps of time in a sample. Their error is below -50 dB. */
    PHASES = 128,

    /* The timing is held constant over TIMING_CHUNK samples, and the frequency over
     * FREQUENCY_CHUNK. */
    TIMING_CHUNK = JSCC_FILTER_BLOCK,
    FREQUENCY_CHUNK = 256,

    /* The samples that are kept on each side, for the filter and for changes of the timing. */
    SLACK = JSCC_FILTER_MARGIN + TAPS + TIMING_CHUNK
};

static size_t baseband_samples(size_t symbols)
{
    return (size_t)((double)symbols * JSCC_OVERSAMPLING * (1 + JSCC_MAX_CLOCK_OFFSET)) + 2 * SLACK;
}

static size_t output_samples(size_t symbols)
{
    return jscc_round_up(JSCC_OVERSAMPLING * symbols + 2 * JSCC_FILTER_MARGIN, TIMING_CHUNK);
}

bool jscc_matched_filter_init(jscc_matched_filter *self, size_t symbols, jscc_error *error)
{
    float complex *output = jscc_allocate(output_samples(symbols), sizeof *output, error);
    *self = (jscc_matched_filter){
        .output = output ? output + JSCC_FILTER_MARGIN : NULL,
        .taps = jscc_allocate(PHASES * TAPS, sizeof(float), error),
        .baseband = jscc_allocate(baseband_samples(symbols), sizeof(float complex), error)};
    if (!self->output || !self->taps || !self->baseband)
        return false;
    for (size_t phase = 0; phase < PHASES; phase++) {
        for (size_t i = 0; i < TAPS; i++) {
            const double delay = (double)phase / PHASES + TAPS / 2.0 - 1 - (double)i;
            self->taps[phase * TAPS + i] =
                (float)(jscc_pulse(delay / JSCC_OVERSAMPLING) / sqrt(JSCC_OVERSAMPLING));
        }
    }
    return true;
}

void jscc_matched_filter_free(jscc_matched_filter *self)
{
    free(self->output ? self->output - JSCC_FILTER_MARGIN : NULL);
    free(self->taps);
    free(self->baseband);
}

static long within(long value, long low, long high)
{
    return value < low ? low : value > high ? high : value;
}

static void remove_carrier(jscc_matched_filter *self, const jscc_synchronisation *sync, long first,
                           long end)
{
    for (long at = first; at < end; at += FREQUENCY_CHUNK) {
        const double chunk = (double)FREQUENCY_CHUNK / JSCC_OVERSAMPLING;
        const double time = ((double)(self->first + at) - sync->start) / JSCC_OVERSAMPLING;
        const double phase = (sync->frequency + sync->doppler_rate * time / 2) * time;
        const double frequency = sync->frequency + sync->doppler_rate * (time + chunk / 2);
        jscc_rotate(self->baseband + at, self->baseband + at,
                    (size_t)within(end - at, 0, FREQUENCY_CHUNK), -phase,
                    -frequency / JSCC_OVERSAMPLING);
    }
}

void jscc_matched_filter_load(jscc_matched_filter *self, const jscc_segment *segment,
                              const jscc_synchronisation *sync, size_t symbols)
{
    self->kernels = segment->kernels;
    self->first = lrint(sync->start) - SLACK;
    self->count = baseband_samples(symbols);
    const long first = within(-self->first, 0, (long)self->count);
    const long end = within((long)segment->count - self->first, first, (long)self->count);
    memset(self->baseband, 0, (size_t)first * sizeof(float complex));
    memset(self->baseband + end, 0, (self->count - (size_t)end) * sizeof(float complex));
    if (first == end)
        return;
    const float complex *samples = segment->samples + (self->first + first);
    if (sync->is_inverted)
        volk_32fc_conjugate_32fc(self->baseband + first, samples, (unsigned)(end - first));
    else
        memcpy(self->baseband + first, samples, (size_t)(end - first) * sizeof *samples);
    remove_carrier(self, sync, first, end);
}

void jscc_matched_filter_run(jscc_matched_filter *self, const jscc_synchronisation *sync,
                             size_t symbols)
{
    const long end = (long)output_samples(symbols) - JSCC_FILTER_MARGIN;
    const long last_input = (long)self->count - TIMING_CHUNK - TAPS;
    for (long at = -JSCC_FILTER_MARGIN; at < end; at += TIMING_CHUNK) {
        const double time = sync->start - (double)self->first + (double)at +
                            sync->clock_offset * ((double)at + TIMING_CHUNK / 2.0);
        const long tick = within(lrint(time * PHASES), 0, (long)self->count * PHASES);
        const long input = within(tick / PHASES + 1 - TAPS / 2, 0, last_input);
        self->kernels->filter((const float *)(self->baseband + input),
                              self->taps + tick % PHASES * TAPS, TAPS, 2,
                              (float *)(self->output + at), 2 * TIMING_CHUNK);
    }
}
