/* The source model's state, and what the packet receiver needs of it beyond jscc/source_model.h. */
#ifndef JSCC_LINK_TRANSPORT_MODEL_MODEL_H
#define JSCC_LINK_TRANSPORT_MODEL_MODEL_H

#include "link/transport/model/kinds.h"
#include "link/transport/model/mixture.h"

enum {
    JSCC_CACHED_PREDICTIONS = 64,

    /* The cached predictions share room for the distributions of this many bytes. */
    JSCC_CACHED_BYTES = 6 * JSCC_MAX_PACKET_BYTES
};

typedef struct {
    jscc_prediction prediction; /* its length is 0 if the entry is free */
    uint64_t stamp;             /* its kind's */
    unsigned gap;
    size_t start; /* its first row of `distributions` */
} jscc_cached_prediction;

struct jscc_source_model {
    jscc_kinds kinds;

    /* The frequency of each value among the bytes of recent packets. */
    float frequencies[256];

    jscc_laplace_table laplace;

    /* The predictions take their entries and their rows in turn, and so replace the oldest. */
    jscc_cached_prediction cache[JSCC_CACHED_PREDICTIONS];
    size_t next_entry;
    size_t next_row;
    float distributions[JSCC_CACHED_BYTES][256];
};

bool jscc_check_packet_length(size_t length, jscc_error *error);

/* Returns the entropy in bits of a byte of a packet of a new kind. */
double jscc_source_model_byte_entropy(const jscc_source_model *model);

/* Writes roughly the probability that the next packet is of a known kind and of each length. */
void jscc_source_model_lengths(const jscc_source_model *model,
                               float probabilities[JSCC_MAX_PACKET_BYTES + 1]);

#endif
