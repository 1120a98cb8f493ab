/* Where a burst lies in time and in frequency. */
#ifndef JSCC_LINK_BURST_SYNCHRONISATION_H
#define JSCC_LINK_BURST_SYNCHRONISATION_H

#include <stdbool.h>

/* The most that the two sample clocks may differ by, as a share of their rate. */
#define JSCC_MAX_DRIFT 200e-6

/* Symbol i lies at sample start + i * JSCC_OVERSAMPLING * (1 + drift). There, the carrier's offset
 * is frequency + i * slope cycles a symbol. If `is_inverted`, that holds for the conjugate of the
 * samples. */
typedef struct {
    double start;
    double drift;
    double frequency;
    double slope;
    bool is_inverted;
} jscc_synchronisation;

#endif
