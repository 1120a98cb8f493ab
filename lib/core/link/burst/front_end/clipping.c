/* Measures clipping in a stream of samples of any scale. */
#include "link/burst/front_end/clipping.h"

#include "base/bits.h"

#include <math.h>

enum {
    WINDOW_VALUES = 4096,

    /* A window clips only if this many values equal its extremes. Quantised noise does so a few
     * times. */
    LEAST_CLIPPED_VALUES = 8,

    /* A window clips only if at most this many values are near an extreme for each that equals it.
     * A strong tone has far more. */
    MOST_NEAR_PER_CLIPPED = 4
};

static void close_window(jscc_clipping_meter *meter)
{
    const jscc_extremes *own = &meter->current;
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
    meter->current = (jscc_extremes){0};
}

void jscc_clipping_meter_add(jscc_clipping_meter *meter, const float *samples, size_t count)
{
    for (size_t done = 0; done < 2 * count;) {
        const size_t taken = jscc_min(2 * count - done, WINDOW_VALUES - meter->current.values);
        meter->kernels->count_extremes(samples + done, taken, &meter->previous, &meter->current);
        done += taken;
        if (meter->current.values == WINDOW_VALUES)
            close_window(meter);
    }
}
