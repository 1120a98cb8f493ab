/* A burst's symbols: their values, the noise on them, their LLRs and their soft decisions. */
#include "link/burst/demodulation/symbols.h"

#include "base/bits.h"
#include "base/error.h"
#include "link/burst/arithmetic.h"

#include <stdlib.h>

bool jscc_symbols_init(jscc_symbols *self, const jscc_burst_layout *layout, jscc_error *error)
{
    *self = (jscc_symbols){.layout = layout};
    float **arrays[] = {&self->weights,   &self->in_phase, &self->quadrature, &self->llrs,
                        &self->decisions, &self->signs,    &self->unequalised};
    const size_t length = jscc_round_up(layout->symbols, JSCC_FILTER_BLOCK) + JSCC_FILTER_BLOCK;
    float *memory =
        jscc_allocate(JSCC_COUNT(arrays) * length + 3 * layout->groups, sizeof(float), error);
    if (!memory)
        return false;
    for (size_t i = 0; i < JSCC_COUNT(arrays); i++, memory += length)
        *arrays[i] = memory;
    self->noise = memory;
    self->noise_sums = memory + layout->groups;
    for (size_t i = JSCC_PREAMBLE; i < layout->symbols; i++)
        self->signs[i] = crealf(layout->reference[i]);
    return true;
}

void jscc_symbols_free(jscc_symbols *self)
{
    free(self->weights);
}

static jscc_gain_measurement measure_known(const jscc_symbols *self, size_t group)
{
    jscc_gain_measurement own = {0};
    for (size_t i = jscc_first_known(group); i < (group + 1) * JSCC_GROUP; i++) {
        own.sum += self->filtered[JSCC_OVERSAMPLING * i] * conjf(self->layout->reference[i]);
        own.weight += self->weights[i];
    }
    own.weight *= group < JSCC_PREAMBLE_GROUPS ? self->chirp_gains[group] : 1;
    return own;
}

void jscc_symbols_measure_known(const jscc_symbols *self, size_t groups,
                                jscc_gain_measurement *measurements)
{
    for (size_t group = 0; group < groups; group++)
        measurements[group] = measure_known(self, group);
}

static float complex phase_of(float complex gain)
{
    const float power = jscc_power(gain);
    return power > 0 ? gain * (1 / sqrtf(power)) : 1;
}

/* Descrambling comes last, because the equaliser needs the symbols as they were sent. */
void jscc_symbols_equalise(jscc_symbols *self, const float complex *gains)
{
    const size_t count = self->layout->symbols;
    float *real = self->equaliser ? self->unequalised + JSCC_EQUALISER_REACH : self->in_phase;
    for (size_t group = 0; group < self->layout->groups; group++) {
        const float complex phase = phase_of(gains[group]);
        const size_t first = group * JSCC_GROUP;
        const float *values = (const float *)(self->filtered + JSCC_OVERSAMPLING * first);
#pragma omp simd
        for (size_t i = 0; i < JSCC_GROUP; i++) {
            const float x = values[2 * JSCC_OVERSAMPLING * i];
            const float y = values[2 * JSCC_OVERSAMPLING * i + 1];
            real[first + i] = x * crealf(phase) + y * cimagf(phase);
            self->quadrature[first + i] =
                (y * crealf(phase) - x * cimagf(phase)) * self->signs[first + i];
        }
    }
    if (self->equaliser)
        self->kernels->filter(self->unequalised, self->equaliser->values,
                              JSCC_COUNT(self->equaliser->values), 1, self->in_phase,
                              jscc_round_up(count, JSCC_FILTER_BLOCK));
#pragma omp simd
    for (size_t i = 0; i < count; i++)
        self->in_phase[i] *= self->signs[i];
}

void jscc_symbols_decide(jscc_symbols *self, const float complex *gains)
{
    const jscc_burst_layout *layout = self->layout;
    for (size_t group = JSCC_PREAMBLE_GROUPS; group < layout->groups; group++) {
        const float scale = 4 * sqrtf(jscc_power(gains[group]));
        const float noise = self->noise[group];
#pragma omp simd
        for (size_t i = group * JSCC_GROUP; i < (group + 1) * JSCC_GROUP; i++)
            self->llrs[i] =
                scale * self->in_phase[i] / (noise * self->weights[i] + (1 - self->weights[i]));
    }
    self->kernels->soft_decisions(self->llrs, self->decisions, layout->symbols);
    for (size_t group = 0; group < layout->groups; group++)
        for (size_t i = jscc_first_known(group); i < (group + 1) * JSCC_GROUP; i++)
            self->decisions[i] = 1;
    self->has_decisions = true;
}

/* This is decision-directed estimation. Soft decisions agree with the gain that they were made
 * with, right or wrong, so their plain correlation would converge slowly. Taking that agreement out
 * makes this a step of Fisher scoring. */
void jscc_symbols_measure_all(const jscc_symbols *self, const float complex *gains,
                              jscc_gain_measurement *measurements)
{
    jscc_symbols_measure_known(self, JSCC_PREAMBLE_GROUPS, measurements);
    for (size_t group = JSCC_PREAMBLE_GROUPS; group < self->layout->groups; group++) {
        float in_phase = 0;
        float quadrature = 0;
        float total = 0;
#pragma omp simd reduction(+ : in_phase, quadrature, total)
        for (size_t i = group * JSCC_GROUP; i < (group + 1) * JSCC_GROUP; i++) {
            in_phase += self->decisions[i] * self->in_phase[i];
            quadrature += self->decisions[i] * self->quadrature[i];
            total += self->weights[i];
        }
        /* With u as `uncertainty`, which is close to the mean of 1 - decision^2, a data symbol has
         * 1 - u of a pilot's Fisher information about the phase, and 1 - u^2 about the amplitude.
         */
        const float amplitude = sqrtf(jscc_power(gains[group]));
        const float snr = amplitude * amplitude / self->noise[group];
        const float uncertainty =
            (float)JSCC_GROUP_BITS / JSCC_GROUP / (1 + 2 * snr * (1 + snr / 2));
        const float weight = total * (1 - uncertainty);
        const float step = (in_phase - amplitude * total) / (1 + uncertainty);
        measurements[group] = (jscc_gain_measurement){
            phase_of(gains[group]) * (amplitude * weight + step + I * quadrature), weight};
    }
}
