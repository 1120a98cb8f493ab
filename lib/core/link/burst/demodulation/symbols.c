/* The arrays of a burst's symbols and gains, and the correlation with the known ones. */
#include "link/burst/demodulation/symbols.h"

#include "base/bits.h"
#include "base/error.h"

jscc_symbols jscc_symbols_for(const jscc_burst_layout *layout, jscc_arena *arena)
{
    const jscc_isa isa = jscc_signal_isa(arena);
    jscc_symbols self = {.layout = layout,
                         .kernels = JSCC_PICK_KERNELS(jscc_symbol_kernels, isa),
                         .signal_kernels = JSCC_PICK_KERNELS(jscc_signal_kernels, isa)};
    float **per_symbol[] = {&self.weights, &self.unequalised, &self.equalised,
                            &self.signs,   &self.in_phase,    &self.tiled_weights,
                            &self.llrs,    &self.quadrature,  &self.decisions};
    float **per_period[] = {&self.period_weights, &self.noise, self.sums, self.sums + 1,
                            self.sums + 2};
    const size_t periods = layout->periods + JSCC_LANES;
    for (size_t i = 0; i < JSCC_COUNT(per_symbol); i++)
        *per_symbol[i] = jscc_arena_allocate(
            arena, periods * layout->period + 2 * JSCC_FILTER_BLOCK, sizeof(float));
    for (size_t i = 0; i < JSCC_COUNT(per_period); i++)
        *per_period[i] = jscc_arena_allocate(arena, periods, sizeof(float));
    for (size_t i = 0; !arena->has_failed && i < layout->symbols - layout->preamble; i++) {
        const size_t lane = i / layout->period % JSCC_LANES;
        const size_t row = i / layout->period / JSCC_LANES * layout->period + i % layout->period;
        self.signs[row * JSCC_LANES + lane] = crealf(layout->reference[layout->preamble + i]);
    }
    return self;
}

jscc_gain_estimator jscc_gain_estimator_for(size_t periods, size_t preamble_periods,
                                            jscc_arena *arena)
{
    return (jscc_gain_estimator){
        .kernels = JSCC_PICK_KERNELS(jscc_gain_kernels, jscc_signal_isa(arena)),
        .preamble_periods = preamble_periods,
        .measurements = jscc_arena_allocate(arena, periods, sizeof(jscc_gain_measurement)),
        .agc_gains = jscc_arena_allocate(arena, periods, sizeof(float)),
        .gains = jscc_arena_allocate(arena, periods, sizeof(float complex)),
        .later = jscc_arena_allocate(arena, periods, sizeof(jscc_window_sums))};
}

void jscc_correlate_known(const jscc_symbols *self, size_t periods, bool early_late,
                          jscc_gain_measurement *measurements)
{
    const jscc_burst_layout layout = *self->layout;
    for (size_t period = 0; period < periods; period++) {
        jscc_gain_measurement own = {0};
        for (size_t i = jscc_first_known(&layout, period); i < (period + 1) * layout.period; i++) {
            const float complex *sample = self->filtered + JSCC_OVERSAMPLING * i;
            own.sum += (early_late ? sample[1] - sample[-1] : *sample) * conjf(layout.reference[i]);
            own.weight += self->weights[i];
        }
        measurements[period] = own;
    }
}
