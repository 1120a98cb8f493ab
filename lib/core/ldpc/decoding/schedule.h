/* The order in which the 8-bit decoder visits a code's block rows, which are its layers. */
#ifndef JSCC_LDPC_DECODING_SCHEDULE_H
#define JSCC_LDPC_DECODING_SCHEDULE_H

#include "ldpc/code.h"

/* A leaf is a block column of degree 1. It only ever sends its input LLRs, and no other check needs
 * the messages to it, so an iteration does not update its edge. */
typedef struct {
    size_t row;
    const jscc_edge *leaf; /* one of the row's blocks, or NULL */
    size_t rank;           /* the lowest comes first */
} jscc_layer;

typedef struct {
    jscc_layer *layers;
    size_t count;
    size_t edges; /* of all layers, without their leaves */
} jscc_schedule;

/* Free `layers` even after a failure. */
bool jscc_schedule_init(jscc_schedule *schedule, const jscc_ldpc_code *code, jscc_error *error);

#endif
