/* Frequency-domain excision of narrow-band interference.
 *
 * The first pass measures the power in subbands, for every other spectrum and for the neighbours of
 * loud ones. The second excises the loud spectra, or all of them if there is a steady tone.
 *
 * All powers are relative to their own spectrum's noise floor, so that a loud wide-band packet is
 * left alone: a notch would smear it over the quiet samples beside it.
 */
#include "link/burst/front_end/excisor.h"

#include "base/bits.h"
#include "link/burst/arithmetic.h"
#include "link/burst/fourier.h"
#include "link/burst/layout.h"

#include <float.h>
#include <string.h>
#include <volk/volk.h>

enum {
    /* A longer transform makes narrower notches, and a shorter one follows a keyed tone better. */
    BINS = JSCC_SELECTED_VALUES * JSCC_POWER_BLOCK,
    HOP = BINS / 2,
    SUBBANDS = JSCC_SELECTED_VALUES,

    /* The noise floor is the power of the subband with this rank. The rank is high enough to lie on
     * top of our own signal when that is strong, and low enough to lie below interference in a
     * quarter of the band. */
    FLOOR_RANK = SUBBANDS * 7 / 10,

    /* A narrow-band interferer is loud in most of the spectra within this reach. Our own chirps are
     * loud in fewer. */
    PERSISTENCE_REACH = 3,

    /* Such an interferer's skirts reach at most this many subbands from its peak. */
    SKIRT_SUBBANDS = 6,

    /* Removed bins that lie closer than this count as one tone. */
    TONE_GAP = 24
};

/* These thresholds are powers over the noise floor. Noise alone exceeds the first in one spectrum
 * of 50. */
#define LOUD_SUBBAND 2.5F
#define TONE_BIN 14.0F
#define BRIEF_TONE_BIN 40.0F /* for a tone that is in neither neighbouring spectrum */
#define TONE_SKIRT 3.0F
#define STEADY_TONE_BIN 3.0F /* in the averaged spectrum */
#define KNOWN_TONE_BIN 1.5F  /* in one spectrum, where the average has a steady tone */
#define INTERFERER_PEAK 8.0F
#define INTERFERER_SKIRT 1.5F

typedef struct {
    float subbands[SUBBANDS]; /* all 0 if the spectrum was not computed */
    bool is_computed;
    bool is_loud;
} spectrum_summary;

typedef struct {
    _Alignas(64) float complex values[BINS];
    float powers[BINS];
} short_time_spectrum;

struct jscc_excisor {
    const jscc_signal_kernels *kernels;
    jscc_fourier forward;
    jscc_fourier backward;
    short_time_spectrum *spectra;
    spectrum_summary *summaries; /* with PERSISTENCE_REACH empty ones on each side */
    float complex *interference; /* with HOP spare samples on each side */

    _Alignas(64) float window[BINS];
    _Alignas(64) float mean_powers[BINS];
    _Alignas(64) float removed[BINS]; /* the share of each bin to remove from this spectrum */
    float removed_power[BINS];
    unsigned removals[BINS];
    bool is_steady_tone[BINS];
    bool has_steady_tone[SUBBANDS];
};

static size_t count_spectra(size_t samples)
{
    return jscc_divide_up(samples, HOP) + 1;
}

jscc_excisor *jscc_excisor_create(size_t capacity, jscc_arena *arena)
{
    jscc_excisor *self = jscc_arena_allocate(arena, 1, sizeof *self);
    if (!self)
        return NULL;
    const size_t spectra = count_spectra(capacity);
    self->spectra = jscc_arena_allocate(arena, spectra, sizeof *self->spectra);
    self->summaries =
        jscc_arena_allocate(arena, spectra + 2 * PERSISTENCE_REACH, sizeof *self->summaries);
    self->interference = jscc_arena_allocate(arena, (spectra + 1) * HOP, sizeof(float complex));
    self->forward = jscc_fourier_for(BINS, FFTW_FORWARD, arena);
    self->backward = jscc_fourier_for(BINS, FFTW_BACKWARD, arena);
    /* Hann windows that overlap by half add up to 1. */
    for (size_t i = 0; i < BINS; i++)
        self->window[i] = (float)(0.5 - 0.5 * cos(2 * M_PI * (double)i / BINS));
    return self;
}

static spectrum_summary *summary_of(const jscc_excisor *self, size_t spectrum)
{
    return self->summaries + PERSISTENCE_REACH + spectrum;
}

/* Computes the spectrum that is centred on sample `spectrum` * HOP, and its powers, unless that has
 * been done. */
static void analyse(jscc_excisor *self, const jscc_segment *segment, size_t spectrum)
{
    spectrum_summary *summary = summary_of(self, spectrum);
    short_time_spectrum *own = &self->spectra[spectrum];
    if (summary->is_computed)
        return;
    summary->is_computed = true;
    const size_t skipped = spectrum == 0 ? HOP : 0;
    const size_t first = spectrum * HOP + skipped - HOP;
    const size_t count = jscc_min(BINS - skipped, segment->count - first);
    if (count < BINS)
        memset(self->forward.in, 0, BINS * sizeof(float complex));
    volk_32fc_32f_multiply_32fc(self->forward.in + skipped, segment->samples + first,
                                self->window + skipped, (unsigned)count);
    fftwf_execute_dft(self->forward.plan, self->forward.in, own->values);
    volk_32fc_magnitude_squared_32f(own->powers, own->values, BINS);
    self->kernels->block_means(own->powers, summary->subbands, SUBBANDS);
    const float floor = self->kernels->select(summary->subbands, FLOOR_RANK);
    const float scale = floor > FLT_MIN / FLT_EPSILON ? 1 / floor : 0;
    volk_32f_s32f_multiply_32f(own->powers, own->powers, scale, BINS);
    for (size_t i = 0; i < SUBBANDS; i++)
        summary->subbands[i] *= scale;
    summary->is_loud =
        self->kernels->first_above(summary->subbands, LOUD_SUBBAND, SUBBANDS) < SUBBANDS;
}

/* Writes the floor around each subband, which follows a wide peak and ignores a tone. */
static void find_local_floors(const float subbands[SUBBANDS], float floors[SUBBANDS])
{
    float wrapped[SUBBANDS + 4];
    for (size_t i = 0; i < SUBBANDS + 4; i++)
        wrapped[i] = subbands[(i + SUBBANDS - 2) % SUBBANDS];
    for (size_t i = 0; i < SUBBANDS; i++)
        floors[i] = jscc_maxf(jscc_median_of_five(wrapped + 2 + i), 1);
}

/* Finds tones in the averaged spectrum, where one stands out that is too weak for a single
 * spectrum. */
static bool find_steady_tones(jscc_excisor *self, size_t averaged)
{
    float subbands[SUBBANDS];
    float floors[SUBBANDS];
    volk_32f_s32f_multiply_32f(self->mean_powers, self->mean_powers, 1 / (float)averaged, BINS);
    self->kernels->block_means(self->mean_powers, subbands, SUBBANDS);
    find_local_floors(subbands, floors);
    const float threshold = STEADY_TONE_BIN + TONE_BIN / (float)averaged;
    bool any = false;
    for (size_t subband = 0; subband < SUBBANDS; subband++) {
        int tones = 0;
        for (size_t i = 0, first = subband * JSCC_POWER_BLOCK; i < JSCC_POWER_BLOCK; i++)
            tones += self->is_steady_tone[first + i] =
                self->mean_powers[first + i] > threshold * floors[subband];
        any |= self->has_steady_tone[subband] = tones > 0;
    }
    return any;
}

/* Makes the first pass. Returns whether there is a steady tone. */
static bool survey(jscc_excisor *self, const jscc_segment *segment, size_t spectra)
{
    memset(self->summaries, 0, (spectra + 2 * PERSISTENCE_REACH) * sizeof *self->summaries);
    memset(self->mean_powers, 0, sizeof self->mean_powers);
    for (size_t spectrum = 1; spectrum < spectra; spectrum += 2) {
        analyse(self, segment, spectrum);
        for (size_t bin = 0; bin < BINS; bin++)
            self->mean_powers[bin] += jscc_minf(self->spectra[spectrum].powers[bin], TONE_BIN);
    }
    for (size_t spectrum = 0; spectrum < spectra; spectrum += 2) {
        const spectrum_summary *own = summary_of(self, spectrum);
        if (own[-1].is_loud || own[1].is_loud)
            analyse(self, segment, spectrum);
    }
    return find_steady_tones(self, spectra / 2);
}

/* Marks a tone's bin, its neighbours, and its skirts as far as they are above the floor. */
static void mark_tone(jscc_excisor *self, const float *powers, size_t peak)
{
    self->removed[peak] = 1;
    for (size_t step = 1; step < BINS; step += BINS - 2) {
        size_t bin = (peak + step) % BINS;
        for (; self->removed[bin] < 1 && powers[bin] > TONE_SKIRT; bin = (bin + step) % BINS)
            self->removed[bin] = 1;
        self->removed[(peak + step) % BINS] = 1;
    }
}

static void mark_tones(jscc_excisor *self, const spectrum_summary *summary, const float *powers)
{
    float floors[SUBBANDS];
    find_local_floors(summary->subbands, floors);
    for (size_t i = 0; i < SUBBANDS; i++) {
        const bool lasts =
            jscc_maxf(summary[-1].subbands[i], summary[1].subbands[i]) > LOUD_SUBBAND;
        floors[i] *= lasts ? TONE_BIN : BRIEF_TONE_BIN;
    }
    const size_t width = JSCC_POWER_BLOCK;
    for (size_t bin = 0;
         (bin += self->kernels->first_above(powers + bin, TONE_BIN, BINS - bin)) < BINS; bin++)
        if (powers[bin] > floors[bin / width])
            mark_tone(self, powers, bin);
    for (size_t i = 0; i < SUBBANDS; i++)
        for (size_t bin = i * width; self->has_steady_tone[i] && bin < (i + 1) * width; bin++)
            if (self->is_steady_tone[bin] && powers[bin] > KNOWN_TONE_BIN)
                mark_tone(self, powers, bin);
}

static bool is_persistent(const spectrum_summary *summary, size_t subband, float threshold)
{
    int count = 0;
    for (int i = -PERSISTENCE_REACH; i <= PERSISTENCE_REACH; i++)
        count += summary[i].subbands[subband % SUBBANDS] > threshold;
    return count > PERSISTENCE_REACH;
}

/* Scales a subband by one over its power, which is the best weight for Gaussian interference. */
static void mark_subband(jscc_excisor *self, const spectrum_summary *summary, size_t subband)
{
    const float power = (summary[-1].subbands[subband] + 2 * summary->subbands[subband] +
                         summary[1].subbands[subband]) /
                        4;
    const float share = 1 - 1 / jscc_maxf(jscc_minf(power, 2 * summary->subbands[subband]), 1);
    float *removed = self->removed + subband * JSCC_POWER_BLOCK;
    for (size_t i = 0; i < JSCC_POWER_BLOCK; i++)
        removed[i] = jscc_maxf(removed[i], share);
}

/* Marks each persistent peak that is at least four subbands wide, which is a narrow-band
 * interferer. Narrower peaks are tones. */
static void mark_interferers(jscc_excisor *self, const spectrum_summary *summary)
{
    for (size_t peak = SUBBANDS; peak < 2 * SUBBANDS; peak++) {
        if (summary->subbands[peak % SUBBANDS] <= LOUD_SUBBAND ||
            !is_persistent(summary, peak, INTERFERER_PEAK))
            continue;
        size_t first = peak;
        while (peak - first < SKIRT_SUBBANDS && is_persistent(summary, first - 1, INTERFERER_SKIRT))
            first--;
        size_t last = peak;
        while (last - peak < SKIRT_SUBBANDS && is_persistent(summary, last + 1, INTERFERER_SKIRT))
            last++;
        for (size_t subband = first; last - first >= 3 && subband <= last; subband++)
            mark_subband(self, summary, subband % SUBBANDS);
    }
}

/* Adds the marked part of a spectrum to the interference. */
static void synthesise(jscc_excisor *self, size_t spectrum)
{
    const short_time_spectrum *own = &self->spectra[spectrum];
    for (size_t bin = 0; bin < BINS; bin++) {
        self->removals[bin] += self->removed[bin] > 0.5F;
        self->removed_power[bin] += self->removed[bin] * own->powers[bin];
    }
    volk_32fc_32f_multiply_32fc(self->backward.in, own->values, self->removed, BINS);
    fftwf_execute(self->backward.plan);
    self->kernels->add_scaled((const float *)self->backward.out, (const float[]){1.0F / BINS, 0},
                              (float *)(self->interference + spectrum * HOP), BINS);
}

/* Counts the groups of bins that were removed from several spectra. */
static jscc_excision count_tones(const jscc_excisor *self)
{
    jscc_excision result = {.has_changed_samples = true};
    float strongest = 0;
    size_t since_removal = TONE_GAP;
    for (long i = -BINS / 2; i < BINS / 2; i++) {
        const size_t bin = (size_t)(i + BINS) % BINS;
        since_removal++;
        if (self->removals[bin] <= PERSISTENCE_REACH)
            continue;
        result.tones += since_removal > TONE_GAP;
        since_removal = 0;
        if (self->removed_power[bin] > strongest) {
            strongest = self->removed_power[bin];
            result.frequency = (double)i * JSCC_OVERSAMPLING / BINS;
        }
    }
    return result;
}

static void clear_interference(jscc_excisor *self, size_t spectra)
{
    memset(self->interference, 0, (spectra + 1) * HOP * sizeof *self->interference);
    memset(self->removals, 0, sizeof self->removals);
    memset(self->removed_power, 0, sizeof self->removed_power);
}

jscc_excision jscc_excisor_run(jscc_excisor *self, jscc_segment *segment)
{
    self->kernels = segment->kernels;
    const size_t spectra = count_spectra(segment->count);
    const bool has_steady_tone = survey(self, segment, spectra);
    bool has_found = false;
    for (size_t spectrum = 0; spectrum < spectra; spectrum++) {
        const spectrum_summary *summary = summary_of(self, spectrum);
        if (!summary->is_loud && !has_steady_tone)
            continue;
        analyse(self, segment, spectrum);
        memset(self->removed, 0, sizeof self->removed);
        mark_tones(self, summary, self->spectra[spectrum].powers);
        mark_interferers(self, summary);
        if (self->kernels->first_above(self->removed, 0, BINS) == BINS)
            continue;
        if (!has_found)
            clear_interference(self, spectra);
        has_found = true;
        synthesise(self, spectrum);
    }
    if (!has_found)
        return (jscc_excision){0};
    self->kernels->cancel((const float *)(self->interference + HOP), segment->weights,
                          segment->block_powers, (float *)segment->samples,
                          segment->count / JSCC_POWER_BLOCK);
    return count_tones(self);
}
