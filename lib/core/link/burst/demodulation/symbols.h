/* A burst's symbols: their values, the noise on them, their LLRs and their soft decisions.
 *
 * The front end scaled the samples to a power of 1, and then by their weights. So a symbol of
 * weight w has the amplitude w |gain|, and the noise power w^2 (noise + 1 / w - 1). Each value is
 * divided by its reference symbol, which descrambles it, so that a pilot is always +1.
 *
 * The symbols after the preamble lie in tiles of JSCC_LANES pilot periods. A tile has a row for
 * each place in the period, so a vector holds one symbol of each period, and a sum over a period is
 * a sum of rows. The symbols that fill up the last tile have the weight 0.
 */
#ifndef JSCC_LINK_BURST_DEMODULATION_SYMBOLS_H
#define JSCC_LINK_BURST_DEMODULATION_SYMBOLS_H

#include "link/burst/demodulation/gain.h"
#include "link/burst/front_end/segment.h"
#include "link/burst/layout.h"
#include "link/burst/synchronisation.h"

enum {
    JSCC_EQUALISER_REACH = 24,
    JSCC_LANES = 16
};

typedef struct {
    float values[2 * JSCC_EQUALISER_REACH + 1];
} jscc_equaliser_taps;

typedef struct jscc_symbol_kernels jscc_symbol_kernels;

/* An array with an entry for each period or symbol has JSCC_LANES periods to spare. */
typedef struct {
    const jscc_burst_layout *layout;
    const jscc_symbol_kernels *kernels;
    const jscc_signal_kernels *signal_kernels;

    /* The inputs. Symbol i is at filtered[JSCC_OVERSAMPLING * i]. */
    const float complex *filtered;
    const jscc_equaliser_taps *equaliser;         /* NULL if there are no echoes */
    float chirp_gains[JSCC_MAX_PREAMBLE_PERIODS]; /* the rake's gain at each period's frequency */

    /* These are in the order of sending. The last two are scratch for the equaliser. */
    float *weights;
    float *unequalised; /* with JSCC_EQUALISER_REACH zeros before it */
    float *equalised;

    /* These are tiled. The last four are valid if `has_decisions`. */
    bool has_decisions;
    float *signs; /* the scrambling sequence */
    float *tiled_weights;
    float *in_phase; /* along the gain's phase, and equalised */
    float *quadrature;
    float *llrs;
    float *decisions; /* the expected value: tanh(LLR / 2), or 1 for a pilot */

    /* These have an entry for each period. */
    float *period_weights; /* the sum of its symbols' weights */
    float *noise;          /* the complex noise power */
    float *sums[3];        /* scratch */
    float mean_noise;
} jscc_symbols;

/* In these functions, `gains` has the channel's gain for each period. */
struct jscc_symbol_kernels {
    /* Takes over the weight that the front end gave each symbol. */
    void (*load)(jscc_symbols *self, const jscc_segment *segment, const jscc_synchronisation *sync);

    /* Computes `in_phase` and `quadrature`: it turns each symbol back by the phase of its period's
     * gain, equalises it, and descrambles it. */
    void (*equalise)(jscc_symbols *self, const float complex *gains);

    /* Writes three `sums` over the symbols of full weight in each period after the preamble: the
     * noise energy as the in-phase and as the quadrature part show it, and their number. */
    void (*measure_noise)(jscc_symbols *self, const float complex *gains);

    /* The soft demapper computes `llrs` and `decisions`. */
    void (*demap)(jscc_symbols *self, const float complex *gains);

    /* Measures the gain of each period after the preamble, from all its symbols. */
    void (*measure_gains)(const jscc_symbols *self, const float complex *gains,
                          jscc_gain_measurement *measurements);

    /* Writes the early-late difference of each period after the preamble, from all its symbols. */
    void (*measure_timing)(const jscc_symbols *self, jscc_gain_measurement *measurements);

    /* Writes the frame's LLRs, and its complex symbols times `scale`. */
    void (*write_frame)(const jscc_symbols *self, float scale, float *llrs, float *symbols);
};

JSCC_DECLARE_KERNELS(jscc_symbol_kernels);

/* The layout must outlive the result. */
jscc_symbols jscc_symbols_for(const jscc_burst_layout *layout, jscc_arena *arena);

/* Correlates the known symbols of each of the first `periods` with their samples, or with the
 * difference between the next and the previous sample. */
void jscc_correlate_known(const jscc_symbols *self, size_t periods, bool early_late,
                          jscc_gain_measurement *measurements);

#endif
