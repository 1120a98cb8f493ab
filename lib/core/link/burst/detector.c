/* Detects preambles, by overlap-save correlation with each of the two chirps.
 *
 * A score is a correlation's power, divided by the mean of that power in the segment. In noise of
 * any colour it is exponentially distributed with a mean of 1. So fixed thresholds give a constant
 * false-alarm rate (CFAR).
 */
#include "link/burst/detector.h"

#include "base/bits.h"
#include "link/burst/arithmetic.h"
#include "link/burst/fourier.h"

#include <stdlib.h>
#include <string.h>
#include <volk/volk.h>

/* The thresholds for each chirp's score, and for the sum of both. At -5.5 dB a chirp scores about
 * 60. Lower thresholds gain little, and give more false detections to confirm. */
#define LEAST_SCORE 6.0F
#define LEAST_SUM 20.0F

/* If one chirp's peak is this many times weaker than the other's, it is taken for noise. */
#define MOST_IMBALANCE 8.0F

/* The correlators' centres lie this far apart, in symbol rates. A chirp halfway loses 1 dB. */
#define CENTRE_SPACING 0.17

/* Each correlator takes carriers this far from its centre, so that they overlap a little. */
#define CENTRE_REACH 0.1

enum {
    BLOCK = JSCC_DETECTOR_BLOCK,
    CENTRES = 3,

    /* The FFT's length. A longer one wastes less on overlap, but no longer fits the cache. */
    BINS = 2048,

    /* A chirp's pulses reach this many samples beyond it, on each side. */
    TAIL = JSCC_OVERSAMPLING * JSCC_PULSE_SPAN,

    /* Peaks within this many samples of each other are echoes of one chirp. */
    ECHO_REACH = 14,

    /* A correlation has this many zeros on each side. */
    MARGIN = 64,

    MAX_PEAKS = 64
};

enum {
    RISING,
    FALLING,
    CHIRPS
};

typedef struct {
    _Alignas(64) float complex values[MARGIN + BLOCK + BINS];
    float powers[MARGIN + BLOCK + MARGIN];
    long peaks[MAX_PEAKS];
    size_t peak_count;
} correlation;

struct jscc_detector {
    _Alignas(64) float complex responses[CENTRES][CHIRPS][BINS];
    correlation correlations[CHIRPS];
    jscc_fourier forward;
    jscc_fourier backward;
    float complex *spectra; /* of the segment's overlapping blocks */
    long chirp_samples;
    size_t hop;

    /* A carrier offset of one symbol rate would change the distance between the two peaks by this
     * many samples. */
    double samples_per_offset;

    /* The noise level for both chirps: the rising chirp's mean correlation power, or 1 if that is
     * higher. */
    float mean;
};

static double centre_frequency(size_t centre)
{
    return ((double)centre - (CENTRES - 1) / 2.0) * CENTRE_SPACING;
}

/* Computes the spectrum of a chirp as it is sent, scaled so that white noise of power 1 gives a
 * correlation of power 1. */
static void find_response(jscc_detector *self, const float complex *chirp, double frequency,
                          float complex *response)
{
    const double scale = 1 / (sqrt((double)self->chirp_samples) * BINS);
    memset(self->forward.in, 0, BINS * sizeof(float complex));
    for (long offset = -TAIL; offset <= TAIL; offset++) {
        const float pulse =
            (float)(scale * jscc_root_raised_cosine((double)offset / JSCC_OVERSAMPLING));
        for (long i = 0; i < self->chirp_samples / JSCC_OVERSAMPLING; i++)
            self->forward.in[TAIL + JSCC_OVERSAMPLING * i + offset] += chirp[i] * pulse;
    }
    jscc_rotate(self->forward.in, self->forward.in, BINS, 0, frequency / JSCC_OVERSAMPLING);
    fftwf_execute_dft(self->forward.plan, self->forward.in, response);
}

jscc_detector *jscc_detector_create(const jscc_burst_layout *layout, jscc_arena *arena)
{
    jscc_detector *self = jscc_arena_allocate(arena, 1, sizeof *self);
    if (!self)
        return NULL;
    const size_t chirp = layout->preamble / 2;
    self->chirp_samples = (long)(JSCC_OVERSAMPLING * chirp);
    self->samples_per_offset = 2 * (double)self->chirp_samples / JSCC_CHIRP_BAND;
    self->hop = (BINS - JSCC_OVERSAMPLING * chirp - 2 * TAIL) / TAIL * TAIL;
    self->forward = jscc_fourier_for(BINS, FFTW_FORWARD, arena);
    self->backward = jscc_fourier_for(BINS, FFTW_BACKWARD, arena);
    self->spectra =
        jscc_arena_allocate(arena, jscc_divide_up(BLOCK, self->hop) * BINS, sizeof(float complex));
    for (size_t centre = 0; !arena->has_failed && centre < CENTRES; centre++)
        for (size_t i = 0; i < CHIRPS; i++)
            find_response(self, layout->reference + i * chirp, centre_frequency(centre),
                          self->responses[centre][i]);
    return self;
}

static const float *powers_of(const correlation *own)
{
    return own->powers + MARGIN;
}

/* Computes the spectra from which the first `count` correlation values come. */
static void transform(jscc_detector *self, const jscc_segment *segment, size_t count)
{
    for (size_t first = 0; first < count; first += self->hop) {
        const size_t skipped = first == 0 ? TAIL : 0;
        const size_t taken = jscc_min(BINS - skipped, segment->count - (first + skipped - TAIL));
        if (taken < BINS)
            memset(self->forward.in, 0, BINS * sizeof(float complex));
        memcpy(self->forward.in + skipped, segment->samples + (first + skipped - TAIL),
               taken * sizeof(float complex));
        fftwf_execute_dft(self->forward.plan, self->forward.in,
                          self->spectra + first / self->hop * BINS);
    }
}

/* Each block's output overwrites the part of the one before that has wrapped around. */
static void correlate(jscc_detector *self, size_t centre, size_t chirp, size_t count)
{
    correlation *own = &self->correlations[chirp];
    for (size_t first = 0; first < count; first += self->hop) {
        volk_32fc_x2_multiply_conjugate_32fc(self->backward.in,
                                             self->spectra + first / self->hop * BINS,
                                             self->responses[centre][chirp], BINS);
        fftwf_execute_dft(self->backward.plan, self->backward.in, own->values + MARGIN + first);
        volk_32fc_magnitude_squared_32f(own->powers + MARGIN + first, own->values + MARGIN + first,
                                        (unsigned)jscc_min(self->hop, count - first));
    }
    memset(own->values + MARGIN + count, 0, MARGIN * sizeof(float complex));
    memset(own->powers + MARGIN + count, 0, MARGIN * sizeof(float));
}

static bool is_peak(const float *power)
{
    for (int i = 1; i <= ECHO_REACH; i++)
        if (power[-i] >= *power || power[i] > *power)
            return false;
    return true;
}

/* Once the list is full, a new peak takes the place of the lowest. */
static void add_peak(correlation *own, long position)
{
    const float *powers = powers_of(own);
    if (own->peak_count < MAX_PEAKS) {
        own->peaks[own->peak_count++] = position;
        return;
    }
    long *lowest = own->peaks;
    for (size_t i = 1; i < MAX_PEAKS; i++)
        lowest = powers[own->peaks[i]] < powers[*lowest] ? own->peaks + i : lowest;
    *lowest = powers[position] > powers[*lowest] ? position : *lowest;
}

static void find_peaks(correlation *own, const jscc_signal_kernels *kernels, size_t count,
                       float threshold)
{
    const float *powers = powers_of(own);
    own->peak_count = 0;
    for (size_t at = 0; at < count; at++) {
        at += kernels->first_above(powers + at, threshold, count - at);
        if (at < count && is_peak(powers + at))
            add_peak(own, (long)at);
    }
}

/* An echo moves a peak as a carrier offset would, and the two chirps' highest peaks may belong to
 * different taps. So this aligns the two impulse responses, and returns the second's shift. */
static int align_responses(const correlation *early, long first, const correlation *late,
                           long second)
{
    int best = 0;
    float highest = 0;
    for (int shift = -ECHO_REACH; shift <= ECHO_REACH; shift++) {
        float complex sum = 0;
        for (int i = -ECHO_REACH; i <= ECHO_REACH; i++)
            sum += conjf(early->values[MARGIN + first + i]) *
                   late->values[MARGIN + second + i + shift];
        best = jscc_magnitude_squared(sum) > highest ? shift : best;
        highest = jscc_maxf(jscc_magnitude_squared(sum), highest);
    }
    return best;
}

static int find_strongest_tap(const float *first, const float *second)
{
    int best = 0;
    for (int i = -ECHO_REACH; i <= ECHO_REACH; i++)
        best = first[i] + second[i] > first[best] + second[best] ? i : best;
    return best;
}

/* Computes a preamble's start and carrier frequency. `first` and `second` are the positions of its
 * two chirps' peaks, in the order in which they arrived. */
static jscc_synchronisation locate(const jscc_detector *self, size_t centre, bool is_inverted,
                                   long first, long second)
{
    const correlation *early = &self->correlations[is_inverted ? FALLING : RISING];
    const correlation *late = &self->correlations[is_inverted ? RISING : FALLING];
    second += align_responses(early, first, late, second);
    const int tap = find_strongest_tap(powers_of(early) + first, powers_of(late) + second);
    const double offset = (double)(second - first - self->chirp_samples) / self->samples_per_offset;
    return (jscc_synchronisation){.start = (double)(first + second - self->chirp_samples) / 2 + tap,
                                  .frequency =
                                      offset + (is_inverted ? -1 : 1) * centre_frequency(centre),
                                  .is_inverted = is_inverted};
}

static bool is_pair(const jscc_detector *self, long distance, float first_power, float second_power)
{
    const float weaker = jscc_minf(first_power, second_power);
    return fabs((double)(distance - self->chirp_samples)) <=
               CENTRE_REACH * self->samples_per_offset + ECHO_REACH &&
           first_power + second_power >= LEAST_SUM * self->mean &&
           weaker * MOST_IMBALANCE >= jscc_maxf(first_power, second_power);
}

/* Makes a detection of each pair of a rising and a falling peak that lie about one chirp apart. It
 * appends to the `count` detections, and returns their new number. */
static size_t pair_peaks(const jscc_detector *self, size_t centre, jscc_synchronisation *detections,
                         size_t count)
{
    const correlation *rising = &self->correlations[RISING];
    const correlation *falling = &self->correlations[FALLING];
    for (size_t i = 0; i < rising->peak_count; i++) {
        for (size_t j = 0; j < falling->peak_count && count < JSCC_MAX_DETECTIONS; j++) {
            const long up = rising->peaks[i];
            const long down = falling->peaks[j];
            if (is_pair(self, labs(down - up), powers_of(rising)[up], powers_of(falling)[down]))
                detections[count++] = down > up ? locate(self, centre, false, up, down)
                                                : locate(self, centre, true, down, up);
        }
    }
    return count;
}

/* This is an insertion sort, because qsort() may allocate memory and the list is short. */
static void sort_by_start(jscc_synchronisation *detections, size_t count)
{
    for (size_t i = 1; i < count; i++) {
        const jscc_synchronisation own = detections[i];
        size_t place = i;
        for (; place > 0 && detections[place - 1].start > own.start; place--)
            detections[place] = detections[place - 1];
        detections[place] = own;
    }
}

size_t jscc_detector_run(jscc_detector *self, const jscc_segment *segment,
                         jscc_synchronisation detections[JSCC_MAX_DETECTIONS])
{
    if (segment->count <= (size_t)self->chirp_samples)
        return 0;
    const size_t places = segment->count - (size_t)self->chirp_samples;
    transform(self, segment, places);
    size_t count = 0;
    for (size_t centre = 0; centre < CENTRES; centre++) {
        correlate(self, centre, RISING, places);
        correlate(self, centre, FALLING, places);
        float sum;
        volk_32f_accumulator_s32f(&sum, powers_of(&self->correlations[RISING]), (unsigned)places);
        /* Silence in a part of the segment must not lower the threshold for the rest. */
        self->mean = jscc_maxf(sum / (float)places, 1);
        for (size_t chirp = 0; chirp < CHIRPS; chirp++)
            find_peaks(&self->correlations[chirp], segment->kernels, places,
                       LEAST_SCORE * self->mean);
        count = pair_peaks(self, centre, detections, count);
    }
    for (size_t i = 0; i < count; i++)
        detections[i].start += (double)segment->start;
    sort_by_start(detections, count);
    return count;
}
