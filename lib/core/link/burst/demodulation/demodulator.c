/* The chain of stages from a detected burst's cleaned samples to its LLRs. */
#include "link/burst/demodulation/demodulator.h"

#include "base/bits.h"
#include "base/error.h"
#include "base/fast_math.h"
#include "link/burst/arithmetic.h"
#include "link/burst/demodulation/acquisition.h"
#include "link/burst/demodulation/equaliser.h"
#include "link/burst/demodulation/noise.h"
#include "link/burst/demodulation/preamble.h"
#include "link/burst/demodulation/timing.h"

#include <stdlib.h>

#define HIGHEST_LLR 20.0F

/* After a step of the timing that is smaller than this many symbols, another would gain nothing. */
#define SETTLED_TIMING 0.12

enum {
    MAX_TIMING_STEPS = 4,
    SOFT_STEPS = 2
};

struct jscc_demodulator {
    const jscc_burst_layout *layout;
    jscc_matched_filter filter;
    jscc_acquisition acquisition;
    jscc_gain_estimator gain;
    jscc_symbols symbols;
    jscc_rays rays;
    jscc_equaliser_taps equaliser;
    float complex *combined; /* the rake's output, from sample -1 on */

    /* These have an entry for each of the frame's bits. */
    float complex *frame_symbols;
    float *frame_llrs;
};

jscc_demodulator *jscc_demodulator_create(const jscc_burst_layout *layout, jscc_error *error)
{
    jscc_demodulator *self = jscc_allocate(1, sizeof *self, error);
    if (!self)
        return NULL;
    self->layout = layout;
    self->combined =
        jscc_allocate(JSCC_OVERSAMPLING * layout->symbols + 1, sizeof(float complex), error);
    self->frame_symbols = jscc_allocate(layout->frame_bits, sizeof(float complex), error);
    self->frame_llrs = jscc_allocate(layout->frame_bits, sizeof(float), error);
    if (self->combined && self->frame_symbols && self->frame_llrs &&
        jscc_matched_filter_init(&self->filter, layout->symbols, error) &&
        jscc_acquisition_init(&self->acquisition, layout, error) &&
        jscc_gain_estimator_init(&self->gain, layout->groups, error) &&
        jscc_symbols_init(&self->symbols, layout, error))
        return self;
    jscc_demodulator_destroy(self);
    return NULL;
}

void jscc_demodulator_destroy(jscc_demodulator *self)
{
    if (!self)
        return;
    jscc_matched_filter_free(&self->filter);
    jscc_acquisition_free(&self->acquisition);
    jscc_gain_estimator_free(&self->gain);
    jscc_symbols_free(&self->symbols);
    free(self->combined);
    free(self->frame_symbols);
    free(self->frame_llrs);
    free(self);
}

double jscc_demodulator_confirm(jscc_demodulator *self, const jscc_front_end *front_end,
                                jscc_synchronisation *sync)
{
    return jscc_confirm_preamble(&self->filter, self->layout, &front_end->segment, sync);
}

bool jscc_demodulator_acquire(jscc_demodulator *self, const jscc_front_end *front_end,
                              bool has_preamble, jscc_synchronisation *sync)
{
    return jscc_acquire(&self->acquisition, &self->filter, &front_end->segment, has_preamble, sync);
}

/* Takes over the weight that the front end gave each symbol, and the gain that it gave each group.
 */
static void take_weights(jscc_demodulator *self, const jscc_front_end *front_end,
                         const jscc_synchronisation *sync)
{
    const jscc_segment *segment = &front_end->segment;
    float highest = 0;
    for (size_t group = 0; group < self->layout->groups; group++) {
        const double time =
            (double)(group * JSCC_GROUP * JSCC_OVERSAMPLING) * (1 + sync->clock_offset);
        const size_t first = (size_t)lrint(fmax(sync->start + time, 1));
        float *weights = self->symbols.weights + group * JSCC_GROUP;
        for (size_t i = 0; i < JSCC_GROUP; i++) {
            const size_t at = first + JSCC_OVERSAMPLING * i;
            const float *own = segment->weights + jscc_min(at, segment->count - 2);
            weights[i] = at + 1 < segment->count ? (own[-1] + 2 * own[0] + own[1]) / 4 : 0;
        }
        const size_t middle = jscc_min(first + JSCC_GROUP, segment->count - 1);
        self->gain.agc_gains[group] = front_end->weighting.gains[middle / JSCC_GAIN_CELL];
        highest = jscc_higher(highest, self->gain.agc_gains[group]);
    }
    self->gain.agc_varies = front_end->weighting.gain_varies && highest > 0;
    for (size_t group = 0; self->gain.agc_varies && group < self->layout->groups; group++)
        self->gain.agc_gains[group] /= highest;
}

static void combine_rays(jscc_demodulator *self, size_t groups)
{
    jscc_chirp_gains(&self->rays, self->symbols.chirp_gains);
    self->symbols.filtered = self->filter.output;
    if (self->rays.count == 1)
        return;
    jscc_combine_rays(&self->rays, self->filter.kernels, self->filter.output, self->combined + 1,
                      groups * JSCC_GROUP);
    self->symbols.filtered = self->combined + 1;
}

static void filter(jscc_demodulator *self, const jscc_synchronisation *sync, size_t groups)
{
    jscc_matched_filter_run(&self->filter, sync, groups * JSCC_GROUP);
    combine_rays(self, groups);
}

static void estimate_gain_from_known(jscc_demodulator *self, size_t groups)
{
    jscc_symbols_measure_known(&self->symbols, groups, self->gain.measurements);
    jscc_gain_estimator_run(&self->gain, groups);
}

/* Refines the timing until it settles. The early-late detector works only where the timing is
 * already right to a fraction of a symbol. So a long burst is taken in ever longer stretches from
 * its start, each twice as long as the one that predicts it. */
static void follow_timing(jscc_demodulator *self, jscc_synchronisation *sync)
{
    const size_t all = self->layout->groups;
    size_t groups = jscc_min(all, JSCC_ACQUISITION_GROUPS);
    for (int step = 1;; step++) {
        filter(self, sync, groups);
        estimate_gain_from_known(self, groups);
        const double moved = jscc_refine_timing(&self->symbols, self->gain.gains, groups, sync);
        if (moved >= SETTLED_TIMING && step < MAX_TIMING_STEPS)
            continue;
        if (groups == all)
            break;
        groups = jscc_min(2 * groups, all);
    }
    filter(self, sync, all);
    estimate_gain_from_known(self, all);
}

static double mean_signal_power(const jscc_demodulator *self)
{
    double sum = 0;
    for (size_t group = 0; group < self->layout->groups; group++)
        sum += jscc_power(self->gain.gains[group]);
    return sum / (double)self->layout->groups;
}

/* Estimates the echoes, and designs the equaliser if there are any. It takes two steps, because the
 * rake improves the gain estimate, and that improves the rays. */
static void estimate_echoes(jscc_demodulator *self)
{
    for (int step = 0; step < 2; step++) {
        self->rays = jscc_estimate_rays(self->filter.output, &self->symbols, self->gain.gains);
        if (step == 0 && self->rays.count == 1)
            return;
        combine_rays(self, self->layout->groups);
        estimate_gain_from_known(self, self->layout->groups);
    }
    if (self->rays.count == 1)
        return;
    /* The samples have a power of 1, and the noise has what the signal leaves of that. */
    const double signal = mean_signal_power(self);
    const double noise = fmax(1 - signal / JSCC_OVERSAMPLING, 1e-3);
    self->equaliser = jscc_design_equaliser(&self->rays, signal / noise);
    self->symbols.equaliser = &self->equaliser;
}

/* Computes the LLRs and the soft decisions, with the gains as they are now estimated. */
static void decide(jscc_demodulator *self)
{
    jscc_symbols_equalise(&self->symbols, self->gain.gains);
    jscc_estimate_noise(&self->symbols, self->gain.gains);
    jscc_symbols_decide(&self->symbols, self->gain.gains);
}

static void refine_by_soft_decisions(jscc_demodulator *self, jscc_synchronisation *sync)
{
    const size_t groups = self->layout->groups;
    decide(self);
    for (int step = 0; step < SOFT_STEPS; step++) {
        jscc_symbols_measure_all(&self->symbols, self->gain.gains, self->gain.measurements);
        jscc_gain_estimator_run(&self->gain, groups);
        if (step == 0) {
            jscc_refine_timing(&self->symbols, self->gain.gains, groups, sync);
            filter(self, sync, groups);
        }
        decide(self);
    }
}

static void write_frame(jscc_demodulator *self)
{
    const jscc_symbols *symbols = &self->symbols;
    const size_t bits = self->layout->frame_bits;
    const float scale = (float)(1 / sqrt(fmax(mean_signal_power(self), 1e-20)));
    for (size_t first = 0; first < bits; first += JSCC_GROUP_BITS) {
        const size_t symbol = jscc_symbol_of_bit(first);
        const size_t count = jscc_min(JSCC_GROUP_BITS, bits - first);
        float *points = (float *)(self->frame_symbols + first);
#pragma omp simd
        for (size_t i = 0; i < count; i++) {
            self->frame_llrs[first + i] = jscc_clamp(symbols->llrs[symbol + i], HIGHEST_LLR);
            points[2 * i] = scale * symbols->in_phase[symbol + i];
            points[2 * i + 1] = scale * symbols->quadrature[symbol + i];
        }
    }
}

void jscc_demodulator_run(jscc_demodulator *self, const jscc_front_end *front_end,
                          jscc_synchronisation *sync, jscc_burst *burst)
{
    const jscc_burst_layout *layout = self->layout;
    self->rays = JSCC_ONE_RAY;
    self->symbols.kernels = front_end->segment.kernels;
    self->symbols.equaliser = NULL;
    self->symbols.has_decisions = false;
    jscc_matched_filter_load(&self->filter, &front_end->segment, sync, layout->symbols);
    take_weights(self, front_end, sync);
    follow_timing(self, sync);
    estimate_echoes(self);
    refine_by_soft_decisions(self, sync);
    write_frame(self);

    const double sign = sync->is_inverted ? -1 : 1;
    *burst = (jscc_burst){.llrs = self->frame_llrs,
                          .symbols = (const float *)self->frame_symbols,
                          .frequency = sign * sync->frequency,
                          .clock_ppm = -1e6 * sync->clock_offset,
                          .frequency_change = sign * sync->doppler_rate * (double)layout->symbols,
                          .fading_db = jscc_gain_fading_db(&self->gain, layout->groups),
                          .swapped_iq = sync->is_inverted};
    jscc_report_snr(&self->symbols, self->gain.gains, burst);
    jscc_report_rays(&self->rays, burst);
}
