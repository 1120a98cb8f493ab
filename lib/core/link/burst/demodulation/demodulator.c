/* The chain of stages from an acquired burst's cleaned samples to its LLRs. */
#include "link/burst/demodulation/demodulator.h"

#include "base/bits.h"
#include "link/burst/arithmetic.h"
#include "link/burst/demodulation/acquisition.h"
#include "link/burst/demodulation/equaliser.h"
#include "link/burst/demodulation/noise.h"
#include "link/burst/demodulation/timing.h"

/* After a step of the timing that is smaller than this many symbols, another would gain nothing. */
#define SETTLED_TIMING 0.12

/* A timing error of this many symbols at a burst's end costs less than 0.01 dB. With a strong
 * signal it must be smaller, since the interference between symbols then outweighs the noise. */
#define HARMLESS_TIMING 0.07

enum {
    MAX_TIMING_STEPS = 4,
    SOFT_STEPS = 2
};

struct jscc_demodulator {
    const jscc_burst_layout *layout;
    jscc_matched_filter filter;
    jscc_gain_estimator gain;
    jscc_symbols symbols;
    jscc_channel_taps taps;
    jscc_equaliser_taps equaliser;
    float complex *combined; /* the rake's output, from sample -1 on */
};

jscc_demodulator *jscc_demodulator_create(const jscc_burst_layout *layout, jscc_arena *arena)
{
    jscc_demodulator *self = jscc_arena_allocate(arena, 1, sizeof *self);
    if (!self)
        return NULL;
    const size_t periods = layout->periods + JSCC_LANES;
    self->layout = layout;
    self->filter = jscc_matched_filter_for(periods * layout->period, arena);
    self->gain = jscc_gain_estimator_for(periods, layout->preamble_periods, arena);
    self->symbols = jscc_symbols_for(layout, arena);
    self->combined = jscc_arena_allocate(arena, JSCC_OVERSAMPLING * periods * layout->period + 1,
                                         sizeof(float complex));
    return self;
}

/* Takes over the gain that the front end gave each period. */
static void take_agc_gains(jscc_demodulator *self, const jscc_segment *segment,
                           const jscc_synchronisation *sync)
{
    const jscc_burst_layout *layout = self->layout;
    float highest = 0;
    for (size_t period = 0; segment->gain_varies && period < layout->periods; period++) {
        const size_t middle =
            jscc_sample_of_symbol(segment, sync, (2 * period + 1) * layout->period / 2);
        self->gain.agc_gains[period] =
            segment->gains[jscc_min(middle, segment->count - 1) / JSCC_GAIN_CELL];
        highest = jscc_maxf(highest, self->gain.agc_gains[period]);
    }
    self->gain.agc_varies = highest > 0;
    for (size_t period = 0; self->gain.agc_varies && period < layout->periods; period++)
        self->gain.agc_gains[period] /= highest;
}

static void rake(jscc_demodulator *self)
{
    jscc_chirp_gains(&self->taps, self->layout->preamble_periods, self->symbols.chirp_gains);
    self->symbols.filtered = self->filter.output;
    if (self->taps.count == 1)
        return;
    jscc_rake(&self->taps, self->filter.kernels, self->filter.output, self->combined + 1,
              self->layout->symbols);
    self->symbols.filtered = self->combined + 1;
}

static void filter(jscc_demodulator *self, const jscc_synchronisation *sync)
{
    jscc_matched_filter_run(&self->filter, sync, self->layout->symbols);
    rake(self);
}

static void measure_known(jscc_demodulator *self, size_t periods)
{
    jscc_correlate_known(&self->symbols, periods, false, self->gain.measurements);
    for (size_t period = 0; period < self->layout->preamble_periods; period++)
        self->gain.measurements[period].weight *= self->symbols.chirp_gains[period];
}

static void estimate_gain_from_known(jscc_demodulator *self, size_t periods)
{
    measure_known(self, periods);
    self->gain.kernels->run(&self->gain, periods);
}

/* Refines the timing until it settles. The early-late detector works only where the timing is
 * already right to a fraction of a symbol. So a long burst is taken in ever longer stretches from
 * its start, each twice as long as the one that predicts it. */
static void follow_timing(jscc_demodulator *self, jscc_synchronisation *sync)
{
    const size_t all = self->layout->periods;
    size_t periods = jscc_min(all, JSCC_ACQUISITION_PERIODS);
    for (int step = 1;; step++) {
        jscc_matched_filter_run_known(&self->filter, sync, self->layout, periods);
        estimate_gain_from_known(self, periods);
        const double moved = jscc_refine_timing(&self->symbols, &self->gain, periods, sync);
        if (moved >= SETTLED_TIMING && step < MAX_TIMING_STEPS)
            continue;
        if (periods == all)
            break;
        periods = jscc_min(2 * periods, all);
    }
    filter(self, sync);
    estimate_gain_from_known(self, all);
}

/* Estimates the echoes, and designs the equaliser if there are any. It takes two steps, because the
 * rake improves the gain estimate, and that improves the taps. */
static void estimate_echoes(jscc_demodulator *self)
{
    for (int step = 0; step < 2; step++) {
        self->taps = jscc_estimate_taps(self->filter.output, &self->symbols, self->gain.gains);
        if (step == 0 && self->taps.count == 1)
            return;
        rake(self);
        estimate_gain_from_known(self, self->layout->periods);
    }
    if (self->taps.count == 1)
        return;
    /* The samples have a power of 1, and the noise has what the signal leaves of that. */
    const double signal = jscc_mean_power(self->gain.gains, self->layout->periods);
    const double noise = fmax(1 - signal / JSCC_OVERSAMPLING, 1e-3);
    self->equaliser = jscc_design_equaliser(&self->taps, signal / noise);
    self->symbols.equaliser = &self->equaliser;
}

/* Computes the LLRs and the soft decisions, with the gains as they are now estimated. */
static void demap(jscc_demodulator *self)
{
    self->symbols.kernels->equalise(&self->symbols, self->gain.gains);
    jscc_estimate_noise(&self->symbols, self->gain.gains);
    self->symbols.kernels->demap(&self->symbols, self->gain.gains);
}

static void refine_by_soft_decisions(jscc_demodulator *self, jscc_synchronisation *sync)
{
    const size_t periods = self->layout->periods;
    demap(self);
    for (int step = 0; step < SOFT_STEPS; step++) {
        measure_known(self, self->layout->preamble_periods);
        self->symbols.kernels->measure_gains(&self->symbols, self->gain.gains,
                                             self->gain.measurements);
        self->gain.kernels->run(&self->gain, periods);
        const double moved =
            step == 0 ? jscc_refine_timing(&self->symbols, &self->gain, periods, sync) : 0;
        const double snr = jscc_mean_power(self->gain.gains, periods) / self->symbols.mean_noise;
        if (moved * sqrt(1 + 10 * snr) > HARMLESS_TIMING)
            filter(self, sync);
        demap(self);
    }
}

jscc_burst jscc_demodulator_run(jscc_demodulator *self, const jscc_acquired_burst *acquired,
                                float *llrs, float *symbols)
{
    const jscc_burst_layout *layout = self->layout;
    jscc_synchronisation sync = acquired->sync;
    self->taps = JSCC_ONE_TAP;
    rake(self);
    self->symbols.equaliser = NULL;
    self->symbols.has_decisions = false;
    jscc_matched_filter_load(&self->filter, &acquired->segment, &sync, layout->symbols);
    self->symbols.kernels->load(&self->symbols, &acquired->segment, &sync);
    take_agc_gains(self, &acquired->segment, &sync);
    follow_timing(self, &sync);
    estimate_echoes(self);
    refine_by_soft_decisions(self, &sync);
    const float power = jscc_maxf(jscc_mean_power(self->gain.gains, layout->periods), 1e-20F);
    self->symbols.kernels->write_frame(&self->symbols, 1 / sqrtf(power), llrs, symbols);

    const double sign = sync.is_inverted ? -1 : 1;
    jscc_burst burst = {.llrs = llrs,
                        .symbols = symbols,
                        .position = sync.start * acquired->samples_per_symbol / JSCC_OVERSAMPLING,
                        .frequency = sign * sync.frequency,
                        .clock_ppm = -1e6 * sync.clock_offset,
                        .frequency_change = sign * sync.doppler_rate * (double)layout->symbols,
                        .fading_db = self->gain.kernels->fading_db(&self->gain, layout->periods),
                        .swapped_iq = sync.is_inverted,
                        .interference = acquired->segment.interference,
                        .frame_bits = layout->frame_bits};
    jscc_report_snr(&self->symbols, self->gain.gains, &burst);
    jscc_report_taps(&self->taps, &burst);
    return burst;
}
