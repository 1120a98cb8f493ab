/* Measures the Eb/N0 that a stream of packets needs, with the real sender and receiver. */
#ifndef JSCC_APP_PACKET_THRESHOLD_H
#define JSCC_APP_PACKET_THRESHOLD_H

#include <jscc/jscc.h>

typedef struct {
    jscc_packet_mode mode;
    const jscc_source_model *model; /* which is copied; or NULL for no learning */
    double surprise;                /* the mean bits in a packet, for a first guess */

    /* These receive the Eb/N0 at which nine packets in ten arrive, and the counts behind it. */
    double eb_n0_db;
    size_t sent;
    size_t lost;
} packet_threshold;

bool measure_packet_threshold(const jscc_logged_packet *packets, size_t count,
                              packet_threshold *result, jscc_error *error);

#endif
