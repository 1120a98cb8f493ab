/* The 8-bit layered decoder's inner loops.
 *
 * The lanes of a vector are rows of one circulant, so a frame decodes alone. Here a negative
 * value means bit 1, which makes a check's parity the XOR of its values' sign bits. A bit's belief
 * is the sum of its input LLR and of its checks' messages. Messages and all of a check's
 * arithmetic have 8 bits.
 */
#ifndef JSCC_LDPC_KERNELS_INT8_H
#define JSCC_LDPC_KERNELS_INT8_H

#include "base/isa.h"
#include "ldpc/kernels/fixed_point.h"

#include <stddef.h>
#include <stdint.h>

#define JSCC_NO_LEAF UINT32_MAX

/* A layer is a block row. Its leaf is a block column of degree 1, whose buffer always holds its
 * input LLRs. The decoder sends no messages to a leaf, and works out its beliefs when asked. */
typedef struct {
    uint32_t degree;     /* without the leaf */
    uint32_t first_edge; /* the sum of the degrees of the layers before it */
    uint32_t leaf;       /* the leaf's buffer, or JSCC_NO_LEAF */
    bool leaf_is_source;

    /* It has a further column of degree 1, and so writes a buffer that it reads. Other layers wrap
     * their buffers after the first vector, so that those stores are done before the next layer
     * reads. The last vector's spare lanes repeat the first checks, and write the same again. */
    bool works_in_place;
} jscc_int8_layer;

/* A layer reads each of its block columns from one buffer, at any rotation, and writes it to
 * another in the layer's own rotation. A buffer has its first vector again after its end, so that
 * no read wraps around. Between iterations each column is in its home buffer. Those come first, in
 * order of column. Sizes and offsets count beliefs. */
typedef struct {
    jscc_int8_arithmetic arithmetic;
    size_t layer_count;
    size_t columns;
    size_t circulant;
    size_t vectors; /* in a layer; a buffer has one more */
    size_t message_count;

    jscc_int8_layer *layers;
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
    bool (*quantise)(const float *llrs, size_t count, int8_t *steps);

    /* Repeats the first vector of each home buffer after its end. */
    void (*wrap_all)(const jscc_int8_graph *graph);

    /* Adds an image to the beliefs. */
    void (*add_image)(const jscc_int8_graph *graph, const int8_t *image);

    /* Fills an image in which every source bit has its belief, and with `all_leaves` every bit. */
    void (*take_image)(const jscc_int8_graph *graph, bool all_leaves, int8_t *image);

    /* Changes to JSCC_WIDE. It overwrites the image. */
    void (*widen)(jscc_int8_graph *graph, int8_t *image);

    void (*iterate)(const jscc_int8_graph *graph);

    /* Returns whether every check holds, and no belief is 0. It tests the layer `suspect` first,
     * and leaves there the one that failed, which is the likeliest to fail next time. */
    bool (*checks_hold)(const jscc_int8_graph *graph, size_t *suspect);

    void (*decide)(const int8_t *steps, size_t count, uint8_t *bits);
} jscc_int8_kernels;

JSCC_DECLARE_KERNELS(jscc_int8_kernels);

#endif
