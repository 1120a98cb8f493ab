/* Where a burst lies in time and in frequency. */
#ifndef JSCC_LINK_BURST_SYNCHRONISATION_H
#define JSCC_LINK_BURST_SYNCHRONISATION_H

#include <stdbool.h>

/* The largest difference between the two radios' sample clocks, as a share of their rate. */
#define JSCC_MAX_CLOCK_OFFSET 200e-6

/* The timing and the carrier frequency of a burst.
 *
 * Symbol i lies at start + i * JSCC_OVERSAMPLING * (1 + clock_offset) in the stream. There, the
 * carrier's offset is frequency + i * doppler_rate cycles a symbol. If `is_inverted`, all of that
 * holds for the conjugate of the samples.
 */
typedef struct {
    double start;
    double clock_offset;
    double frequency;
    double doppler_rate;
    bool is_inverted;
} jscc_synchronisation;

#endif
