/* The 8-bit layered decoder's inner loops.
 *
 * The lanes of a vector are rows of one circulant, so a frame decodes alone. Here a negative
 * value means bit 1, which makes a check's parity the XOR of its values' sign bits.
 *
 * Messages and all of a check's arithmetic have 8 bits. So do beliefs, their sums, unless a code
 * has columns of so high a degree that saturating would cost errors; those get 16.
 */
#ifndef JSCC_LDPC_KERNELS_INT8_H
#define JSCC_LDPC_KERNELS_INT8_H

#include "base/isa.h"

#include <stddef.h>
#include <stdint.h>

typedef struct {
    size_t belief_bytes;
    int steps; /* in one unit of LLR, and the unit of the rest */
    int input_cap;
    int message_cap;
    int early_message_cap; /* only beside narrow beliefs */

    /* ln(1 + e^-x) in steps, 6 at most. Entry i stands for the two arguments 2 i - 1 and 2 i. */
    uint8_t correction[16];
} jscc_int8_precision;

/* A layer is a block row. It reads each of its block columns from one buffer, at any rotation,
 * and writes it to another in the layer's own rotation. A buffer has its first vector again after
 * its end, so that no read wraps around. Between iterations each column is in its home buffer.
 * Those come first, in order of column. Sizes and offsets count beliefs. */
typedef struct {
    const jscc_int8_precision *precision;
    size_t layers;
    size_t columns;
    size_t circulant;
    size_t vectors; /* in a layer; a buffer has one more */
    size_t message_count;

    uint8_t *degrees; /* of each layer */
    uint32_t *writes; /* for each layer and edge */
    uint32_t *reads;  /* for each layer, vector and edge */
    uint32_t *tests;  /* the same, from the home buffers */
    int8_t *messages; /* a vector for each of those */
    int8_t *beliefs;
} jscc_int8_graph;

/* An image is a byte for each belief of the home buffers. */
typedef struct {
    size_t vector_bytes;

    /* Turns LLRs into steps, and returns whether any of them reached the cap. */
    bool (*quantise)(const jscc_int8_precision *precision, const float *llrs, size_t count,
                     int8_t *steps);

    /* Sets every belief and message to 0. */
    void (*clear)(const jscc_int8_graph *graph);
    void (*add_image)(const jscc_int8_graph *graph, const int8_t *image);
    void (*take_image)(const jscc_int8_graph *graph, int8_t *image);

    void (*iterate)(const jscc_int8_graph *graph, bool early);

    /* Whether every check holds, and no belief is 0. */
    bool (*checks_hold)(const jscc_int8_graph *graph);

    void (*decide)(const int8_t *steps, size_t count, uint8_t *bits);
} jscc_int8_kernels;

JSCC_DECLARE_KERNELS(jscc_int8_kernels);

#endif
