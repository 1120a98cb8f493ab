/* Where a burst's symbols lie, what the known ones are, and their pulse. */
#include "link/burst/layout.h"

#include "base/bits.h"
#include "base/error.h"
#include "link/burst/synchronisation.h"

#include <math.h>

/* Moves a time off the points where a pulse's formula is 0 / 0. */
#define NUDGE 1e-7

/* The scrambler's first 23 bits, the earliest highest. */
#define SCRAMBLER_START 0x5A3C96U

static void fill_reference(const jscc_burst_layout *layout)
{
    const size_t chirp = layout->preamble / 2;
    for (size_t i = 0; i < chirp; i++) {
        const double time = (double)i - (double)(chirp - 1) / 2;
        layout->reference[i] =
            (float complex)cexp(I * M_PI * JSCC_CHIRP_BAND * time * time / (double)chirp);
        layout->reference[chirp + i] = conjf(layout->reference[i]);
    }
    /* PRBS-23: each bit is the sum of those 18 and 23 before it. */
    uint32_t bits = SCRAMBLER_START;
    for (size_t i = layout->preamble; i < layout->symbols; i++) {
        layout->reference[i] = bits >> 22 & 1 ? -1 : 1;
        bits = bits << 1 | ((bits >> 22 ^ bits >> 17) & 1);
    }
}

jscc_burst_layout jscc_burst_layout_of(jscc_burst_description description, jscc_arena *arena)
{
    jscc_burst_layout self = {.period = description.pilot_period,
                              .preamble = 2 * description.chirp,
                              .preamble_periods = 2 * description.chirp / description.pilot_period,
                              .frame_bits = description.frame_bits,
                              .largest_clock_offset =
                                  jscc_largest_clock_offset(description.uncertainty)};
    self.periods = self.preamble_periods + jscc_divide_up(self.frame_bits, self.period - 1);
    self.symbols = self.periods * self.period;
    self.spacing = JSCC_LEAD + self.symbols + JSCC_TRAIL;
    self.reference = arena ? jscc_arena_allocate(arena, self.symbols, sizeof(float complex)) : NULL;
    if (self.reference)
        fill_reference(&self);
    return self;
}

bool jscc_check_samples_per_symbol(double samples_per_symbol, jscc_error *error)
{
    return (samples_per_symbol >= JSCC_MIN_SAMPLES_PER_SYMBOL &&
            samples_per_symbol <= JSCC_MAX_SAMPLES_PER_SYMBOL) ||
           jscc_reject(error, "%g samples a symbol are out of range: %g to %g", samples_per_symbol,
                       JSCC_MIN_SAMPLES_PER_SYMBOL, JSCC_MAX_SAMPLES_PER_SYMBOL);
}

double jscc_root_raised_cosine(double time)
{
    double t = fmax(fabs(time), NUDGE);
    if (t >= JSCC_PULSE_SPAN)
        return 0;
    if (fabs(4 * JSCC_ROLL_OFF * t - 1) < NUDGE)
        t += 2 * NUDGE;
    const double edge = 4 * JSCC_ROLL_OFF * t;
    return (sin(M_PI * t * (1 - JSCC_ROLL_OFF)) + edge * cos(M_PI * t * (1 + JSCC_ROLL_OFF))) /
           (M_PI * t * (1 - edge * edge));
}

double jscc_raised_cosine(double time)
{
    double t = fmax(fabs(time), NUDGE);
    if (fabs(2 * JSCC_ROLL_OFF * t - 1) < NUDGE)
        t += 2 * NUDGE;
    const double edge = 2 * JSCC_ROLL_OFF * t;
    return sin(M_PI * t) / (M_PI * t) * cos(M_PI * JSCC_ROLL_OFF * t) / (1 - edge * edge);
}
