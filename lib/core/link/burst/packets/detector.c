/* Finds a packet's preamble.
 *
 * For N known symbols p and the matched filter's output z, the test statistic is the normalised
 * correlation c = |sum_k z[k] p[k]|^2 / (N sum_k |z[k]|^2), and the score is -N ln(1 - c). It does
 * not depend on the noise's level, so the rate of false alarms is constant. Each carrier frequency
 * takes one fast convolution (overlap-save), in which the block's spectrum is shifted by whole
 * bins. The peaks of that grid are then interpolated in time and frequency.
 */
#include "link/burst/packets/detector.h"

#include "base/bits.h"
#include "link/burst/arithmetic.h"
#include "link/burst/fourier.h"

#include <string.h>
#include <volk/volk.h>

/* A peak that lies between the grid's points usually loses less than this much of its score. */
#define GRID_LOSS 1.2

/* Where a window has less than this power for each symbol, it is silent. The front end gives 1. */
#define LEAST_POWER 0.01F

enum {
    SMALLEST_BLOCK = 512,

    /* Peaks are of one preamble if they are this many samples and steps of frequency apart. */
    PEAK_SAMPLES = 3,
    PEAK_STEPS = 2
};

struct jscc_preamble_detector {
    size_t symbols;
    size_t size;
    size_t band; /* the number of bins that the pulse covers */
    long step;   /* the bins from one frequency to the next */
    float *preamble;
    jscc_fourier forward;
    jscc_fourier backward;
    jscc_matched_filter filter;

    /* The conjugate spectra of the shaped preamble and of one pulse, over the band. */
    float complex *reference;
    float complex *pulse;

    float complex *spectrum; /* the block's, twice in a row */
    float *scales;           /* one over N sum |z|^2, for each start */
    float *statistics;
};

/* Writes the conjugate spectrum of `count` shaped symbols, scaled for the inverse transform. */
static void transform(jscc_preamble_detector *self, const float *symbols, size_t count,
                      float complex *out)
{
    const long reach = JSCC_OVERSAMPLING * JSCC_PULSE_SPAN;
    memset(self->forward.in, 0, self->size * sizeof *out);
    for (long offset = -reach; offset <= reach; offset++) {
        const double tap = jscc_root_raised_cosine((double)offset / JSCC_OVERSAMPLING) /
                           sqrt(JSCC_OVERSAMPLING) / (double)self->size;
        const size_t first = (size_t)((long)self->size + JSCC_DETECTOR_LEAD + offset);
        for (size_t i = 0; i < count; i++)
            self->forward.in[(first + JSCC_OVERSAMPLING * i) % self->size] +=
                (float)tap * symbols[i];
    }
    fftwf_execute(self->forward.plan);
    for (size_t i = 0; i < self->band; i++)
        out[i] = conjf(self->forward.out[(self->size - self->band / 2 + i) % self->size]);
}

jscc_preamble_detector *jscc_preamble_detector_create(const jscc_packet_description *description,
                                                      jscc_arena *arena)
{
    jscc_preamble_detector *self = jscc_arena_allocate(arena, 1, sizeof *self);
    if (!self)
        return NULL;
    self->symbols = description->preamble;
    const size_t least = 2 * JSCC_OVERSAMPLING * self->symbols;
    for (self->size = SMALLEST_BLOCK; self->size < least;)
        self->size *= 2;
    self->step = (long)(self->size / least);
    self->band =
        jscc_round_up((size_t)((1 + JSCC_ROLL_OFF) / JSCC_OVERSAMPLING * (double)self->size), 16);
    self->preamble = jscc_arena_allocate(arena, self->symbols, sizeof(float));
    self->forward = jscc_fourier_for(self->size, FFTW_FORWARD, arena);
    self->backward = jscc_fourier_for(self->size, FFTW_BACKWARD, arena);
    self->filter = jscc_matched_filter_for(self->symbols, arena);
    self->reference = jscc_arena_allocate(arena, self->band, sizeof(float complex));
    self->pulse = jscc_arena_allocate(arena, self->band, sizeof(float complex));
    self->spectrum = jscc_arena_allocate(arena, 2 * self->size, sizeof(float complex));
    self->scales = jscc_arena_allocate(arena, self->size, sizeof(float));
    self->statistics = jscc_arena_allocate(arena, self->size, sizeof(float));
    if (arena->has_failed)
        return NULL;
    for (size_t i = 0; i < self->symbols; i++)
        self->preamble[i] = jscc_preamble_symbol(description, i);
    transform(self, self->preamble, self->symbols, self->reference);
    transform(self, (const float[]){1}, 1, self->pulse);
    return self;
}

size_t jscc_preamble_detector_size(const jscc_preamble_detector *self)
{
    return self->size;
}

size_t jscc_preamble_detector_hop(const jscc_preamble_detector *self)
{
    return self->size - JSCC_OVERSAMPLING * self->symbols - 2 * JSCC_DETECTOR_LEAD;
}

static void load(jscc_preamble_detector *self, const jscc_segment *segment, int64_t first)
{
    for (size_t i = 0; i < self->size; i++) {
        const size_t index = (size_t)(first - segment->start) + i;
        self->forward.in[i] = index < segment->count ? segment->samples[index] : 0;
    }
    fftwf_execute(self->forward.plan);
    for (size_t copy = 0; copy < 2; copy++)
        memcpy(self->spectrum + copy * self->size, self->forward.out,
               self->size * sizeof *self->spectrum);
}

/* Leaves the squared magnitudes of a correlation in `statistics`. The band is moved to the first
 * bins, which changes only the phases. */
static void correlate(jscc_preamble_detector *self, const float complex *reference, long shift,
                      size_t count)
{
    const size_t first = (size_t)((long)(self->size - self->band / 2) + shift) % self->size;
    volk_32fc_x2_multiply_32fc(self->backward.in, self->spectrum + first, reference,
                               (unsigned)self->band);
    fftwf_execute(self->backward.plan);
    volk_32fc_magnitude_squared_32f(self->statistics, self->backward.out, (unsigned)count);
}

static void measure_energy(jscc_preamble_detector *self)
{
    const size_t window = JSCC_OVERSAMPLING * self->symbols;
    const size_t hop = jscc_preamble_detector_hop(self);
    correlate(self, self->pulse, 0, self->size);
    double sum = LEAST_POWER * (double)window;
    for (size_t i = 0; i < window + hop; i++) {
        if (i >= window) {
            self->scales[i - window] = (float)(JSCC_OVERSAMPLING / (sum * (double)self->symbols));
            sum -= self->statistics[i - window];
        }
        sum += self->statistics[i];
    }
}

/* A peak hides its neighbours, and a strong one also its side lobes at other frequencies. */
static bool hides(const jscc_preamble_detector *self, const jscc_preamble *one,
                  const jscc_preamble *other)
{
    const double steps = fabs(one->sync.frequency - other->sync.frequency) * (double)self->size /
                         (double)(JSCC_OVERSAMPLING * self->step);
    return fabs(one->sync.start - other->sync.start) <= PEAK_SAMPLES &&
           one->score >= (steps <= PEAK_STEPS + 0.5 ? 1 : 2) * other->score;
}

/* Adds a peak to the best ones, and returns their new number. */
static size_t add_peak(const jscc_preamble_detector *self, jscc_preamble peak, jscc_preamble *found,
                       size_t count)
{
    size_t weakest = 0;
    for (size_t i = 0; i < count; i++)
        if (hides(self, &found[i], &peak))
            return count;
    for (size_t i = count; i-- > 0;)
        if (hides(self, &peak, &found[i]))
            found[i] = found[--count];
    for (size_t i = 0; i < count; i++)
        weakest = found[i].score < found[weakest].score ? i : weakest;
    if (count < JSCC_MAX_PREAMBLES)
        found[count++] = peak;
    else if (peak.score > found[weakest].score)
        found[weakest] = peak;
    return count;
}

/* Scores a preamble where `sync` says. If it `moves`, it then takes one Newton step in frequency,
 * and goes to the top of a parabola in time. */
static double score_at(jscc_preamble_detector *self, const jscc_segment *segment,
                       jscc_synchronisation *sync, bool moves)
{
    const double count = (double)self->symbols;
    jscc_matched_filter_load(&self->filter, segment, sync, self->symbols);
    jscc_matched_filter_run(&self->filter, sync, self->symbols);
    float complex sums[3] = {0};
    float complex moment = 0;
    float energy = LEAST_POWER * (float)count;
    for (size_t i = 0; i < self->symbols; i++) {
        const float complex *own = self->filter.output + JSCC_OVERSAMPLING * i;
        for (int offset = -1; offset <= 1; offset++)
            sums[offset + 1] += self->preamble[i] * own[offset];
        moment += ((float)i - (float)(count - 1) / 2) * self->preamble[i] * *own;
        energy += jscc_magnitude_squared(*own);
    }
    const double power = jscc_magnitude_squared(sums[1]);
    const double bend = 2 * cabsf(sums[1]) - cabsf(sums[0]) - cabsf(sums[2]);
    if (moves && bend > 0) {
        const double cycles = cimagf(moment * conjf(sums[1])) / power * 6 / (M_PI * count);
        sync->frequency += fmax(fmin(cycles, 0.3), -0.3) / count;
        sync->start += fmax(fmin((cabsf(sums[2]) - cabsf(sums[0])) / (2 * bend), 1), -1);
    }
    return -count * log1p(-power / (count * energy));
}

size_t jscc_preamble_detector_run(jscc_preamble_detector *self, const jscc_segment *segment,
                                  int64_t first, double threshold, const jscc_carrier_prior *prior,
                                  jscc_preamble found[JSCC_MAX_PREAMBLES])
{
    const size_t hop = jscc_preamble_detector_hop(self);
    const double bin = JSCC_OVERSAMPLING / (double)self->size;
    const long farthest = lrint(JSCC_MAX_FREQUENCY_OFFSET / bin);
    load(self, segment, first);
    measure_energy(self);
    size_t count = 0;
    for (long shift = -farthest; shift <= farthest; shift += self->step) {
        jscc_preamble peak = {.sync.frequency = segment->centre + (double)shift * bin};
        const double least =
            threshold - jscc_carrier_log_odds(prior, peak.sync.frequency) - GRID_LOSS;
        const float level = (float)-expm1(-least / (double)self->symbols);
        correlate(self, self->reference, shift, hop);
        volk_32f_x2_multiply_32f(self->statistics, self->statistics, self->scales, (unsigned)hop);
        for (size_t i = 0;
             (i += segment->kernels->first_above(self->statistics + i, level, hop - i)) < hop;
             i++) {
            peak.sync.start = (double)(first + (int64_t)i + JSCC_DETECTOR_LEAD);
            peak.score = self->statistics[i] / level;
            count = add_peak(self, peak, found, count);
        }
    }
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        jscc_preamble *own = &found[i];
        score_at(self, segment, &own->sync, true);
        own->score = score_at(self, segment, &own->sync, false);
        if (own->score + jscc_carrier_log_odds(prior, own->sync.frequency) >= threshold)
            found[kept++] = *own;
    }
    return kept;
}
