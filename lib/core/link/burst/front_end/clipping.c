/* Measures clipping in a stream of samples of any scale. */
#include "link/burst/front_end/clipping.h"

#include "base/bits.h"
#include "link/burst/arithmetic.h"

#include <stdbool.h>

/* A value is near an extreme from this share of it on. */
#define NEAR_SHARE 0.9F

enum {
    WINDOW_VALUES = 4096,

    /* A window clips only if this many values equal its extremes. Quantised noise does so a few
     * times. */
    LEAST_CLIPPED_VALUES = 8,

    /* A window clips only if at most this many values are near an extreme for each that equals it.
     * A strong tone has far more. */
    MOST_NEAR_PER_CLIPPED = 4
};

static void add_values(jscc_clipping_meter *meter, const float *values, size_t count)
{
    const float bottom = meter->previous.lowest;
    const float top = meter->previous.highest;
    float lowest = meter->current.lowest;
    float highest = meter->current.highest;
    int at_limits = 0;
    int near_limits = 0;
#pragma omp simd reduction(min : lowest) reduction(max : highest) reduction(+ : at_limits, near_limits)
    for (size_t i = 0; i < count; i++) {
        const float value = values[i];
        lowest = value < lowest ? value : lowest;
        highest = value > highest ? value : highest;
        at_limits += (value == bottom) | (value == top);
        near_limits += (value < NEAR_SHARE * bottom) | (value > NEAR_SHARE * top);
    }
    meter->current.lowest = lowest;
    meter->current.highest = highest;
    meter->current.values += count;
    meter->current.at_limits += (size_t)at_limits;
    meter->current.near_limits += (size_t)(near_limits - at_limits);
}

static void close_window(jscc_clipping_meter *meter)
{
    const jscc_clipping_window *own = &meter->current;
    /* A weak signal with only a few quantisation levels has no values near its extremes, and does
     * not clip. */
    const bool clips =
        own->lowest < 0 && own->highest > 0 && own->lowest == meter->previous.lowest &&
        own->highest == meter->previous.highest && own->at_limits >= LEAST_CLIPPED_VALUES &&
        own->near_limits > 0 && own->near_limits <= MOST_NEAR_PER_CLIPPED * own->at_limits;
    const double clipped = clips ? (double)own->at_limits : 0;
    meter->clipped_values += clipped;
    meter->values += WINDOW_VALUES;
    const double share = fmin(WINDOW_VALUES / fmin(2 * meter->memory, meter->values), 1);
    meter->recent += share * (clipped / WINDOW_VALUES - meter->recent);
    meter->previous = meter->current;
    meter->current = (jscc_clipping_window){0};
}

void jscc_clipping_meter_add(jscc_clipping_meter *meter, const float *samples, size_t count)
{
    for (size_t done = 0; done < 2 * count;) {
        const size_t taken = jscc_min(2 * count - done, WINDOW_VALUES - meter->current.values);
        add_values(meter, samples + done, taken);
        done += taken;
        if (meter->current.values == WINDOW_VALUES)
            close_window(meter);
    }
}
