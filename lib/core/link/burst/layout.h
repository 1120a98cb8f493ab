/* Where a burst's symbols lie, what the known ones are, and their pulse.
 *
 * A burst is groups of 20 symbols. The preamble fills the first groups: a rising chirp, then a
 * falling one. Each later group has 19 of the frame's bits, and then a pilot.
 */
#ifndef JSCC_LINK_BURST_LAYOUT_H
#define JSCC_LINK_BURST_LAYOUT_H

#include <complex.h>
#include <jscc/burst.h>

enum {
    JSCC_GROUP = 20,
    JSCC_GROUP_BITS = JSCC_GROUP - 1,
    JSCC_CHIRP = 260,
    JSCC_PREAMBLE = 2 * JSCC_CHIRP,
    JSCC_PREAMBLE_GROUPS = JSCC_PREAMBLE / JSCC_GROUP,

    /* The receiver works at this many samples a symbol, whatever the rate of its input. */
    JSCC_OVERSAMPLING = 2,

    /* A pulse reaches this many symbols to each side. */
    JSCC_PULSE_SPAN = 8,

    /* The silence before and after a burst, in symbols, into which the pulses' tails reach. A
     * radio's amplifier settles in the first. The second lets a receiver finish without waiting for
     * the next burst. */
    JSCC_LEAD = 16,
    JSCC_TRAIL = 24
};

/* A chirp sweeps this share of the symbol rate, a little beyond the pulse's flat band of 0.65.
 * Deeper in the roll-off, a shift in frequency no longer looks like a shift in time. */
#define JSCC_CHIRP_BAND 0.8

typedef struct {
    double samples_per_symbol;
    size_t frame_bits;
    size_t groups;
    size_t symbols;

    /* The reference symbols: the chirps, and then the scrambling sequence as +1 and -1. The
     * preamble and the pilots are sent as they are. A data symbol is its reference for the bit 1,
     * and minus that for 0. */
    float complex *reference;
} jscc_burst_layout;

/* Free the layout even after a failure. */
bool jscc_burst_layout_init(jscc_burst_layout *layout, const jscc_code *code,
                            double samples_per_symbol, jscc_error *error);
void jscc_burst_layout_free(jscc_burst_layout *layout);

/* Returns the index of a group's first known symbol. All of a preamble group is known, and only the
 * last symbol of any other, which is its pilot. */
static inline size_t jscc_first_known(size_t group)
{
    return group * JSCC_GROUP + (group < JSCC_PREAMBLE_GROUPS ? 0 : JSCC_GROUP_BITS);
}

static inline size_t jscc_symbol_of_bit(size_t bit)
{
    return JSCC_PREAMBLE + bit + bit / JSCC_GROUP_BITS;
}

/* Returns the root-raised-cosine pulse, of energy 1, at a time in symbols. */
double jscc_pulse(double time);

/* Returns the raised-cosine pulse that comes out of the matched filter, at a time in symbols. */
double jscc_filtered_pulse(double time);

#endif
