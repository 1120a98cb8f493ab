/* Tracks a packet's carrier and symbol clock with iterated extended Kalman smoothers.
 *
 * A symbol is z = x + j y after the correction, with the amplitude A and the noise variance N0. Its
 * soft decision s is the known symbol, or tanh(2 A x / N0). A cell's log-likelihood then has the
 * gradient (2 A / N0) sum y s in the phase, with the Fisher information (2 A^2 / N0) sum s^2. The
 * timing uses Gardner's detector on the soft decisions, sum x[k + 1/2] (s[k] - s[k + 1]).
 */
#include "link/burst/packets/demodulator.h"

#include "base/bits.h"
#include "base/fast_math.h"
#include "link/burst/arithmetic.h"
#include "link/burst/demodulation/gain.h"

/* The variance that each symbol adds to the oscillators' phase, in radians squared. */
#define PHASE_NOISE 3e-6

/* A low orbit whose steepest Doppler rate is D changes a rate of d by about this times d sqrt(D) in
 * each symbol, at any symbol rate. */
#define DOPPLER_CHANGE 1.5e-3

/* The deviation of the first symbol's time, in symbols. */
#define START_DEVIATION 0.25

/* The slope of Gardner's detector for each symbol, with right decisions and far below the noise. */
#define DECIDED_TIMING_SLOPE 2.56F
#define BLIND_TIMING_SLOPE 1.08F

/* No Es/N0 above this is relied on, so that echoes and interference cannot do much harm. */
#define TRUSTED_SNR 4.0

/* A gain counts as fading if its variance is this share of its mean power. */
#define FADING_SHARE 0.02F

enum {
    CELL = JSCC_FILTER_BLOCK / JSCC_OVERSAMPLING
};

struct jscc_packet_demodulator {
    jscc_matched_filter filter;
    jscc_smoother phase;
    jscc_smoother timing;
    jscc_gain_estimator gain;
    jscc_packet_track second;

    const jscc_segment *segment;
    size_t symbols;
    size_t cells;
    size_t known_count;
    size_t frame_bits;

    /* Each has a value for each symbol, and zeros up to a whole cell. */
    float *known;
    float *scrambler;
    float *extrinsics; /* half of the decoder's extrinsic LLR that the symbol is +1 */

    float *llrs;
    float complex *frame_symbols;
};

jscc_packet_demodulator *jscc_packet_demodulator_create(size_t symbols, jscc_arena *arena)
{
    jscc_packet_demodulator *self = jscc_arena_allocate(arena, 1, sizeof *self);
    if (!self)
        return NULL;
    const size_t cells = jscc_divide_up(symbols, CELL);
    self->filter = jscc_matched_filter_for(cells * CELL, arena);
    self->phase = jscc_smoother_for(cells, arena);
    self->timing = jscc_smoother_for(cells, arena);
    self->gain = jscc_gain_estimator_for(cells, 0, arena);
    self->second = jscc_packet_track_for(symbols, arena);
    self->known = jscc_arena_allocate(arena, cells * CELL, sizeof(float));
    self->scrambler = jscc_arena_allocate(arena, cells * CELL, sizeof(float));
    self->extrinsics = jscc_arena_allocate(arena, cells * CELL, sizeof(float));
    self->llrs = jscc_arena_allocate(arena, symbols, sizeof(float));
    self->frame_symbols = jscc_arena_allocate(arena, symbols, sizeof(float complex));
    return self;
}

jscc_packet_track jscc_packet_track_for(size_t symbols, jscc_arena *arena)
{
    const size_t cells = jscc_divide_up(symbols, CELL);
    return (jscc_packet_track){.phases = jscc_arena_allocate(arena, cells, sizeof(jscc_motion)),
                               .delays = jscc_arena_allocate(arena, cells, sizeof(jscc_motion)),
                               .symbols =
                                   jscc_arena_allocate(arena, cells * CELL, sizeof(float complex))};
}

void jscc_packet_demodulator_begin(jscc_packet_demodulator *self, const jscc_segment *segment,
                                   const jscc_packet_description *description, size_t length)
{
    self->segment = segment;
    self->symbols = jscc_packet_burst_symbols(description, length);
    self->cells = jscc_divide_up(self->symbols, CELL);
    self->frame_bits = jscc_packet_burst_bits(description, length);
    self->known_count = self->symbols - self->frame_bits;
    jscc_packet_burst_fill(description, length, self->known, self->scrambler);
    for (size_t i = self->symbols; i < self->cells * CELL; i++)
        self->known[i] = self->scrambler[i] = 0;
    memset(self->extrinsics, 0, self->cells * CELL * sizeof *self->extrinsics);
}

/* Returns A / N0. */
static float reliability(const jscc_packet_track *track)
{
    return (float)fmin(track->amplitude / track->noise, TRUSTED_SNR / track->amplitude);
}

/* Writes a cell's soft decisions. `scale` is 2 A / N0. */
static void decide(const jscc_packet_demodulator *self, size_t cell, const float complex *symbols,
                   float scale, float soft[CELL])
{
#pragma omp simd
    for (size_t i = 0; i < CELL; i++) {
        const size_t at = cell * CELL + i;
        const float half = scale * ((const float *)symbols)[2 * i] + self->extrinsics[at];
        const float odds = jscc_exp_negative(jscc_minf(2 * fabsf(half), 30));
        soft[i] =
            self->known[at] + fabsf(self->scrambler[at]) * copysignf((1 - odds) / (1 + odds), half);
    }
}

/* Filters a cell at its delay, and takes its phase off. Writes the symbols to the track, and the
 * real parts halfway between them to `halfway`. */
static void filter_cell(jscc_packet_demodulator *self, jscc_packet_track *track, size_t cell,
                        float halfway[CELL])
{
    jscc_synchronisation sync = track->carrier.sync;
    sync.start += JSCC_OVERSAMPLING * track->delays[cell].value;
    const float complex *filtered = jscc_matched_filter_run_block(&self->filter, &sync, cell);
    const jscc_motion phase = track->phases[cell];
    const double cycles[3] = {(phase.slope / 2 - phase.value) / (2 * M_PI),
                              -phase.slope / (2 * M_PI * JSCC_FILTER_BLOCK), 0};
    float complex turned[JSCC_FILTER_BLOCK];
    self->segment->kernels->rotate((const float *)filtered, 1, cycles, (float *)turned,
                                   JSCC_FILTER_BLOCK);
    for (size_t i = 0; i < CELL; i++) {
        track->symbols[cell * CELL + i] = turned[2 * i];
        halfway[i] = crealf(turned[2 * i + 1]);
    }
}

static void measure_cell(jscc_packet_demodulator *self, jscc_packet_track *track, size_t cell)
{
    const float complex *symbols = track->symbols + cell * CELL;
    const float gain = reliability(track);
    const float snr = gain * (float)track->amplitude;
    float halfway[CELL];
    float soft[CELL];
    filter_cell(self, track, cell, halfway);
    decide(self, cell, symbols, 2 * gain, soft);

    /* Unsure decisions say less of the timing than of the phase, so they get a lower weight. */
    const float blind = BLIND_TIMING_SLOPE / DECIDED_TIMING_SLOPE;
    const float weight = blind + (1 - blind) * snr / (snr + 0.5F);
    float sums[4] = {0};
    for (size_t i = 0; i < CELL; i++) {
        sums[0] += cimagf(symbols[i]) * soft[i];
        sums[1] += soft[i] * soft[i];
        soft[i] *= self->known[cell * CELL + i] != 0 ? 1 : weight;
        sums[2] += i > 0 ? halfway[i - 1] * (soft[i - 1] - soft[i]) : 0;
        sums[3] += soft[i] * soft[i];
    }
    jscc_smoother_update(&self->phase, track->phases[cell].value, 2 * gain * sums[0],
                         2 * snr * sums[1]);
    jscc_smoother_update(&self->timing, track->delays[cell].value,
                         DECIDED_TIMING_SLOPE * gain * sums[2],
                         DECIDED_TIMING_SLOPE * DECIDED_TIMING_SLOPE * snr * sums[3]);
}

/* Returns the variance that each cell adds to the phase's curvature. A random walk that goes as far
 * in a hundred cells stands for the steady change. */
static double doppler_noise(const jscc_carrier_hypothesis *carrier)
{
    const double largest = carrier->largest_doppler_rate;
    const double rate = fmax(fabs(carrier->sync.doppler_rate), largest / 5);
    return 100 * pow(DOPPLER_CHANGE * rate * sqrt(largest) * 2 * M_PI * pow(CELL, 3), 2);
}

/* Makes one pass. The first `settled` cells are measured where the track has them, and the others
 * where the filters predict them. */
static void smooth(jscc_packet_demodulator *self, jscc_packet_track *track, size_t settled)
{
    const jscc_carrier_hypothesis *carrier = &track->carrier;
    const double slope = 2 * M_PI * CELL / (double)carrier->symbols;
    const double curvature = 2 * M_PI * CELL * CELL * carrier->doppler_deviation;
    jscc_smoother_start(&self->phase, (jscc_motion){cargf(carrier->gain), 0, 0},
                        (jscc_motion){10, slope * slope, curvature * curvature},
                        (jscc_motion){CELL * PHASE_NOISE, 0, doppler_noise(carrier)});
    jscc_smoother_start(
        &self->timing, (jscc_motion){0},
        (jscc_motion){pow(START_DEVIATION, 2), pow(CELL * carrier->clock_deviation, 2), 0},
        (jscc_motion){0});
    for (size_t cell = 0; cell < self->cells; cell++) {
        if (cell >= settled) {
            track->phases[cell] = jscc_smoother_predict(&self->phase);
            track->delays[cell] = jscc_smoother_predict(&self->timing);
        }
        measure_cell(self, track, cell);
    }
    jscc_smoother_finish(&self->phase, track->phases);
    jscc_smoother_finish(&self->timing, track->delays);
}

/* Estimates the amplitude and the noise from the track's symbols, by one step of expectation
 * maximisation. The likelihood is that of BPSK against Gaussian noise of the same power. */
static void measure_levels(const jscc_packet_demodulator *self, jscc_packet_track *track)
{
    const double count = (double)self->symbols;
    const float *values = (const float *)track->symbols;
    double correlation = 0;
    for (size_t cell = 0; cell < self->cells; cell++) {
        float soft[CELL];
        decide(self, cell, track->symbols + cell * CELL, 2 * reliability(track), soft);
        for (size_t i = 0; i < CELL; i++)
            correlation += soft[i] * values[2 * (cell * CELL + i)];
    }
    const double power = jscc_mean_power(track->symbols, self->symbols) + 1e-20;
    track->amplitude = fmax(correlation / count, 1e-3 * sqrt(power));
    track->noise = fmax(power - track->amplitude * track->amplitude, 1e-5 * power);

    const float scale = (float)(2 * track->amplitude / track->noise);
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (size_t i = 0; i < self->symbols; i++) {
        const float half = scale * values[2 * i];
        const float odds = jscc_exp_negative(jscc_minf(2 * fabsf(half), 30));
        const float log_cosh = fabsf(half) + jscc_log_ratio(1 + odds, 2);
        sum += self->known[i] * half + fabsf(self->scrambler[i]) * log_cosh;
    }
    const double ratio = power / track->noise;
    track->log_likelihood = sum + count * (log(ratio) + 1 - ratio - scale * track->amplitude / 2);
}

static void filter_all(jscc_packet_demodulator *self, jscc_packet_track *track, size_t cells)
{
    float halfway[CELL];
    for (size_t cell = 0; cell < cells; cell++)
        filter_cell(self, track, cell, halfway);
}

void jscc_packet_demodulator_track(jscc_packet_demodulator *self, jscc_packet_track *track)
{
    const jscc_carrier_hypothesis *carrier = &track->carrier;
    const size_t acquired = jscc_divide_up(carrier->symbols, CELL);
    jscc_matched_filter_load(&self->filter, self->segment, &carrier->sync, self->cells * CELL);
    for (size_t cell = 0; cell < acquired; cell++) {
        track->phases[cell] = (jscc_motion){cargf(carrier->gain), 0, 0};
        track->delays[cell] = (jscc_motion){0};
    }
    filter_all(self, track, acquired);
    const double power = jscc_mean_power(track->symbols, carrier->symbols) + 1e-20;
    const double share = fmax(fmin(jscc_magnitude_squared(carrier->gain), 0.9), 1e-3);
    track->amplitude = sqrt(share * power);
    track->noise = (1 - share) * power;
    smooth(self, track, acquired);
    smooth(self, track, self->cells);
    filter_all(self, track, self->cells);
    measure_levels(self, track);
}

jscc_packet_track *jscc_packet_demodulator_retrack(jscc_packet_demodulator *self,
                                                   const jscc_packet_track *first,
                                                   const float *posteriors)
{
    jscc_packet_track *track = &self->second;
    track->carrier = first->carrier;
    track->amplitude = first->amplitude;
    track->noise = first->noise;
    memcpy(track->phases, first->phases, self->cells * sizeof *track->phases);
    memcpy(track->delays, first->delays, self->cells * sizeof *track->delays);
    for (size_t i = 0, bit = 0; i < self->symbols; i++) {
        if (self->scrambler[i] != 0) {
            self->extrinsics[i] = self->scrambler[i] * (posteriors[bit] - self->llrs[bit]) / 2;
            bit++;
        }
    }
    jscc_matched_filter_load(&self->filter, self->segment, &track->carrier.sync,
                             self->cells * CELL);
    smooth(self, track, self->cells);
    filter_all(self, track, self->cells);
    measure_levels(self, track);
    memset(self->extrinsics, 0, self->symbols * sizeof *self->extrinsics);
    return track;
}

/* Estimates each cell's gain from its known symbols, and from its soft decisions if it `decides`.
 */
static void estimate_gains(jscc_packet_demodulator *self, const jscc_packet_track *track,
                           bool decides)
{
    for (size_t cell = 0; cell < self->cells; cell++) {
        const float complex *symbols = track->symbols + cell * CELL;
        const float complex gain = decides ? self->gain.gains[cell] : 0;
        float complex weighted[CELL];
        float soft[CELL];
        for (size_t i = 0; i < CELL; i++)
            weighted[i] = symbols[i] * conjf(gain);
        decide(self, cell, weighted, (float)(2 / track->noise), soft);
        jscc_gain_measurement own = {0};
        for (size_t i = 0; i < CELL; i++) {
            own.sum += soft[i] * symbols[i];
            own.weight += decides ? fabsf(self->known[cell * CELL + i]) +
                                        fabsf(self->scrambler[cell * CELL + i])
                                  : soft[i] * soft[i];
        }
        self->gain.measurements[cell] = own;
    }
    self->gain.kernels->run(&self->gain, self->cells);
}

bool jscc_packet_demodulator_follow_fading(jscc_packet_demodulator *self, jscc_packet_track *track)
{
    const float complex *gains = self->gain.gains;
    for (int round = 0; round < 4; round++)
        estimate_gains(self, track, round > 0);
    const float power = jscc_mean_power(gains, self->cells);
    float complex mean = 0;
    for (size_t cell = 0; cell < self->cells; cell++)
        mean += gains[cell] / (float)self->cells;
    if (jscc_magnitude_squared(mean) >= (1 - FADING_SHARE) * power)
        return false;
    double quadrature = 0;
    for (size_t i = 0; i < self->symbols; i++) {
        track->symbols[i] *= conjf(gains[i / CELL]) / sqrtf(power);
        quadrature += pow(cimagf(track->symbols[i]), 2);
    }
    track->amplitude = sqrtf(power);
    track->noise = fmax(2 * quadrature / (double)self->symbols, 1e-5 * power);
    return true;
}

const float *jscc_packet_demodulator_llrs(jscc_packet_demodulator *self,
                                          const jscc_packet_track *track, double least_snr)
{
    const float scale = 4 * fmaxf(reliability(track), (float)sqrt(least_snr / track->noise));
    for (size_t i = 0, bit = 0; bit < self->frame_bits; i++) {
        self->llrs[bit] = scale * self->scrambler[i] * crealf(track->symbols[i]);
        bit += self->scrambler[i] != 0;
    }
    return self->llrs;
}

double jscc_packet_demodulator_highest_snr(const jscc_packet_demodulator *self,
                                           const jscc_packet_track *track)
{
    const double deviation = 1 / sqrt(2 * (double)self->known_count);
    return pow(track->amplitude / sqrt(track->noise) + 2 * deviation, 2);
}

jscc_burst jscc_packet_demodulator_describe(jscc_packet_demodulator *self,
                                            const jscc_packet_track *track)
{
    const jscc_synchronisation *sync = &track->carrier.sync;
    const jscc_motion first = track->phases[0];
    const jscc_motion last = track->phases[self->cells - 1];
    for (size_t i = 0, bit = 0; bit < self->frame_bits; i++) {
        self->frame_symbols[bit] =
            track->symbols[i] * (float)(self->scrambler[i] / track->amplitude);
        bit += self->scrambler[i] != 0;
    }
    const double snr_db = 10 * log10(track->amplitude * track->amplitude / track->noise);
    return (jscc_burst){.llrs = jscc_packet_demodulator_llrs(self, track, 0),
                        .symbols = (const float *)self->frame_symbols,
                        .position = sync->start + JSCC_OVERSAMPLING * track->delays[0].value,
                        .snr_db = snr_db,
                        .effective_snr_db = snr_db,
                        .frequency = sync->frequency + first.slope / (2 * M_PI * CELL),
                        .clock_ppm = -1e6 * (sync->clock_offset + track->delays[0].slope / CELL),
                        .frequency_change = sync->doppler_rate * (double)self->symbols +
                                            (last.slope - first.slope) / (2 * M_PI * CELL),
                        .interference = self->segment->interference,
                        .ray_count = 1,
                        .rays = {{.gain = 1}},
                        .frame_bits = self->frame_bits};
}
