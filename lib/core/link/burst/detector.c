/* Detects preambles, by FFT-based correlation with each of the two chirps.
 *
 * A score is a correlation's power, divided by the mean of that power in the segment. In noise of
 * any colour it is exponentially distributed with a mean of 1. So fixed thresholds give a constant
 * false-alarm rate (CFAR).
 */
#include "link/burst/detector.h"

#include "base/bits.h"
#include "base/error.h"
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

/* A carrier offset of one symbol rate would change the distance between the two peaks by this many
 * samples. */
#define SAMPLES_PER_OFFSET (2 * JSCC_OVERSAMPLING * JSCC_CHIRP / JSCC_CHIRP_BAND)

enum {
    BLOCK = JSCC_DETECTOR_BLOCK,
    CENTRES = 3,
    CHIRP_SAMPLES = JSCC_OVERSAMPLING * JSCC_CHIRP,

    /* Peaks within this many samples of each other are echoes of one chirp. */
    ECHO_REACH = 14,

    /* The powers have this many zeros on each side. */
    MARGIN = 64,

    MAX_PEAKS = 64
};

enum {
    RISING,
    FALLING,
    CHIRPS
};

typedef struct {
    _Alignas(64) float padded[MARGIN + BLOCK + MARGIN];
    jscc_fourier backward; /* its output is the correlation */
    long peaks[MAX_PEAKS];
    size_t peak_count;
} correlation;

struct jscc_detector {
    _Alignas(64) float complex responses[CENTRES][CHIRPS][BLOCK];
    correlation correlations[CHIRPS];
    jscc_fourier forward;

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
    const double scale = 1 / (sqrt(CHIRP_SAMPLES) * BLOCK);
    const long reach = JSCC_OVERSAMPLING * JSCC_PULSE_SPAN;
    memset(self->forward.in, 0, BLOCK * sizeof(float complex));
    for (long offset = -reach; offset <= reach; offset++) {
        const float pulse = (float)(scale * jscc_pulse((double)offset / JSCC_OVERSAMPLING));
        for (long i = 0; i < JSCC_CHIRP; i++)
            self->forward.in[(JSCC_OVERSAMPLING * i + offset + BLOCK) % BLOCK] += chirp[i] * pulse;
    }
    for (long at = -reach; at < CHIRP_SAMPLES + reach; at++)
        self->forward.in[(at + BLOCK) % BLOCK] *=
            jscc_phasor(frequency * (double)at / JSCC_OVERSAMPLING);
    fftwf_execute(self->forward.plan);
    memcpy(response, self->forward.out, BLOCK * sizeof *response);
}

jscc_detector *jscc_detector_create(const jscc_burst_layout *layout, jscc_error *error)
{
    jscc_detector *self = jscc_allocate(1, sizeof *self, error);
    if (!self || !jscc_fourier_init(&self->forward, BLOCK, FFTW_FORWARD, error) ||
        !jscc_fourier_init(&self->correlations[RISING].backward, BLOCK, FFTW_BACKWARD, error) ||
        !jscc_fourier_init(&self->correlations[FALLING].backward, BLOCK, FFTW_BACKWARD, error)) {
        jscc_detector_destroy(self);
        return NULL;
    }
    for (size_t centre = 0; centre < CENTRES; centre++)
        for (size_t chirp = 0; chirp < CHIRPS; chirp++)
            find_response(self, layout->reference + chirp * JSCC_CHIRP, centre_frequency(centre),
                          self->responses[centre][chirp]);
    return self;
}

void jscc_detector_destroy(jscc_detector *self)
{
    if (!self)
        return;
    jscc_fourier_free(&self->forward);
    for (size_t chirp = 0; chirp < CHIRPS; chirp++)
        jscc_fourier_free(&self->correlations[chirp].backward);
    free(self);
}

static const float *powers_of(const correlation *own)
{
    return own->padded + MARGIN;
}

static void correlate(jscc_detector *self, size_t centre, size_t chirp)
{
    correlation *own = &self->correlations[chirp];
    volk_32fc_x2_multiply_conjugate_32fc(own->backward.in, self->forward.out,
                                         self->responses[centre][chirp], BLOCK);
    fftwf_execute(own->backward.plan);
    volk_32fc_magnitude_squared_32f(own->padded + MARGIN, own->backward.out, BLOCK);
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

static void find_peaks(correlation *own, const jscc_segment *segment, float threshold)
{
    const float *powers = powers_of(own);
    own->peak_count = 0;
    for (size_t at = 0; at < segment->count; at++) {
        at += segment->kernels->first_above(powers + at, threshold, segment->count - at);
        if (at < segment->count && is_peak(powers + at))
            add_peak(own, (long)at);
    }
}

static float complex value_at(const correlation *own, long position)
{
    return own->backward.out[(size_t)position % BLOCK];
}

/* An echo moves a peak as a carrier offset would, and the two chirps' highest peaks may belong to
 * different rays. So this aligns the two impulse responses, and returns the second's shift. */
static int align_responses(const correlation *early, long first, const correlation *late,
                           long second)
{
    int best = 0;
    float highest = 0;
    for (int shift = -ECHO_REACH; shift <= ECHO_REACH; shift++) {
        float complex sum = 0;
        for (int i = -ECHO_REACH; i <= ECHO_REACH; i++)
            sum += conjf(value_at(early, first + i)) * value_at(late, second + i + shift);
        best = jscc_power(sum) > highest ? shift : best;
        highest = jscc_higher(jscc_power(sum), highest);
    }
    return best;
}

static int find_strongest_ray(const float *first, const float *second)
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
    const int ray = find_strongest_ray(powers_of(early) + first, powers_of(late) + second);
    const double offset = (double)(second - first - CHIRP_SAMPLES) / SAMPLES_PER_OFFSET;
    return (jscc_synchronisation){.start = (double)(first + second - CHIRP_SAMPLES) / 2 + ray,
                                  .frequency =
                                      offset + (is_inverted ? -1 : 1) * centre_frequency(centre),
                                  .is_inverted = is_inverted};
}

static bool is_pair(const jscc_detector *self, long distance, float first_power, float second_power)
{
    const float weaker = jscc_lower(first_power, second_power);
    return fabs((double)(distance - CHIRP_SAMPLES)) <=
               CENTRE_REACH * SAMPLES_PER_OFFSET + ECHO_REACH &&
           first_power + second_power >= LEAST_SUM * self->mean &&
           weaker * MOST_IMBALANCE >= jscc_higher(first_power, second_power);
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
    memcpy(self->forward.in, segment->samples, segment->count * sizeof(float complex));
    memset(self->forward.in + segment->count, 0, (BLOCK - segment->count) * sizeof(float complex));
    fftwf_execute(self->forward.plan);
    size_t count = 0;
    for (size_t centre = 0; centre < CENTRES; centre++) {
        correlate(self, centre, RISING);
        correlate(self, centre, FALLING);
        float sum;
        volk_32f_accumulator_s32f(&sum, powers_of(&self->correlations[RISING]), BLOCK);
        /* Silence in a part of the segment must not lower the threshold for the rest. */
        self->mean = jscc_higher(sum / (float)segment->count, 1);
        for (size_t chirp = 0; chirp < CHIRPS; chirp++)
            find_peaks(&self->correlations[chirp], segment, LEAST_SCORE * self->mean);
        count = pair_peaks(self, centre, detections, count);
    }
    sort_by_start(detections, count);
    return count;
}
