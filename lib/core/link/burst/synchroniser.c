/* From a sighted burst's samples to its LLRs.
 *
 * The known symbols give the frequency, the phase and the timing. Then the others join in, each by
 * its soft decision, which needs no decoder and is seven times as much evidence at -5 dB.
 */
#include "link/burst/synchroniser.h"

#include "base/bits.h"
#include "base/error.h"
#include "base/fast_math.h"
#include "link/burst/baseband.h"
#include "link/burst/tracking.h"

#include <float.h>
#include <stdlib.h>

/* The whole preamble's score, as the detector's. It is about 110 at -5.5 dB, and noise reaches
 * this about once in 10^10 samples. */
#define CONFIRMING_SCORE 28.0

/* With no noise its estimate is 0, so the SNR and the LLRs need a limit. */
#define MOST_SNR 1e5
#define MOST_LLR 20.0F

/* The search for a drift: when it starts, and how far its tries lie apart at the burst's end. */
#define DOUBTFUL_SUM 0.85
#define DRIFT_STEP_SYMBOLS 0.7

enum {
    TIMING_STEPS = 3,
    SOFT_STEPS = 2
};

struct jscc_synchroniser {
    const jscc_burst_layout *layout;
    jscc_baseband baseband;
    jscc_tracker tracker;
    double amplitude;
    double snr;

    /* For each symbol, divided by the pattern: so a known one lies around the amplitude. */
    float complex *values;
    float complex *slopes;

    /* For each of the frame's bits. */
    float complex *symbols;
    float *llrs;
};

jscc_synchroniser *jscc_synchroniser_create(const jscc_burst_layout *layout, jscc_error *error)
{
    jscc_synchroniser *self = jscc_allocate(1, sizeof *self, error);
    if (!self)
        return NULL;
    self->layout = layout;
    self->values = jscc_allocate(layout->symbols, sizeof(float complex), error);
    self->slopes = jscc_allocate(layout->symbols, sizeof(float complex), error);
    self->symbols = jscc_allocate(layout->frame_bits, sizeof(float complex), error);
    self->llrs = jscc_allocate(layout->frame_bits, sizeof(float), error);
    if (self->values && self->slopes && self->symbols && self->llrs &&
        jscc_baseband_init(&self->baseband, layout, error) &&
        jscc_tracker_init(&self->tracker, layout->groups, error))
        return self;
    jscc_synchroniser_destroy(self);
    return NULL;
}

void jscc_synchroniser_destroy(jscc_synchroniser *self)
{
    if (!self)
        return;
    jscc_baseband_free(&self->baseband);
    jscc_tracker_free(&self->tracker);
    free(self->values);
    free(self->slopes);
    free(self->symbols);
    free(self->llrs);
    free(self);
}

static size_t first_known(size_t group)
{
    return group * JSCC_GROUP + (group < JSCC_PREAMBLE_GROUPS ? 0 : JSCC_GROUP_BITS);
}

static double lateness(jscc_timing timing, size_t symbol)
{
    return timing.offset + timing.drift * (double)symbol;
}

static void filter(jscc_synchroniser *self, size_t first, size_t end)
{
    for (size_t i = first; i < end; i++)
        jscc_baseband_read(&self->baseband, (double)i + lateness(self->tracker.timing, i),
                           &self->values[i], &self->slopes[i]);
    for (size_t i = first; i < end; i++) {
        self->values[i] *= conjf(self->layout->pattern[i]);
        self->slopes[i] *= conjf(self->layout->pattern[i]);
    }
}

static jscc_evidence known_evidence(const jscc_synchroniser *self, size_t group)
{
    jscc_evidence sums = {0};
    for (size_t i = first_known(group); i < (group + 1) * JSCC_GROUP; i++) {
        sums.value += self->values[i];
        sums.slope += self->slopes[i];
        sums.weight++;
    }
    return sums;
}

static void read_known(jscc_synchroniser *self, size_t groups)
{
    for (size_t group = 0; group < groups; group++) {
        filter(self, first_known(group), (group + 1) * JSCC_GROUP);
        self->tracker.evidence[group] = known_evidence(self, group);
    }
}

bool jscc_synchroniser_confirm(jscc_synchroniser *self, const float complex *samples, size_t count,
                               jscc_sighting *sighting)
{
    jscc_baseband_load(&self->baseband, samples, count, *sighting, JSCC_PREAMBLE);
    self->tracker.timing = (jscc_timing){0};
    read_known(self, JSCC_PREAMBLE_GROUPS);
    double energy = 0;
    for (size_t i = 0; i < JSCC_PREAMBLE; i++)
        energy += crealf(self->values[i] * conjf(self->values[i]));
    const double sum = jscc_track_frequency(&self->tracker, JSCC_PREAMBLE_GROUPS);
    const double score = sum * sum / energy;
    self->amplitude = sum / JSCC_PREAMBLE;
    self->snr = score / fmax(JSCC_PREAMBLE - score, score / MOST_SNR);
    sighting->frequency += self->tracker.frequency;
    return score >= CONFIRMING_SCORE && isfinite(score);
}

/* How well the known symbols add up at a drift: about 1 if it is right. */
static double try_drift(jscc_synchroniser *self, size_t groups, double drift)
{
    const size_t known = JSCC_PREAMBLE + groups - JSCC_PREAMBLE_GROUPS;
    self->tracker.timing.drift = drift;
    read_known(self, groups);
    return jscc_track_frequency(&self->tracker, groups) / (self->amplitude * (double)known);
}

/* Newton's steps reach only about a symbol, so clocks that are far apart need a search. */
static void search_drift(jscc_synchroniser *self, size_t groups)
{
    const double step = DRIFT_STEP_SYMBOLS / (double)(groups * JSCC_GROUP);
    double best = try_drift(self, groups, 0);
    const int reach = best < DOUBTFUL_SUM ? (int)(JSCC_MOST_DRIFT / step) : 0;
    double found = 0;
    for (int i = -reach; i <= reach; i++) {
        const double sum = i == 0 ? 0 : try_drift(self, groups, i * step);
        found = sum > best ? i * step : found;
        best = fmax(sum, best);
    }
    if (reach > 0)
        try_drift(self, groups, found);
}

/* The timing must be right to a fraction of a symbol wherever it is measured. So a long burst is
 * taken in stretches, each twice as long as the one that predicts it. */
static void follow_known(jscc_synchroniser *self)
{
    jscc_tracker *tracker = &self->tracker;
    const size_t all = self->layout->groups;
    size_t groups = jscc_min(all, JSCC_FREQUENCY_GROUPS);
    search_drift(self, groups);
    for (int step = 0; step < TIMING_STEPS || groups < all; step++) {
        if (step >= TIMING_STEPS)
            groups = jscc_min(2 * groups, all);
        if (step > 0)
            read_known(self, groups);
        if (step > 0 && step < TIMING_STEPS)
            jscc_track_frequency(tracker, groups);
        jscc_track_phases(tracker, groups, self->snr, 1.0 / JSCC_GROUP);
        jscc_track_timing(tracker, groups, self->snr, self->amplitude);
    }
}

/* Sums over all symbols, turned by their phases. */
typedef struct {
    double in_phase; /* times the expected value */
    double quadrature_power;
    double weight;
} totals;

static float soft_decision(float llr)
{
    const float odds = jscc_exp_negative(fabsf(jscc_clamp(llr, MOST_LLR)));
    return copysignf((1 - odds) / (1 + odds), llr);
}

/* `scale` turns an in-phase value into an LLR. */
static jscc_evidence soft_evidence(const jscc_synchroniser *self, size_t group, float scale,
                                   totals *all)
{
    const float complex back = conjf(self->tracker.phases[group]);
    const float complex *values = self->values + group * JSCC_GROUP;
    const float complex *slopes = self->slopes + group * JSCC_GROUP;
    float expected[JSCC_GROUP];
    float quadrature[JSCC_GROUP];
    for (size_t i = 0; i < JSCC_GROUP; i++) {
        const float complex turned = values[i] * back;
        expected[i] = soft_decision(scale * crealf(turned));
        quadrature[i] = cimagf(turned);
    }
    expected[JSCC_GROUP_BITS] = 1;
    jscc_evidence sums = {0};
    float power = 0;
    for (size_t i = 0; i < JSCC_GROUP; i++) {
        sums.value += expected[i] * values[i];
        sums.slope += expected[i] * slopes[i];
        sums.weight += expected[i] * expected[i];
        power += quadrature[i] * quadrature[i];
    }
    all->quadrature_power += power;
    return sums;
}

/* Gathers every symbol's evidence, and from it the amplitude and the SNR. With a `scale` of 0, only
 * the known symbols have an expected value. Returns a symbol's mean weight. */
static double weigh(jscc_synchroniser *self, float scale)
{
    const jscc_burst_layout *layout = self->layout;
    totals all = {0};
    for (size_t group = 0; group < layout->groups; group++) {
        const bool known = group < JSCC_PREAMBLE_GROUPS;
        const float complex phase = self->tracker.phases[group];
        jscc_evidence sums =
            known ? known_evidence(self, group) : soft_evidence(self, group, scale, &all);
        const float complex turned = sums.value * conjf(phase);
        all.in_phase += crealf(turned);
        all.weight += sums.weight;
        /* Soft decisions agree with the phase that they were made at, right or wrong. Putting what
         * they should be worth in place of that agreement makes the next step Newton's. */
        if (!known && scale > 0)
            sums.value = phase * ((float)self->amplitude * sums.weight + I * cimagf(turned));
        self->tracker.evidence[group] = sums;
    }
    const double counted = scale > 0 ? (double)layout->symbols : all.weight;
    const double variance = all.quadrature_power / (double)(layout->symbols - JSCC_PREAMBLE);
    self->amplitude = fmax(all.in_phase / counted, FLT_MIN);
    self->snr =
        fmax(fmin(self->amplitude * self->amplitude / (2 * variance), MOST_SNR), 1 / MOST_SNR);
    return all.weight / (double)layout->symbols;
}

static float llr_scale(const jscc_synchroniser *self)
{
    return (float)(4 * self->snr / self->amplitude);
}

/* The step is a few hundredths of a symbol, so the slopes can stand in for filtering again. */
static void retime(jscc_synchroniser *self)
{
    const jscc_timing before = self->tracker.timing;
    jscc_track_timing(&self->tracker, self->layout->groups, self->snr, self->amplitude);
    for (size_t first = 0; first < self->layout->symbols; first += JSCC_GROUP) {
        const float step = (float)(lateness(self->tracker.timing, first) - lateness(before, first));
        for (size_t i = first; i < first + JSCC_GROUP; i++)
            self->values[i] += step * self->slopes[i];
    }
}

static void write_frame(jscc_synchroniser *self)
{
    const size_t bits = self->layout->frame_bits;
    const float scale = (float)(4 * self->snr);
    for (size_t first = 0; first < bits; first += JSCC_GROUP_BITS) {
        const size_t symbol = jscc_symbol_of_bit(first);
        const float complex back =
            conjf(self->tracker.phases[symbol / JSCC_GROUP]) / (float)self->amplitude;
        for (size_t i = 0; i < jscc_min(JSCC_GROUP_BITS, bits - first); i++)
            self->symbols[first + i] = self->values[symbol + i] * back;
    }
    for (size_t i = 0; i < bits; i++)
        self->llrs[i] = jscc_clamp(scale * crealf(self->symbols[i]), MOST_LLR);
}

jscc_burst jscc_synchroniser_run(jscc_synchroniser *self, const float complex *samples,
                                 size_t count, jscc_sighting sighting)
{
    const jscc_burst_layout *layout = self->layout;
    jscc_tracker *tracker = &self->tracker;
    jscc_baseband_load(&self->baseband, samples, count, sighting, layout->symbols);
    follow_known(self);
    filter(self, 0, layout->symbols);
    weigh(self, 0);
    for (int step = 0; step < SOFT_STEPS; step++) {
        const double known = weigh(self, llr_scale(self));
        if (step == 0)
            retime(self);
        jscc_track_phases(tracker, layout->groups, self->snr, known);
    }
    weigh(self, llr_scale(self));
    write_frame(self);
    return (jscc_burst){
        .llrs = self->llrs,
        .symbols = (const float *)self->symbols,
        .position = sighting.start + tracker->timing.offset * layout->samples_per_symbol,
        .snr_db = 10 * log10(self->snr),
        .frequency = sighting.frequency + tracker->frequency,
        .clock_ppm = -1e6 * tracker->timing.drift,
    };
}
