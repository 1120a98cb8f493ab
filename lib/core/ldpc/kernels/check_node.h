/* The magnitudes of the messages that a vector of checks sends, in the 8-bit decoder. */
#ifndef JSCC_LDPC_KERNELS_CHECK_NODE_H
#define JSCC_LDPC_KERNELS_CHECK_NODE_H

#include "ldpc/kernels/vector.h"

#include <stdbool.h>
#include <stddef.h>

#ifdef __clang__
#define UNROLLED _Pragma("clang loop unroll(full)")
#pragma clang diagnostic ignored "-Wpass-failed" /* the loops over any degree cannot */
#else
#define UNROLLED _Pragma("GCC unroll 16")
#endif

/* The magnitude of a box-plus is g((a + b) / 2) - g(|a - b| / 2), with g(x) = x + ln(1 + e^-2x).
 * Min-sum leaves out the two corrections, and fails on these codes, whose priors and channel values
 * differ so much in size. */
ALWAYS_INLINE vector box_plus(vector a, vector b, const lookup_table *correction)
{
    const vector half_sum = vector_mean(a, b);
    const vector half_gap = vector_subtract(half_sum, vector_min(a, b));
    return vector_subtract(vector_correct(correction, half_sum),
                           vector_correct(correction, half_gap));
}

/* What bounds every message of a check: the magnitude of its leaf's LLR, or else the cap. */
typedef struct {
    vector magnitude;
    bool is_leaf;
} message_bound;

ALWAYS_INLINE vector apply_bound(vector magnitude, message_bound bound,
                                 const lookup_table *correction)
{
    return bound.is_leaf ? box_plus(magnitude, bound.magnitude, correction)
                         : vector_min(magnitude, bound.magnitude);
}

/* A check's d edges are the nodes from d up of a binary tree, in which node i has the children 2 i
 * and 2 i + 1. */
typedef struct {
    vector inside;  /* the box-plus of the edges below the node */
    vector outside; /* the box-plus of all other edges */
} tree_node;

/* Sets each edge's `outside` from the others' `inside`, by the sum-product rule. The tree takes as
 * many box-pluses as going forward and backward, but fewer of them wait for each other. */
ALWAYS_INLINE void combine_edges(tree_node *nodes, size_t degree, message_bound bound,
                                 const lookup_table *correction)
{
    if (degree == 1) {
        nodes[1].outside = bound.magnitude;
        return;
    }
    UNROLLED
    for (size_t i = degree - 1; i >= 2; i--)
        nodes[i].inside = box_plus(nodes[2 * i].inside, nodes[2 * i + 1].inside, correction);
    nodes[2].outside = apply_bound(nodes[3].inside, bound, correction);
    nodes[3].outside = apply_bound(nodes[2].inside, bound, correction);
    UNROLLED
    for (size_t i = 2; i < degree; i++) {
        nodes[2 * i].outside = box_plus(nodes[i].outside, nodes[2 * i + 1].inside, correction);
        nodes[2 * i + 1].outside = box_plus(nodes[i].outside, nodes[2 * i].inside, correction);
    }
}

#endif
