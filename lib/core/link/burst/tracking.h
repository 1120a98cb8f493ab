/* A burst's carrier phase and symbol timing, from what each group of its symbols says about them.
 */
#ifndef JSCC_LINK_BURST_TRACKING_H
#define JSCC_LINK_BURST_TRACKING_H

#include "link/burst/fourier.h"
#include "link/burst/layout.h"

/* Sums over a group, with each symbol times its expected value: 1 if it is known, and its soft
 * decision if not. */
typedef struct {
    float complex value;
    float complex slope;
    float weight; /* of the expected values' squares */
} jscc_evidence;

/* Symbol i lies at the time i + offset + i * drift. */
typedef struct {
    double offset;
    double drift;
} jscc_timing;

typedef struct {
    jscc_evidence *evidence; /* for each group, as are the next two */
    float complex *phases;   /* of magnitude 1 */
    float complex *ahead;    /* scratch */
    double frequency;        /* in cycles a symbol */
    jscc_timing timing;
    jscc_fourier spectrum;
} jscc_tracker;

enum {
    /* The frequency comes from so many groups at most, and the phases take up the rest. */
    JSCC_FREQUENCY_GROUPS = 1024
};

/* Free it even after a failure. */
bool jscc_tracker_init(jscc_tracker *self, size_t groups, jscc_error *error);
void jscc_tracker_free(jscc_tracker *self);

/* Each of these looks at the first `groups`. An SNR is Es/N0, and not in dB. */

/* Sets the frequency, near 0, and returns the size of the evidence's sum at it. */
double jscc_track_frequency(jscc_tracker *self, size_t groups);

/* Sets the phases. `known` is the mean weight of a symbol. */
void jscc_track_phases(jscc_tracker *self, size_t groups, double snr, double known);

/* Improves the timing by one of Newton's steps. */
void jscc_track_timing(jscc_tracker *self, size_t groups, double snr, double amplitude);

#endif
