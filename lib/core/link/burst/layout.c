/* Where a burst's symbols lie, what the known ones are, and their pulse. */
#include "link/burst/layout.h"

#include "base/bits.h"
#include "base/error.h"

#include <math.h>
#include <stdlib.h>

#define MAX_BURST_SAMPLES (1 << 24)

/* Moves a time off the points where a pulse's formula is 0 / 0. */
#define NUDGE 1e-7

/* The scrambler's first 23 bits, the earliest highest. */
#define SCRAMBLER_START 0x5A3C96U

static size_t count_groups(const jscc_code *code)
{
    return JSCC_PREAMBLE_GROUPS + jscc_divide_up(jscc_packed_frame_bits(code), JSCC_GROUP_BITS);
}

size_t jscc_burst_symbols(const jscc_code *code)
{
    return JSCC_LEAD + count_groups(code) * JSCC_GROUP + JSCC_TRAIL;
}

static void fill_pattern(const jscc_burst_layout *layout)
{
    for (int i = 0; i < JSCC_CHIRP; i++) {
        const double time = i - (JSCC_CHIRP - 1) / 2.0;
        layout->reference[i] =
            (float complex)cexp(I * M_PI * JSCC_CHIRP_BAND * time * time / JSCC_CHIRP);
        layout->reference[JSCC_CHIRP + i] = conjf(layout->reference[i]);
    }
    /* PRBS-23: each bit is the sum of those 18 and 23 before it. */
    uint32_t bits = SCRAMBLER_START;
    for (size_t i = JSCC_PREAMBLE; i < layout->symbols; i++) {
        layout->reference[i] = bits >> 22 & 1 ? -1 : 1;
        bits = bits << 1 | ((bits >> 22 ^ bits >> 17) & 1);
    }
}

bool jscc_burst_layout_init(jscc_burst_layout *layout, const jscc_code *code,
                            double samples_per_symbol, jscc_error *error)
{
    const size_t groups = count_groups(code);
    *layout = (jscc_burst_layout){samples_per_symbol, jscc_packed_frame_bits(code), groups,
                                  groups * JSCC_GROUP, NULL};
    if (!(samples_per_symbol >= JSCC_MIN_SAMPLES_PER_SYMBOL &&
          samples_per_symbol <= JSCC_MAX_SAMPLES_PER_SYMBOL))
        return jscc_reject(error, "%g samples a symbol are out of range: %g to %g",
                           samples_per_symbol, JSCC_MIN_SAMPLES_PER_SYMBOL,
                           JSCC_MAX_SAMPLES_PER_SYMBOL);
    const double samples = (double)jscc_burst_symbols(code) * samples_per_symbol;
    if (samples > MAX_BURST_SAMPLES)
        return jscc_reject(error, "a burst of %s would have %.0f samples; the limit is %d",
                           jscc_code_name(code), samples, MAX_BURST_SAMPLES);
    layout->reference = jscc_allocate(layout->symbols, sizeof *layout->reference, error);
    if (layout->reference)
        fill_pattern(layout);
    return layout->reference != NULL;
}

void jscc_burst_layout_free(jscc_burst_layout *layout)
{
    free(layout->reference);
}

double jscc_pulse(double time)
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

double jscc_filtered_pulse(double time)
{
    double t = fmax(fabs(time), NUDGE);
    if (fabs(2 * JSCC_ROLL_OFF * t - 1) < NUDGE)
        t += 2 * NUDGE;
    const double edge = 2 * JSCC_ROLL_OFF * t;
    return sin(M_PI * t) / (M_PI * t) * cos(M_PI * JSCC_ROLL_OFF * t) / (1 - edge * edge);
}
