/* Belief propagation on a polar transform's factor graph, in 16-bit fixed point.
 *
 * Every stage has the same shape: it turns the neighbours 2i and 2i + 1 on the side of the input
 * bits into i and i + length / 2 on the side of the word. So no stage needs shuffles of its own.
 */
#ifndef JSCC_POLAR_KERNELS_GRAPH_H
#define JSCC_POLAR_KERNELS_GRAPH_H

#include "base/isa.h"

#include <stddef.h>
#include <stdint.h>

enum {
    JSCC_GRAPH_STEPS = 32,  /* in one unit of LLR */
    JSCC_GRAPH_KNOWN = 4000 /* messages saturate here, so that sums of four still fit */
};

/* Both hold stages + 1 columns of `length`: first the input bits', and last the word's. The ends
 * that no sweep writes are the graph's inputs. */
typedef struct {
    size_t length;
    size_t stages;
    int16_t *to_word;
    int16_t *to_bits;
} jscc_polar_graph;

typedef struct {
    void (*sweep_to_word)(const jscc_polar_graph *graph);
    void (*sweep_to_bits)(const jscc_polar_graph *graph);

    /* Hard decisions on one column. */
    void (*decide)(const jscc_polar_graph *graph, size_t column, uint8_t *bits);

    /* The polar transform, which is its own inverse. `spare` is as long as `bits`. */
    void (*transform)(uint8_t *bits, uint8_t *spare, size_t length);
} jscc_polar_graph_kernels;

JSCC_DECLARE_KERNELS(jscc_polar_graph_kernels);

#endif
