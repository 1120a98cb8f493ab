/* Finds what may be packets' bursts in a stream of samples, and ranks the hypotheses for each. */
#ifndef JSCC_LINK_BURST_PACKETS_SYNCHRONISER_H
#define JSCC_LINK_BURST_PACKETS_SYNCHRONISER_H

#include "link/burst/input.h"
#include "link/burst/packets/demodulator.h"

enum {
    JSCC_PACKET_KINDS = 3
};

/* What the caller expects, and may change between two reads. */
typedef struct {
    /* The probability of each length that the caller knows; the others have 0. */
    float lengths[JSCC_MAX_PACKET_BYTES + 1];
    bool knows_lengths;

    /* Below these values of Es/N0, a burst of a known length and one of another are of no use. */
    float least_snr[JSCC_PACKET_KINDS];
    float least_new_snr[JSCC_PACKET_KINDS];
} jscc_packet_expectation;

/* A burst of one length whose samples are all there. It may be a false alarm. */
typedef struct {
    size_t kind;
    size_t length;
    double probability; /* roughly, that it is real */
    bool is_certain;    /* Its preamble and pilots leave no doubt of it. */

    jscc_packet_demodulator *demodulator;
    size_t count;
    jscc_packet_track tracks[JSCC_MAX_CARRIERS]; /* the likeliest first */
    double shares[JSCC_MAX_CARRIERS];            /* their probabilities, if it is real */
} jscc_packet_candidate;

typedef struct jscc_packet_synchroniser jscc_packet_synchroniser;

/* The descriptions and the expectation must outlive the synchroniser. */
typedef struct {
    const jscc_packet_description *kinds[JSCC_PACKET_KINDS];
    const jscc_packet_expectation *expectation;
    double samples_per_symbol;
    jscc_uncertainty uncertainty;
    double largest_doppler_rate; /* in cycles a symbol squared */
} jscc_packet_synchroniser_settings;

jscc_packet_synchroniser *
jscc_packet_synchroniser_create(const jscc_packet_synchroniser_settings *settings,
                                jscc_arena *arena);

/* Returns the input, for the caller to tune, to narrow and to end. */
jscc_input *jscc_packet_synchroniser_input(jscc_packet_synchroniser *self);

/* These do what the functions of jscc_burst_receiver do. */
jscc_interference jscc_packet_synchroniser_interference(const jscc_packet_synchroniser *self);
size_t jscc_packet_synchroniser_write(jscc_packet_synchroniser *self, const float *samples,
                                      size_t count);

/* Returns the next candidate, which is valid until the next call, or NULL if there is none yet. */
jscc_packet_candidate *jscc_packet_synchroniser_read(jscc_packet_synchroniser *self);

/* Says that the latest candidate was this burst. Its rivals are dropped, and later bursts are
 * expected near its carrier. */
void jscc_packet_synchroniser_confirm(jscc_packet_synchroniser *self, const jscc_burst *burst);

#endif
