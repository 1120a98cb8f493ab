/* Searches a packet's preamble and first pilots for its length, and for its carrier's frequency
 * and Doppler rate. Far below the noise these stay ambiguous, so it ranks hypotheses. */
#ifndef JSCC_LINK_BURST_PACKETS_ACQUISITION_H
#define JSCC_LINK_BURST_PACKETS_ACQUISITION_H

#include "link/burst/packets/detector.h"

enum {
    /* It looks at this many symbols after the preamble at most, and tracking does the rest. */
    JSCC_ACQUIRED_SYMBOLS = 2048,

    JSCC_MAX_CARRIERS = 6
};

typedef struct {
    double expected;
    double largest;
} jscc_interval_prior;

/* What is known of a sender's Doppler rate, in cycles a symbol squared, and of its clock offset. */
typedef struct {
    jscc_interval_prior doppler;
    jscc_interval_prior clock;
} jscc_drift_prior;

typedef struct {
    size_t length;
    float least_snr; /* The packet is of no use below this Es/N0. */
    float score;     /* receives the log-likelihood ratio of the known symbols */
} jscc_length_hypothesis;

typedef struct {
    jscc_synchronisation sync;
    double doppler_deviation; /* of the error in that Doppler rate */
    double clock_deviation;   /* and in that clock offset */
    double largest_doppler_rate;
    size_t symbols;     /* that were searched */
    float complex gain; /* at the first symbol, over the root of the symbols' power */
    float score;
    float log_prior; /* of its Doppler rate and clock; the score includes it */
} jscc_carrier_hypothesis;

typedef struct jscc_packet_acquisition jscc_packet_acquisition;

/* The description must outlive the result. */
jscc_packet_acquisition *jscc_packet_acquisition_create(const jscc_packet_description *description,
                                                        jscc_arena *arena);

/* Returns the most symbols, the preamble's included, that are cheap to search. */
size_t jscc_packet_acquisition_reach(const jscc_packet_acquisition *self, jscc_drift_prior prior);

/* Takes the known symbols among a burst's first `symbols`, for one call of the next two. */
void jscc_packet_acquisition_load(jscc_packet_acquisition *self, const jscc_segment *segment,
                                  const jscc_preamble *preamble, size_t symbols,
                                  jscc_drift_prior prior);

/* Scores each length with the carrier that suits it best. */
void jscc_score_lengths(jscc_packet_acquisition *self, jscc_length_hypothesis *lengths,
                        size_t count);

/* Writes the likeliest carriers for one length, best first, and returns their number. */
size_t jscc_rank_carriers(jscc_packet_acquisition *self, jscc_length_hypothesis length,
                          jscc_carrier_hypothesis carriers[JSCC_MAX_CARRIERS]);

#endif
