/* Acquisition: a maximum-likelihood search for the sample clock offset, the carrier frequency and
 * the Doppler rate, on the preamble and the pilots.
 *
 * Each hypothesis of clock offset and Doppler rate gives one correlation for each pilot period.
 * An FFT of those then tries all frequencies at once. The search takes those two parameters in
 * turn, and stops once the pilots agree with the preamble. Without a preamble it always searches
 * the delay and the clock offset, and tries only Doppler rates near the guess.
 */
#include "link/burst/demodulation/acquisition.h"

#include "base/bits.h"
#include "link/burst/arithmetic.h"

#include <string.h>

/* The detection has given the frequency to within this many cycles over the preamble. */
#define FREQUENCY_REACH 1.04

/* The steepest Doppler rate, in cycles a symbol squared. At 500,000 symbols a second it is 500
 * kHz/s. */
#define MAX_DOPPLER_RATE 2e-6

/* Between two clock offsets that are tried, the last symbol moves by this many symbols. */
#define CLOCK_STEP_SYMBOLS 0.5

/* Between two Doppler rates that are tried, the burst's ends turn against its middle by this many
 * cycles.
 */
#define DOPPLER_STEP_CYCLES 0.35

/* A hypothesis ends the search if the pilots then add up to this share of the amplitude that the
 * preamble predicts for them. */
#define GOOD_FIT 0.8F

/* Among the many Doppler rates that are tried, one always fits noise or fading a little better than
 * none. So a Doppler rate is accepted only if its score exceeds the score without one, times this
 * factor, plus this sum. */
#define DOPPLER_FACTOR 1.25F
#define DOPPLER_BONUS 6.0F

enum {
    /* A neighbouring burst predicts the start to within this many samples. */
    DELAY_REACH = 2
};

typedef struct {
    int delay;
    double clock_offset;
    double doppler_rate;

    /* evaluate() fills in the rest. A score is the correlation's power over the energy in the same
     * samples. `fit` is the pilots' amplitude over the preamble's. */
    double frequency;
    float score;
    float pilot_score;
    float fit;
} hypothesis;

jscc_acquisition jscc_acquisition_for(const jscc_burst_layout *layout, jscc_arena *arena)
{
    jscc_acquisition self = {.layout = layout,
                             .periods = jscc_min(layout->periods, JSCC_ACQUISITION_PERIODS),
                             .bins = 256};
    while (2 * self.bins < 5 * self.periods)
        self.bins *= 2;
    self.spectrum = jscc_fourier_for(self.bins, FFTW_FORWARD, arena);
    return self;
}

static void correlate_preamble(jscc_acquisition *self)
{
    memset(self->preamble, 0, sizeof self->preamble);
    self->preamble_energy = 0;
    for (size_t i = 0; self->uses_preamble && i < self->layout->preamble; i++) {
        const float complex value = self->filtered[JSCC_OVERSAMPLING * i];
        self->preamble[i / self->layout->period] += value * conjf(self->layout->reference[i]);
        self->preamble_energy += jscc_magnitude_squared(value);
    }
}

/* Fills the FFT's input with each period's correlation under a hypothesis. Returns the pilots'
 * energy. */
static float gather(jscc_acquisition *self, const hypothesis *tried)
{
    float complex *values = self->spectrum.in;
    float energy = 0;
    memcpy(values, self->preamble, self->layout->preamble_periods * sizeof *values);
    for (size_t period = self->layout->preamble_periods; period < self->periods; period++) {
        const size_t pilot = jscc_first_known(self->layout, period);
        const long at = lrint(JSCC_OVERSAMPLING * (double)pilot * (1 + tried->clock_offset));
        values[period] = self->filtered[at + tried->delay] * crealf(self->layout->reference[pilot]);
        energy += jscc_magnitude_squared(values[period]);
    }
    /* The phase of period g is doppler_rate * (pilot period * (g + 1))^2 / 2 cycles. Its first and
     * second differences build it up without a cexp() for each period. */
    const double unit = -tried->doppler_rate * pow((double)self->layout->period, 2);
    const double complex second_difference = cexp(2 * M_PI * I * unit);
    double complex difference = cexp(M_PI * I * unit);
    double complex phasor = 1;
    for (size_t period = 0; tried->doppler_rate != 0 && period < self->periods; period++) {
        phasor *= difference;
        difference *= second_difference;
        values[period] *= (float complex)phasor;
    }
    return energy;
}

static float bin_power(const jscc_acquisition *self, long bin)
{
    return jscc_magnitude_squared(self->spectrum.out[(size_t)bin & (self->bins - 1)]);
}

/* Refines an FFT peak by quadratic interpolation. Returns the offset from the peak, in bins. */
static double interpolate(const jscc_acquisition *self, long peak)
{
    const float before = sqrtf(bin_power(self, peak - 1));
    const float after = sqrtf(bin_power(self, peak + 1));
    const float bend = 2 * sqrtf(bin_power(self, peak)) - before - after;
    return bend > fabsf(after - before) ? (after - before) / (2 * bend) : 0;
}

static hypothesis evaluate(jscc_acquisition *self, hypothesis tried)
{
    const jscc_burst_layout *layout = self->layout;
    const float pilot_energy = gather(self, &tried);
    fftwf_execute(self->spectrum.plan);
    const long reach =
        (long)(FREQUENCY_REACH * (double)self->bins / (double)layout->preamble_periods);
    long peak = 0;
    for (long bin = -reach; bin <= reach; bin++)
        peak = bin_power(self, bin) > bin_power(self, peak) ? bin : peak;
    tried.frequency =
        ((double)peak + interpolate(self, peak)) / (double)self->bins / (double)layout->period;

    const float complex step = jscc_phasor(-(double)peak / (double)self->bins);
    float complex phasor = 1;
    float complex preamble = 0;
    for (size_t period = 0; period < layout->preamble_periods; period++, phasor *= step)
        preamble += self->spectrum.in[period] * phasor;
    const float complex pilots = self->spectrum.out[(size_t)peak & (self->bins - 1)] - preamble;
    const float pilot_count = (float)(self->periods - layout->preamble_periods);
    const float tiny = 1e-20F;
    tried.score = bin_power(self, peak) / (pilot_energy + self->preamble_energy + tiny);
    tried.pilot_score = jscc_magnitude_squared(pilots) / (pilot_energy + tiny);
    tried.fit = crealf(pilots * conjf(preamble)) / (jscc_magnitude_squared(preamble) + tiny) *
                (float)layout->preamble / pilot_count;
    return tried;
}

static hypothesis better_of(hypothesis old, hypothesis new)
{
    return new.score > old.score ? new : old;
}

static double symbols_of(const jscc_acquisition *self)
{
    return (double)(self->periods * self->layout->period);
}

static hypothesis search_delay(jscc_acquisition *self, hypothesis best)
{
    hypothesis tried = best;
    for (tried.delay = -DELAY_REACH; tried.delay <= DELAY_REACH; tried.delay++)
        best = better_of(best, evaluate(self, tried));
    return best;
}

static hypothesis search_clock_offset(jscc_acquisition *self, hypothesis best)
{
    const double step = CLOCK_STEP_SYMBOLS / symbols_of(self);
    const int reach = (int)(self->layout->largest_clock_offset / step);
    hypothesis tried = best;
    for (int i = -reach; i <= reach; i++) {
        tried.clock_offset = i * step;
        best = better_of(best, evaluate(self, tried));
    }
    return best;
}

/* Returns the best of `best` and the Doppler rates within `reach` steps of `centre`. */
static hypothesis scan_doppler_rates(jscc_acquisition *self, hypothesis best, double centre,
                                     double step, int reach)
{
    hypothesis tried = best;
    for (int i = -reach; i <= reach; i++) {
        tried.doppler_rate = centre + i * step;
        best = better_of(best, evaluate(self, tried));
    }
    return best;
}

static double doppler_step(const jscc_acquisition *self)
{
    return 8 * DOPPLER_STEP_CYCLES / (symbols_of(self) * symbols_of(self));
}

/* Searches Doppler rate and clock offset in turn. With a wrong clock offset, the first pilots still
 * give a rough Doppler rate, and that then gives the clock offset. */
static hypothesis search_doppler_rate(jscc_acquisition *self, hypothesis best)
{
    const double step = doppler_step(self);
    best = scan_doppler_rates(self, best, 0, step, (int)(MAX_DOPPLER_RATE / step));
    const double clock_offset = best.clock_offset;
    best = search_clock_offset(self, best);
    if (best.clock_offset != clock_offset)
        best =
            search_clock_offset(self, scan_doppler_rates(self, best, best.doppler_rate, step, 12));
    return scan_doppler_rates(self, best, best.doppler_rate, step / 4, 2);
}

static hypothesis search(jscc_acquisition *self, hypothesis guess)
{
    hypothesis without_doppler = evaluate(self, (hypothesis){.clock_offset = guess.clock_offset});
    if (!self->uses_preamble)
        without_doppler = search_delay(self, without_doppler);
    without_doppler = search_clock_offset(self, without_doppler);

    /* A Doppler rate that is found on a long burst's first part would be wrong for its end. */
    if (without_doppler.fit >= GOOD_FIT || self->layout->periods > 2 * self->periods ||
        doppler_step(self) > MAX_DOPPLER_RATE)
        return without_doppler;
    hypothesis with_doppler = evaluate(self, guess);
    if (guess.doppler_rate != 0) {
        with_doppler =
            scan_doppler_rates(self, with_doppler, guess.doppler_rate, doppler_step(self), 12);
        with_doppler = scan_doppler_rates(self, with_doppler, with_doppler.doppler_rate,
                                          doppler_step(self) / 4, 2);
    }
    if (!self->uses_preamble)
        with_doppler = search_delay(self, with_doppler);
    else if (with_doppler.fit < GOOD_FIT)
        with_doppler = search_doppler_rate(self, with_doppler);
    return with_doppler.score > DOPPLER_FACTOR * without_doppler.score + DOPPLER_BONUS
               ? with_doppler
               : without_doppler;
}

float jscc_acquire(jscc_acquisition *self, jscc_matched_filter *filter, const jscc_segment *segment,
                   bool has_preamble, jscc_synchronisation *sync)
{
    const hypothesis guess = {.clock_offset = sync->clock_offset,
                              .doppler_rate = sync->doppler_rate};
    sync->doppler_rate = 0;
    jscc_matched_filter_load(filter, segment, sync, self->periods * self->layout->period);
    jscc_matched_filter_run_known(filter, sync, self->layout, self->periods);
    self->filtered = filter->output;
    self->uses_preamble = has_preamble;
    correlate_preamble(self);

    /* The guessed clock offset mostly fits as it is, and then no other samples are needed. */
    hypothesis best = evaluate(self, (hypothesis){0});
    best.clock_offset = guess.clock_offset;
    if (best.fit < GOOD_FIT) {
        sync->clock_offset = 0;
        jscc_matched_filter_run(filter, sync, self->periods * self->layout->period);
        best = search(self, guess);
    }
    sync->start += best.delay;
    sync->clock_offset = best.clock_offset;
    sync->frequency += best.frequency;
    sync->doppler_rate = best.doppler_rate;
    return best.pilot_score;
}
