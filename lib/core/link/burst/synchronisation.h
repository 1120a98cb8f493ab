/* Where a burst lies in time and in frequency. */
#ifndef JSCC_LINK_BURST_SYNCHRONISATION_H
#define JSCC_LINK_BURST_SYNCHRONISATION_H

#include <jscc/burst.h>
#include <math.h>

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

/* Returns the largest difference between the sample clocks, as a share of their rate. */
static inline double jscc_largest_clock_offset(jscc_uncertainty uncertainty)
{
    return 1e-6 * fmax(uncertainty.clock_ppm, JSCC_USUAL_CLOCK_PPM);
}

/* Returns the carrier's frequency in the stream itself, some symbols into the burst. */
static inline double jscc_carrier_at(const jscc_synchronisation *sync, double symbols)
{
    return (sync->is_inverted ? -1 : 1) * (sync->frequency + sync->doppler_rate * symbols);
}

#endif
