/* Estimates the channel's complex gain for each pilot period, which is its amplitude and the
 * carrier's phase.
 *
 * The estimate is a weighted mean over a two-sided exponential window. Leave-one-out
 * cross-validation picks the window's width, which is long for a steady channel and short for one
 * that fades.
 *
 * It also decides what a change of the front end's gain control meant. If the radio's own gain
 * changed, the front end undid that, and the signal is steady. If interference came, the signal
 * shrank with the front end's gain, and the estimate must follow that gain.
 */
#ifndef JSCC_LINK_BURST_DEMODULATION_GAIN_H
#define JSCC_LINK_BURST_DEMODULATION_GAIN_H

#include "link/burst/kernels/signal.h"

#include <complex.h>

enum {
    JSCC_GAIN_WINDOWS = 8
};

/* A period's measurement of the gain is `sum` over `weight`, with a variance of noise over
 * `weight`.
 */
typedef struct {
    float complex sum;
    float weight;
} jscc_gain_measurement;

typedef struct {
    float real[JSCC_GAIN_WINDOWS];
    float imaginary[JSCC_GAIN_WINDOWS];
    float weight[JSCC_GAIN_WINDOWS];
} jscc_window_sums;

typedef struct jscc_gain_kernels jscc_gain_kernels;

/* Each array has an entry for each period. */
typedef struct {
    const jscc_gain_kernels *kernels;
    size_t preamble_periods;
    jscc_gain_measurement *measurements; /* an input */
    float *agc_gains;                    /* an input, if `agc_varies` */
    bool agc_varies;

    float complex *gains; /* the result */
    bool follows_agc;     /* whether the result has the front end's gains as a factor */

    jscc_window_sums *later; /* the sums over the periods after each */
} jscc_gain_estimator;

struct jscc_gain_kernels {
    /* Estimates the gains of the first `periods` from their measurements. */
    void (*run)(jscc_gain_estimator *self, size_t periods);

    /* Returns how far the lowest power of the latest gains lies below their mean power, in dB. */
    double (*fading_db)(const jscc_gain_estimator *self, size_t periods);
};

JSCC_DECLARE_KERNELS(jscc_gain_kernels);

jscc_gain_estimator jscc_gain_estimator_for(size_t periods, size_t preamble_periods,
                                            jscc_arena *arena);

#endif
