/* A burst's symbols: their values, the noise on them, their LLRs and their soft decisions.
 *
 * The front end scaled the samples to a power of 1, and then by their weights. So a symbol of
 * weight w has the amplitude w |gain|, and the noise power w^2 (noise + 1 / w - 1). Each value is
 * divided by its reference symbol, which descrambles it, so that a pilot is always +1.
 */
#ifndef JSCC_LINK_BURST_DEMODULATION_SYMBOLS_H
#define JSCC_LINK_BURST_DEMODULATION_SYMBOLS_H

#include "link/burst/demodulation/gain.h"
#include "link/burst/kernels/signal.h"
#include "link/burst/layout.h"

enum {
    JSCC_EQUALISER_REACH = 24
};

typedef struct {
    float values[2 * JSCC_EQUALISER_REACH + 1];
} jscc_equaliser_taps;

typedef struct {
    const jscc_burst_layout *layout;

    /* The inputs. Symbol i is at filtered[JSCC_OVERSAMPLING * i]. */
    const jscc_signal_kernels *kernels;
    const float complex *filtered;
    const jscc_equaliser_taps *equaliser; /* NULL if there are no echoes */
    float *weights;
    float chirp_gains[JSCC_PREAMBLE_GROUPS]; /* the rake's gain at each group's frequency */

    /* The results for each symbol, which are valid if `has_decisions`. */
    bool has_decisions;
    float *in_phase; /* along the gain's phase, and equalised */
    float *quadrature;
    float *llrs;
    float *decisions; /* the expected value: tanh(LLR / 2), or 1 for a known symbol */

    float *noise; /* the complex noise power in each group, and its mean */
    float mean_noise;

    float *signs;       /* the scrambling sequence, and 0 for the preamble */
    float *unequalised; /* with JSCC_EQUALISER_REACH zeros before it */
    float *noise_sums;  /* scratch: two floats for each group */
} jscc_symbols;

/* The layout must outlive it. Free it even after a failure. */
bool jscc_symbols_init(jscc_symbols *self, const jscc_burst_layout *layout, jscc_error *error);
void jscc_symbols_free(jscc_symbols *self);

/* Measures the gain of each of the first `groups` from its known symbols. */
void jscc_symbols_measure_known(const jscc_symbols *self, size_t groups,
                                jscc_gain_measurement *measurements);

/* Computes `in_phase` and `quadrature`: it turns each symbol back by the phase of its group's gain,
 * equalises it, and descrambles it. */
void jscc_symbols_equalise(jscc_symbols *self, const float complex *gains);

/* Computes `llrs` and `decisions` from those values, the gains and `noise`. */
void jscc_symbols_decide(jscc_symbols *self, const float complex *gains);

/* Measures each group's gain from all its symbols. `gains` are those of the latest decisions. */
void jscc_symbols_measure_all(const jscc_symbols *self, const float complex *gains,
                              jscc_gain_measurement *measurements);

#endif
