/* Looks for preambles.
 *
 * A score is a correlation's power over the energy that the matched filter saw in the same span. In
 * noise of any level or colour it is exponential with a mean near 1, which keeps the false-alarm
 * rate constant, and it cannot exceed the chirp's length.
 */
#include "link/burst/detector.h"

#include "base/bits.h"
#include "base/error.h"
#include "link/burst/fourier.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <volk/volk.h>

/* At -5.5 dB a chirp scores about 55. Lower limits gain little, and cost confirmations. */
#define LEAST_SCORE 6.0F
#define LEAST_SUM 20.0F

/* One chirp this much weaker than the other is noise: the carrier is beyond the search. */
#define MOST_IMBALANCE 8.0F

/* Keeps the transforms' rounding from scoring in the silence beside a burst. */
#define ROUNDING_FLOOR 1e-13

enum {
    /* In symbols. A longer block wastes less on overlap, and a shorter one fits the cache. */
    LEAST_BLOCK = 4000,

    /* The DC of each piece of this many samples is the mean of the next DC_SYMBOLS. Looking only
     * ahead keeps a loud burst out of a quiet one that follows it. */
    DC_PIECE = 16,
    DC_SYMBOLS = 64
};

enum {
    RISING,
    FALLING,
    CHIRPS,
    PULSE = CHIRPS,
    FILTERS
};

struct jscc_detector {
    double samples_per_symbol;
    jscc_detector_reach reach;
    size_t chirp;  /* in samples, as are the next two */
    size_t spread; /* how far an offset can move the peaks apart, or together */
    size_t dc_span;

    jscc_fourier forward;
    jscc_fourier backward;
    float complex *responses[FILTERS];
    float complex *piece_sums;
    double *energies; /* running sums */
    float *scores[CHIRPS];
};

static size_t in_samples(const jscc_detector *self, double symbols)
{
    return (size_t)ceil(symbols * self->samples_per_symbol);
}

/* The spectrum of some symbols' pulses, with the first at time 0. */
static void find_response(jscc_detector *self, const float complex *symbols, int count,
                          float complex *response)
{
    const size_t block = self->reach.block;
    const double step = self->samples_per_symbol;
    memset(self->forward.in, 0, block * sizeof(float complex));
    for (int i = 0; i < count; i++)
        for (long at = lround((i - JSCC_PULSE_SPAN) * step);
             at <= lround((i + JSCC_PULSE_SPAN) * step); at++)
            self->forward.in[(size_t)(at + (long)block) % block] +=
                symbols[i] * (float)(jscc_pulse((double)at / step - i) / (double)block);
    fftwf_execute(self->forward.plan);
    memcpy(response, self->forward.out, block * sizeof *response);
}

static bool prepare(jscc_detector *self, const jscc_burst_layout *layout, jscc_error *error)
{
    self->samples_per_symbol = layout->samples_per_symbol;
    self->chirp = (size_t)lround(JSCC_CHIRP * self->samples_per_symbol);
    self->spread =
        in_samples(self, 2 * JSCC_MAX_FREQUENCY_OFFSET * JSCC_CHIRP / JSCC_CHIRP_BAND + 2);
    self->dc_span = in_samples(self, DC_SYMBOLS);
    size_t block = 1;
    while (block < in_samples(self, LEAST_BLOCK))
        block *= 2;
    self->reach = (jscc_detector_reach){
        2 * self->spread + in_samples(self, JSCC_PULSE_SPAN),
        in_samples(self, JSCC_PREAMBLE + JSCC_LEAD) + self->spread + self->dc_span, block};

    bool ok = jscc_fourier_init(&self->forward, block, FFTW_FORWARD, error) &&
              jscc_fourier_init(&self->backward, block, FFTW_BACKWARD, error);
    self->responses[0] = jscc_allocate(FILTERS * block, sizeof(float complex), error);
    self->scores[0] = jscc_allocate(CHIRPS * block, sizeof(float), error);
    self->piece_sums = jscc_allocate(block / DC_PIECE, sizeof(float complex), error);
    self->energies = jscc_allocate(block + 1, sizeof(double), error);
    if (!ok || !self->responses[0] || !self->scores[0] || !self->piece_sums || !self->energies)
        return false;
    self->responses[FALLING] = self->responses[0] + FALLING * block;
    self->responses[PULSE] = self->responses[0] + PULSE * block;
    self->scores[FALLING] = self->scores[0] + block;
    find_response(self, layout->pattern, JSCC_CHIRP, self->responses[RISING]);
    find_response(self, layout->pattern + JSCC_CHIRP, JSCC_CHIRP, self->responses[FALLING]);
    find_response(self, &(float complex){1}, 1, self->responses[PULSE]);
    return true;
}

jscc_detector *jscc_detector_create(const jscc_burst_layout *layout, jscc_error *error)
{
    jscc_detector *self = jscc_allocate(1, sizeof *self, error);
    if (self && prepare(self, layout, error))
        return self;
    jscc_detector_destroy(self);
    return NULL;
}

void jscc_detector_destroy(jscc_detector *self)
{
    if (!self)
        return;
    jscc_fourier_free(&self->forward);
    jscc_fourier_free(&self->backward);
    free(self->responses[0]);
    free(self->scores[0]);
    free(self->piece_sums);
    free(self->energies);
    free(self);
}

jscc_detector_reach jscc_detector_get_reach(const jscc_detector *self)
{
    return self->reach;
}

static void remove_dc(jscc_detector *self, const float complex *samples, size_t count)
{
    const size_t pieces = count / DC_PIECE;
    for (size_t piece = 0; piece < pieces; piece++) {
        float complex sum = 0;
        for (size_t i = 0; i < DC_PIECE; i++)
            sum += samples[piece * DC_PIECE + i];
        self->piece_sums[piece] = sum;
    }
    for (size_t piece = 0; piece < pieces; piece++) {
        const size_t ahead = jscc_min(self->dc_span / DC_PIECE, pieces - piece);
        float complex sum = 0;
        for (size_t i = 0; i < ahead; i++)
            sum += self->piece_sums[piece + i];
        const float complex mean = sum / (float)(ahead * DC_PIECE);
        for (size_t i = piece * DC_PIECE; i < (piece + 1) * DC_PIECE; i++)
            self->forward.in[i] = samples[i] - mean;
    }
    memset(self->forward.in + pieces * DC_PIECE, 0,
           (self->reach.block - pieces * DC_PIECE) * sizeof(float complex));
}

static void correlate(jscc_detector *self, int filter, float *powers)
{
    const unsigned block = (unsigned)self->reach.block;
    volk_32fc_x2_multiply_conjugate_32fc(self->backward.in, self->forward.out,
                                         self->responses[filter], block);
    fftwf_execute(self->backward.plan);
    volk_32fc_magnitude_squared_32f(powers, self->backward.out, block);
}

void jscc_detector_load(jscc_detector *self, const float complex *samples, size_t count)
{
    const size_t block = self->reach.block;
    remove_dc(self, samples, count);
    fftwf_execute(self->forward.plan);
    correlate(self, PULSE, self->scores[0]);
    double total = 0;
    for (size_t i = 0; i < block; i++)
        self->energies[i + 1] = total += self->scores[0][i];
    correlate(self, RISING, self->scores[RISING]);
    correlate(self, FALLING, self->scores[FALLING]);

    const double least = ROUNDING_FLOOR * total + FLT_MIN;
    const float samples_per_symbol = (float)self->samples_per_symbol;
    const double *energies = self->energies;
    for (size_t i = 0; i + self->chirp < block; i++) {
        const float energy = (float)(energies[i + self->chirp] - energies[i] + least);
        self->scores[RISING][i] *= samples_per_symbol / energy;
        self->scores[FALLING][i] *= samples_per_symbol / energy;
    }
}

static size_t find_highest(const float *scores, size_t middle, size_t reach)
{
    uint32_t index;
    volk_32f_index_max_32u(&index, scores + middle - reach, (uint32_t)(2 * reach + 1));
    return middle - reach + index;
}

/* The top of a parabola through a peak and its neighbours. */
static double interpolate(const float *scores, size_t peak)
{
    const double before = sqrtf(scores[peak - 1]);
    const double after = sqrtf(scores[peak + 1]);
    const double bend = 2 * sqrtf(scores[peak]) - before - after;
    return (double)peak + fmin(fmax((after - before) / (2 * bend), -0.5), 0.5);
}

bool jscc_detector_next(const jscc_detector *self, size_t *position, size_t end,
                        jscc_sighting *sighting)
{
    const float *rising = self->scores[RISING];
    const float *falling = self->scores[FALLING];
    for (size_t first = *position; first < end; first++) {
        /* Any lesser peak within reach of the same falling chirp would pair with it too. */
        if (!(rising[first] >= LEAST_SCORE) ||
            find_highest(rising, first, 2 * self->spread) != first)
            continue;
        const size_t second = find_highest(falling, first + self->chirp, self->spread);
        const float weaker = fminf(rising[first], falling[second]);
        const float sum = rising[first] + falling[second];
        if (weaker < LEAST_SCORE || sum < LEAST_SUM || weaker * MOST_IMBALANCE < sum - weaker)
            continue;
        const double early = interpolate(rising, first);
        const double late = interpolate(falling, second) - JSCC_CHIRP * self->samples_per_symbol;
        const double shift = (late - early) / 2 / self->samples_per_symbol;
        *sighting = (jscc_sighting){(early + late) / 2, shift * JSCC_CHIRP_BAND / JSCC_CHIRP};
        *position = first + 2 * self->spread;
        return true;
    }
    *position = jscc_max(*position, end);
    return false;
}
