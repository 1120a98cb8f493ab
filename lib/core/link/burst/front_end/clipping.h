/* Measures clipping in a stream of samples of any scale.
 *
 * A converter that clips puts out exactly its highest or lowest value again and again, which noise
 * never does.
 */
#ifndef JSCC_LINK_BURST_FRONT_END_CLIPPING_H
#define JSCC_LINK_BURST_FRONT_END_CLIPPING_H

#include <stddef.h>

typedef struct {
    float lowest;
    float highest;
    size_t values;
    size_t at_limits;   /* values that equal an extreme of the window before */
    size_t near_limits; /* values just inside those */
} jscc_clipping_window;

/* Start from zeros, and set `memory`. */
typedef struct {
    double memory; /* the number of samples that `recent` averages over */
    double recent; /* the share of I and Q values that were clipped lately */
    double clipped_values;
    double values;
    jscc_clipping_window previous;
    jscc_clipping_window current;
} jscc_clipping_meter;

/* Takes `count` complex samples, all finite. */
void jscc_clipping_meter_add(jscc_clipping_meter *meter, const float *samples, size_t count);

#endif
