/* Finds a packet's preamble by coherent correlation at every time and carrier frequency. */
#ifndef JSCC_LINK_BURST_PACKETS_DETECTOR_H
#define JSCC_LINK_BURST_PACKETS_DETECTOR_H

#include "link/burst/demodulation/matched_filter.h"
#include "link/burst/packets/layout.h"

enum {
    JSCC_MAX_PREAMBLES = 16,

    /* A block's first preamble starts this many samples into it. */
    JSCC_DETECTOR_LEAD = 8
};

typedef struct {
    jscc_synchronisation sync;

    /* The logarithm of its generalised likelihood ratio. For one time and frequency, noise exceeds
     * a score of s with the probability e^-s. */
    double score;
} jscc_preamble;

/* The logarithm of how much likelier a carrier is than one in a search of the usual width: within
 * `reach` of `frequency`, and elsewhere. */
typedef struct {
    double frequency;
    double reach;
    double log_odds;
    double other_log_odds;
} jscc_carrier_prior;

static inline double jscc_carrier_log_odds(const jscc_carrier_prior *prior, double frequency)
{
    return fabs(frequency - prior->frequency) <= prior->reach ? prior->log_odds
                                                              : prior->other_log_odds;
}

typedef struct jscc_preamble_detector jscc_preamble_detector;

jscc_preamble_detector *jscc_preamble_detector_create(const jscc_packet_description *description,
                                                      jscc_arena *arena);

/* These return the samples in a block, and from one block's start to the next. */
size_t jscc_preamble_detector_size(const jscc_preamble_detector *self);
size_t jscc_preamble_detector_hop(const jscc_preamble_detector *self);

/* Searches the block from position `first` on, and returns the number of preambles whose score and
 * prior add up to `threshold`. What lies outside the segment counts as zeros. */
size_t jscc_preamble_detector_run(jscc_preamble_detector *self, const jscc_segment *segment,
                                  int64_t first, double threshold, const jscc_carrier_prior *prior,
                                  jscc_preamble found[JSCC_MAX_PREAMBLES]);

/* Returns the Es/N0 that a preamble's score stands for. */
static inline double jscc_preamble_snr(const jscc_packet_description *description, double score)
{
    return expm1(score / (double)description->preamble);
}

#endif
