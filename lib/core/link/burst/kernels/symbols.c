/* The demodulator's loops over a burst's symbols, which the compiler vectorises along a tile's
 * rows.
 */
#include "link/burst/demodulation/symbols.h"

#include "base/bits.h"
#include "base/fast_math.h"
#include "link/burst/arithmetic.h"

/* Beyond this, a soft decision is 1 to a float's precision. */
#define HIGHEST_LLR 20.0F

/* Only symbols with nearly their full weight show the usual noise. */
#define FULL_WEIGHT 0.95F

/* `first` is the first period of each tile. `row` is the index of a row's first symbol. */
#define EACH_TILE(first, layout)                                                                   \
    for (size_t first = (layout)->preamble_periods; (first) < (layout)->periods;                   \
         (first) += JSCC_LANES)
#define EACH_ROW(row, layout, first)                                                               \
    for (size_t row = ((first) - (layout)->preamble_periods) * (layout)->period, place = 0;        \
         place < (layout)->period; (row) += JSCC_LANES, place++)
#define EACH_LANE(lane) _Pragma("omp simd") for (size_t lane = 0; (lane) < JSCC_LANES; (lane)++)

static void load(jscc_symbols *self, const jscc_segment *segment, const jscc_synchronisation *sync)
{
    const jscc_burst_layout *layout = self->layout;
    memset(self->weights, 0, layout->symbols * sizeof(float));
    for (size_t symbol = 0; symbol < layout->symbols; symbol += JSCC_FILTER_BLOCK) {
        const size_t at = jscc_max(jscc_sample_of_symbol(segment, sync, symbol), 1);
        const size_t inside = (jscc_max(segment->count, at) - at) / JSCC_OVERSAMPLING;
        const size_t count =
            jscc_min(jscc_min(JSCC_FILTER_BLOCK, layout->symbols - symbol), inside);
        const float *own = segment->weights + jscc_min(at, segment->count) - 1;
        for (size_t i = 0; i < count; i++)
            self->weights[symbol + i] = (own[2 * i] + 2 * own[2 * i + 1] + own[2 * i + 2]) / 4;
    }
    EACH_TILE (first, layout) {
        const float *weights = self->weights + first * layout->period;
        float totals[JSCC_LANES] = {0};
        EACH_ROW (row, layout, first)
            EACH_LANE (lane)
                totals[lane] += self->tiled_weights[row + lane] =
                    weights[lane * layout->period + place];
        memcpy(self->period_weights + first, totals, sizeof totals);
    }
}

typedef struct {
    float amplitude[JSCC_LANES];
    float cosine[JSCC_LANES];
    float sine[JSCC_LANES];
} polar_gains;

static inline polar_gains to_polar(const float complex *gains)
{
    const float *parts = (const float *)gains;
    polar_gains own;
    EACH_LANE (lane) {
        const float real = parts[2 * lane];
        const float imaginary = parts[2 * lane + 1];
        own.amplitude[lane] = sqrtf(real * real + imaginary * imaginary);
        const float scale = 1 / jscc_maxf(own.amplitude[lane], 1e-18F);
        own.cosine[lane] = own.amplitude[lane] > 0 ? real * scale : 1;
        own.sine[lane] = imaginary * scale;
    }
    return own;
}

/* The equaliser needs the symbols in their order, and before descrambling. */
static void run_equaliser(jscc_symbols *self, const float complex *gains)
{
    const jscc_burst_layout *layout = self->layout;
    for (size_t period = 0; period < layout->periods; period++) {
        const float amplitude = sqrtf(jscc_magnitude_squared(gains[period]));
        const float complex back = amplitude > 0 ? conjf(gains[period]) / amplitude : 1;
        for (size_t i = period * layout->period; i < (period + 1) * layout->period; i++)
            self->unequalised[JSCC_EQUALISER_REACH + i] =
                crealf(self->filtered[JSCC_OVERSAMPLING * i] * back);
    }
    self->signal_kernels->filter(self->unequalised, self->equaliser->values,
                                 2 * JSCC_EQUALISER_REACH + 1, self->equalised,
                                 jscc_round_up(layout->symbols, JSCC_FILTER_BLOCK));
    EACH_TILE (first, layout)
        EACH_ROW (row, layout, first)
            EACH_LANE (lane)
                self->in_phase[row + lane] =
                    self->signs[row + lane] *
                    self->equalised[(first + lane) * layout->period + place];
}

static void equalise(jscc_symbols *self, const float complex *gains)
{
    const jscc_burst_layout *layout = self->layout;
    const size_t stride = 2 * JSCC_OVERSAMPLING * layout->period;
    EACH_TILE (first, layout) {
        const polar_gains gain = to_polar(gains + first);
        EACH_ROW (row, layout, first) {
            const float *values = (const float *)(self->filtered + JSCC_OVERSAMPLING * place);
            EACH_LANE (lane) {
                const float x = values[(first + lane) * stride] * self->signs[row + lane];
                const float y = values[(first + lane) * stride + 1] * self->signs[row + lane];
                self->in_phase[row + lane] = x * gain.cosine[lane] + y * gain.sine[lane];
                self->quadrature[row + lane] = y * gain.cosine[lane] - x * gain.sine[lane];
            }
        }
    }
    if (self->equaliser)
        run_equaliser(self, gains);
}

/* Before there are soft decisions, it subtracts the signal's expected power instead. */
static void measure_noise(jscc_symbols *self, const float complex *gains)
{
    const float by_decisions = self->has_decisions ? 2 : 0;
    const float sign = self->has_decisions ? 1 : -1;
    EACH_TILE (first, self->layout) {
        const polar_gains gain = to_polar(gains + first);
        float sums[3][JSCC_LANES] = {0};
        EACH_ROW (row, self->layout, first)
            EACH_LANE (lane) {
                const float counts = self->tiled_weights[row + lane] > FULL_WEIGHT ? 1 : 0;
                const float amplitude = gain.amplitude[lane];
                const float x = self->in_phase[row + lane];
                const float y = self->quadrature[row + lane];
                const float decided = by_decisions * amplitude * self->decisions[row + lane];
                sums[0][lane] += 2 * counts * (x * (x - decided) + sign * amplitude * amplitude);
                sums[1][lane] += 2 * counts * y * y;
                sums[2][lane] += counts;
            }
        for (size_t i = 0; i < 3; i++)
            memcpy(self->sums[i] + first, sums[i], sizeof sums[i]);
    }
}

static void demap(jscc_symbols *self, const float complex *gains)
{
    EACH_TILE (first, self->layout) {
        const polar_gains gain = to_polar(gains + first);
        EACH_ROW (row, self->layout, first) {
            const bool is_pilot = place + 1 == self->layout->period;
            EACH_LANE (lane) {
                const float weight = self->tiled_weights[row + lane];
                const float noise = self->noise[first + lane] * weight + (1 - weight);
                const float llr = 4 * gain.amplitude[lane] * self->in_phase[row + lane] / noise;
                /* Positive floats are in the order of their bits, and this minimum vectorises. */
                const uint32_t bits = jscc_float_bits(fabsf(llr));
                const uint32_t most = jscc_float_bits(HIGHEST_LLR);
                const float size = jscc_bits_float(bits < most ? bits : most);
                const float odds = jscc_exp_negative(size);
                self->llrs[row + lane] = copysignf(size, llr);
                self->decisions[row + lane] = copysignf((1 - odds) / (1 + odds), llr);
            }
            for (size_t lane = 0; is_pilot && lane < JSCC_LANES; lane++)
                self->decisions[row + lane] = 1;
        }
    }
    self->has_decisions = true;
}

/* This is decision-directed estimation. Soft decisions agree with the gain that they were made
 * with, right or wrong, so their plain correlation would converge slowly. Taking that agreement out
 * makes this a step of Fisher scoring. With u as `uncertainty`, which is close to the mean of
 * 1 - decision^2, a data symbol has 1 - u of a pilot's Fisher information about the phase, and
 * 1 - u^2 about the amplitude. */
static void measure_gains(const jscc_symbols *self, const float complex *gains,
                          jscc_gain_measurement *measurements)
{
    const float data_share = 1 - 1 / (float)self->layout->period;
    EACH_TILE (first, self->layout) {
        const polar_gains gain = to_polar(gains + first);
        float along[JSCC_LANES] = {0};
        float across[JSCC_LANES] = {0};
        EACH_ROW (row, self->layout, first)
            EACH_LANE (lane) {
                along[lane] += self->decisions[row + lane] * self->in_phase[row + lane];
                across[lane] += self->decisions[row + lane] * self->quadrature[row + lane];
            }
        for (size_t lane = 0; lane < jscc_min(JSCC_LANES, self->layout->periods - first); lane++) {
            const float amplitude = gain.amplitude[lane];
            const float total = self->period_weights[first + lane];
            const float snr = amplitude * amplitude / self->noise[first + lane];
            const float uncertainty = data_share / (1 + 2 * snr * (1 + snr / 2));
            const float weight = total * (1 - uncertainty);
            const float step = (along[lane] - amplitude * total) / (1 + uncertainty);
            const float complex phase = gain.cosine[lane] + I * gain.sine[lane];
            measurements[first + lane] = (jscc_gain_measurement){
                phase * (amplitude * weight + step + I * across[lane]), weight};
        }
    }
}

static void measure_timing(const jscc_symbols *self, jscc_gain_measurement *measurements)
{
    const size_t stride = 2 * JSCC_OVERSAMPLING * self->layout->period;
    EACH_TILE (first, self->layout) {
        float sums[3][JSCC_LANES] = {0};
        EACH_ROW (row, self->layout, first) {
            const float *early = (const float *)(self->filtered + JSCC_OVERSAMPLING * place - 1);
            EACH_LANE (lane) {
                const size_t at = (first + lane) * stride;
                const float expected = self->decisions[row + lane] * self->signs[row + lane];
                sums[0][lane] += expected * (early[at + 4] - early[at]);
                sums[1][lane] += expected * (early[at + 5] - early[at + 1]);
                sums[2][lane] += expected * expected * self->tiled_weights[row + lane];
            }
        }
        for (size_t lane = 0; lane < JSCC_LANES; lane++)
            measurements[first + lane] =
                (jscc_gain_measurement){sums[0][lane] + I * sums[1][lane], sums[2][lane]};
    }
}

static void write_frame(const jscc_symbols *self, float scale, float *llrs, float *symbols)
{
    const jscc_burst_layout *layout = self->layout;
    for (size_t bit = 0, period = 0; bit < layout->frame_bits; period++) {
        const size_t end = jscc_min(bit + layout->period - 1, layout->frame_bits);
        size_t at = period / JSCC_LANES * JSCC_LANES * layout->period + period % JSCC_LANES;
        for (; bit < end; bit++, at += JSCC_LANES) {
            llrs[bit] = self->llrs[at];
            symbols[2 * bit] = scale * self->in_phase[at];
            symbols[2 * bit + 1] = scale * self->quadrature[at];
        }
    }
}

const jscc_symbol_kernels JSCC_KERNELS(jscc_symbol_kernels) = {
    load, equalise, measure_noise, demap, measure_gains, measure_timing, write_frame};
