/* Setting up the factor graphs that kernels/graph.c works on. */
#ifndef JSCC_POLAR_GRAPH_H
#define JSCC_POLAR_GRAPH_H

#include "base/error.h"
#include "base/fast_math.h"
#include "polar/kernels/graph.h"

/* Allocates a graph, which free(graph->to_word) releases. */
static inline bool jscc_polar_graph_init(jscc_polar_graph *graph, size_t length, jscc_error *error)
{
    graph->length = length;
    graph->stages = (size_t)__builtin_ctzll(length);
    graph->to_word = jscc_allocate(2 * (graph->stages + 1) * length, sizeof(int16_t), error);
    graph->to_bits = graph->to_word ? graph->to_word + (graph->stages + 1) * length : NULL;
    return graph->to_word != NULL;
}

static inline void jscc_polar_graph_clear(const jscc_polar_graph *graph)
{
    memset(graph->to_word, 0, 2 * (graph->stages + 1) * graph->length * sizeof(int16_t));
}

/* These return the messages into the codeword's bits from outside, and those from the graph. */
static inline int16_t *jscc_polar_graph_word_in(const jscc_polar_graph *graph)
{
    return graph->to_bits + graph->stages * graph->length;
}

static inline const int16_t *jscc_polar_graph_word_out(const jscc_polar_graph *graph)
{
    return graph->to_word + graph->stages * graph->length;
}

static inline int16_t jscc_polar_graph_message(float llr)
{
    const float steps = jscc_clamp(llr * JSCC_GRAPH_STEPS, JSCC_GRAPH_KNOWN);
    return (int16_t)(steps + copysignf(0.5F, steps));
}

#endif
