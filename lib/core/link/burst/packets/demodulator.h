/* Tracks a packet's carrier and symbol clock from a hypothesis, and gives its frame's LLRs. */
#ifndef JSCC_LINK_BURST_PACKETS_DEMODULATOR_H
#define JSCC_LINK_BURST_PACKETS_DEMODULATOR_H

#include "link/burst/packets/acquisition.h"
#include "link/burst/packets/smoother.h"

/* A burst, as it looks under one hypothesis. */
typedef struct {
    jscc_carrier_hypothesis carrier;

    /* For each cell of symbols, what the phase in radians and the time in symbols add to that. */
    jscc_motion *phases;
    jscc_motion *delays;

    float complex *symbols; /* with the signal in their real part */
    double amplitude;
    double noise;          /* the variance of a complex symbol */
    double log_likelihood; /* of all symbols, against noise alone */
} jscc_packet_track;

typedef struct jscc_packet_demodulator jscc_packet_demodulator;

/* These two have room for a burst of `symbols`. */
jscc_packet_demodulator *jscc_packet_demodulator_create(size_t symbols, jscc_arena *arena);
jscc_packet_track jscc_packet_track_for(size_t symbols, jscc_arena *arena);

/* Begins a burst. The segment and the description must last while the functions below are used. */
void jscc_packet_demodulator_begin(jscc_packet_demodulator *self, const jscc_segment *segment,
                                   const jscc_packet_description *description, size_t length);

/* Fills in a track, whose `carrier` is set. */
void jscc_packet_demodulator_track(jscc_packet_demodulator *self, jscc_packet_track *track);

/* Estimates a track again, with the decoder's posteriors of the latest LLRs. The result lasts until
 * the next call. */
jscc_packet_track *jscc_packet_demodulator_retrack(jscc_packet_demodulator *self,
                                                   const jscc_packet_track *first,
                                                   const float *posteriors);

/* Weights a track's symbols by a gain that may fade. Returns false if the gain is steady. */
bool jscc_packet_demodulator_follow_fading(jscc_packet_demodulator *self, jscc_packet_track *track);

/* Returns the frame's LLRs, for an Es/N0 of at least `least_snr`. They last until the next call. */
const float *jscc_packet_demodulator_llrs(jscc_packet_demodulator *self,
                                          const jscc_packet_track *track, double least_snr);

/* Returns an Es/N0 that the true one hardly exceeds. */
double jscc_packet_demodulator_highest_snr(const jscc_packet_demodulator *self,
                                           const jscc_packet_track *track);

/* Describes the burst, with its position in resampled samples. */
jscc_burst jscc_packet_demodulator_describe(jscc_packet_demodulator *self,
                                            const jscc_packet_track *track);

#endif
