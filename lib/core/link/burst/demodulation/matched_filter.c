/* Removes a burst's carrier offset, and applies the matched filter as a polyphase filter. */
#include "link/burst/demodulation/matched_filter.h"

#include "base/bits.h"

#include <math.h>
#include <string.h>

enum {
    TAPS = JSCC_MATCHED_TAPS,

    /* Steps of time in a sample. Their error is below -50 dB. */
    PHASES = 128,

    /* The timing is held constant over so many samples. */
    TIMING_CHUNK = JSCC_FILTER_BLOCK,

    /* The carrier's phasor is computed anew after so many, before its rounding errors add up. */
    ROTATION_CHUNK = 1024,

    /* The samples that are kept on each side, for the filter and for changes of the timing. */
    SLACK = JSCC_FILTER_MARGIN + TAPS + TIMING_CHUNK
};

static size_t baseband_samples(size_t symbols)
{
    const double samples = (double)symbols * JSCC_OVERSAMPLING * (1 + 1e-6 * JSCC_MAX_CLOCK_PPM);
    return jscc_round_up((size_t)samples + 2 * SLACK + JSCC_POWER_BLOCK, JSCC_POWER_BLOCK);
}

static size_t output_samples(size_t symbols)
{
    return jscc_round_up(JSCC_OVERSAMPLING * symbols + 2 * JSCC_FILTER_MARGIN, TIMING_CHUNK);
}

jscc_matched_filter jscc_matched_filter_for(size_t symbols, jscc_arena *arena)
{
    float complex *output = jscc_arena_allocate(arena, output_samples(symbols), sizeof *output);
    const jscc_matched_filter self = {
        .output = output ? output + JSCC_FILTER_MARGIN : NULL,
        .taps = jscc_arena_allocate(arena, PHASES * TAPS, sizeof(float)),
        .baseband = jscc_arena_allocate(arena, baseband_samples(symbols), sizeof(float complex))};
    for (size_t phase = 0; self.taps && phase < PHASES; phase++) {
        for (size_t i = 0; i < TAPS; i++) {
            const double delay = (double)phase / PHASES + TAPS / 2.0 - 1 - (double)i;
            self.taps[phase * TAPS + i] =
                (float)(jscc_root_raised_cosine(delay / JSCC_OVERSAMPLING) /
                        sqrt(JSCC_OVERSAMPLING));
        }
    }
    return self;
}

static long within(long value, long low, long high)
{
    return value < low ? low : value > high ? high : value;
}

void jscc_matched_filter_load(jscc_matched_filter *self, const jscc_segment *segment,
                              const jscc_synchronisation *sync, size_t symbols)
{
    /* The baseband begins and ends on whole blocks of the segment. */
    const long offset = (long)(llrint(sync->start) - SLACK - segment->start) & -JSCC_POWER_BLOCK;
    self->kernels = segment->kernels;
    self->first = segment->start + offset;
    self->count = baseband_samples(symbols);
    const long first = within(-offset, 0, (long)self->count);
    const long end = within((long)segment->count - offset, first, (long)self->count);
    memset(self->baseband, 0, (size_t)first * sizeof(float complex));
    memset(self->baseband + end, 0, (self->count - (size_t)end) * sizeof(float complex));
    const double frequency = sync->frequency - (sync->is_inverted ? -1 : 1) * segment->centre;
    for (long at = first; at < end; at += ROTATION_CHUNK) {
        const double time = ((double)(self->first + at) - sync->start) / JSCC_OVERSAMPLING;
        const double cycles[3] = {-(frequency + sync->doppler_rate * time / 2) * time,
                                  -(frequency + sync->doppler_rate * time) / JSCC_OVERSAMPLING,
                                  -sync->doppler_rate /
                                      (2 * JSCC_OVERSAMPLING * JSCC_OVERSAMPLING)};
        self->kernels->rotate((const float *)(segment->samples + (offset + at)),
                              sync->is_inverted ? -1 : 1, cycles, (float *)(self->baseband + at),
                              (size_t)within(end - at, 0, ROTATION_CHUNK));
    }
}

static void run_block(jscc_matched_filter *self, const jscc_synchronisation *sync, long at,
                      bool is_short)
{
    const double middle = (double)at + (is_short ? JSCC_SHORT_FILTER_BLOCK : TIMING_CHUNK) / 2.0;
    const double time =
        sync->start - (double)self->first + (double)at + sync->clock_offset * middle;
    const long tick = within(lrint(time * PHASES), 0, (long)self->count * PHASES);
    const long input =
        within(tick / PHASES + 1 - TAPS / 2, 0, (long)self->count - TIMING_CHUNK - TAPS);
    self->kernels->matched_filter((const float *)(self->baseband + input),
                                  self->taps + tick % PHASES * TAPS, (float *)(self->output + at),
                                  is_short);
}

void jscc_matched_filter_run(jscc_matched_filter *self, const jscc_synchronisation *sync,
                             size_t symbols)
{
    const long end = (long)output_samples(symbols) - JSCC_FILTER_MARGIN;
    for (long at = -JSCC_FILTER_MARGIN; at < end; at += TIMING_CHUNK)
        run_block(self, sync, at, false);
}

const float complex *jscc_matched_filter_run_block(jscc_matched_filter *self,
                                                   const jscc_synchronisation *sync, size_t block)
{
    run_block(self, sync, (long)block * TIMING_CHUNK, false);
    return self->output + block * TIMING_CHUNK;
}

void jscc_matched_filter_run_known(jscc_matched_filter *self, const jscc_synchronisation *sync,
                                   const jscc_burst_layout *layout, size_t periods)
{
    jscc_matched_filter_run(self, sync, layout->preamble);
    for (size_t period = layout->preamble_periods; period < periods; period++)
        run_block(self, sync, JSCC_OVERSAMPLING * (long)jscc_first_known(layout, period) - 3, true);
}
