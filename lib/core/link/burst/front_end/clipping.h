/* Measures clipping in a stream of samples of any scale.
 *
 * A converter that clips puts out exactly its highest or lowest value again and again, which noise
 * never does.
 */
#ifndef JSCC_LINK_BURST_FRONT_END_CLIPPING_H
#define JSCC_LINK_BURST_FRONT_END_CLIPPING_H

#include "link/burst/kernels/signal.h"

/* Start from zeros, and set the first two. */
typedef struct {
    const jscc_signal_kernels *kernels;
    double memory; /* the number of samples that `recent` averages over */
    double recent; /* the share of I and Q values that were clipped lately */
    double clipped_values;
    double values;
    jscc_extremes previous;
    jscc_extremes current;
} jscc_clipping_meter;

/* Takes `count` complex samples, all finite. */
void jscc_clipping_meter_add(jscc_clipping_meter *meter, const float *samples, size_t count);

#endif
