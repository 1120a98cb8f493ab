/* Halves a stream's sample rate several times, with half-band filters.
 *
 * Output sample n is the signal at the time of input sample n * 2^stages. Frequencies up to
 * JSCC_DECIMATED_BAND of the output rate pass, and all that could fold onto them is 74 dB down.
 */
#ifndef JSCC_LINK_BURST_FRONT_END_DECIMATOR_H
#define JSCC_LINK_BURST_FRONT_END_DECIMATOR_H

#include "base/arena.h"

#include <complex.h>

#define JSCC_DECIMATED_BAND 0.4

enum {
    /* The most input samples for one call. */
    JSCC_DECIMATOR_CHUNK = 4096,

    /* The most output samples that it holds back. */
    JSCC_DECIMATOR_DELAY = 32
};

typedef struct jscc_decimator jscc_decimator;

jscc_decimator *jscc_decimator_create(size_t stages, jscc_arena *arena);

/* Returns where the next input samples go. */
float complex *jscc_decimator_input(jscc_decimator *self);

/* Takes `count` samples from there, and returns the number that it wrote to `out`. */
size_t jscc_decimator_run(jscc_decimator *self, size_t count, float complex *out);

/* Writes the samples that were held back, returns their number, and begins a new stream. */
size_t jscc_decimator_flush(jscc_decimator *self, float complex *out);

#endif
