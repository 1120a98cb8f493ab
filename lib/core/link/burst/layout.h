/* Where a burst's symbols lie, what the known ones are, and their pulse.
 *
 * A burst is a whole number of pilot periods. The preamble fills the first ones: a rising chirp,
 * then a falling one. Each later period has some of the frame's bits, and ends in a pilot.
 */
#ifndef JSCC_LINK_BURST_LAYOUT_H
#define JSCC_LINK_BURST_LAYOUT_H

#include "base/arena.h"

#include <complex.h>
#include <jscc/burst.h>

enum {
    /* The receiver works at this many samples a symbol, whatever the rate of its input. */
    JSCC_OVERSAMPLING = 2,

    /* A pulse reaches this many symbols to each side. */
    JSCC_PULSE_SPAN = 8,

    /* The silence before and after a burst, in symbols, into which the pulses' tails reach. A
     * radio's amplifier settles in the first. The second lets a receiver finish without waiting for
     * the next burst. */
    JSCC_LEAD = 16,
    JSCC_TRAIL = 24,

    JSCC_MAX_PREAMBLE_PERIODS = 128
};

/* A chirp sweeps this share of the symbol rate, a little beyond the pulse's flat band of 0.65.
 * Deeper in the roll-off, a shift in frequency no longer looks like a shift in time. */
#define JSCC_CHIRP_BAND 0.8

/* One kind of burst. */
typedef struct {
    size_t chirp;        /* the symbols in each chirp: a multiple of the next, from 100 to 700 */
    size_t pilot_period; /* in symbols */
    size_t frame_bits;
    jscc_uncertainty uncertainty; /* for a receiver */
} jscc_burst_description;

typedef struct {
    size_t period;   /* the pilot period */
    size_t preamble; /* in symbols */
    size_t preamble_periods;
    size_t frame_bits;
    size_t periods;
    size_t symbols;
    double largest_clock_offset;
    size_t spacing; /* the symbols from one burst's start to the next, if they come back to back */

    /* The reference symbols: the chirps, and then the scrambling sequence as +1 and -1. The
     * preamble and the pilots are sent as they are. A data symbol is its reference for the bit 1,
     * and minus that for 0. */
    float complex *reference;
} jscc_burst_layout;

/* With NULL for `arena`, the layout has no reference symbols. */
jscc_burst_layout jscc_burst_layout_of(jscc_burst_description description, jscc_arena *arena);

/* Returns the index of a period's first known symbol. All of the preamble is known, and only the
 * pilot of any later period. */
static inline size_t jscc_first_known(const jscc_burst_layout *layout, size_t period)
{
    return period * layout->period + (period < layout->preamble_periods ? 0 : layout->period - 1);
}

static inline size_t jscc_symbol_of_bit(const jscc_burst_layout *layout, size_t bit)
{
    return layout->preamble + bit + bit / (layout->period - 1);
}

bool jscc_check_samples_per_symbol(double samples_per_symbol, jscc_error *error);

/* These return the sender's pulse, of energy 1, and the matched filter's, at a time in symbols. */
double jscc_root_raised_cosine(double time);
double jscc_raised_cosine(double time);

#endif
