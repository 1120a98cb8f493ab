/* Belief propagation on a polar transform, in loops that the compiler vectorises. */
#include "polar/kernels/graph.h"

#include <string.h>

static inline int16_t smaller(int16_t a, int16_t b)
{
    return a < b ? a : b;
}

static inline int16_t larger(int16_t a, int16_t b)
{
    return a > b ? a : b;
}

static inline int16_t size_of(int16_t a)
{
    return larger(a, (int16_t)-a);
}

/* Returns ln(1 + e^-x) to within 0.04, from two straight lines. Min-sum, which leaves it out, makes
 * six times the errors. */
static inline int16_t correction(int16_t x)
{
    const int16_t steep = (int16_t)(22 - (int16_t)((int16_t)(x + (x >> 1)) >> 2));
    const int16_t flat = (int16_t)(12 - (x >> 3));
    return larger(larger(steep, flat), 0);
}

static inline int16_t box_plus(int16_t a, int16_t b)
{
    const int16_t least = smaller(size_of(a), size_of(b));
    const int16_t most = larger(size_of(a), size_of(b));
    const int16_t loss =
        (int16_t)(correction((int16_t)(most - least)) - correction((int16_t)(most + least)));
    const int16_t size = (int16_t)(least - loss);
    return (int16_t)(a ^ b) < 0 ? (int16_t)-size : size;
}

static inline int16_t saturated(int16_t a, int16_t b)
{
    return larger(smaller((int16_t)(a + b), JSCC_GRAPH_KNOWN), -JSCC_GRAPH_KNOWN);
}

/* The paper's equation 20, for one stage and one direction. */
static void stage_to_word(size_t half, const int16_t *restrict from_bits,
                          const int16_t *restrict from_word, int16_t *restrict upper,
                          int16_t *restrict lower)
{
    for (size_t i = 0; i < half; i++) {
        const int16_t even = from_bits[2 * i];
        const int16_t odd = from_bits[2 * i + 1];
        upper[i] = box_plus(even, (int16_t)(odd + from_word[half + i]));
        lower[i] = saturated(box_plus(even, from_word[i]), odd);
    }
}

static void stage_to_bits(size_t half, const int16_t *restrict from_bits,
                          const int16_t *restrict from_word, int16_t *restrict to_bits)
{
    for (size_t i = 0; i < half; i++) {
        const int16_t upper = from_word[i];
        const int16_t lower = from_word[half + i];
        to_bits[2 * i] = box_plus(upper, (int16_t)(lower + from_bits[2 * i + 1]));
        to_bits[2 * i + 1] = saturated(box_plus(from_bits[2 * i], upper), lower);
    }
}

static void sweep_to_word(const jscc_polar_graph *graph)
{
    const size_t length = graph->length;
    for (size_t at = 0; at < graph->stages * length; at += length)
        stage_to_word(length / 2, graph->to_word + at, graph->to_bits + at + length,
                      graph->to_word + at + length, graph->to_word + at + length + length / 2);
}

static void sweep_to_bits(const jscc_polar_graph *graph)
{
    const size_t length = graph->length;
    for (size_t at = graph->stages * length; at > 0; at -= length)
        stage_to_bits(length / 2, graph->to_word + at - length, graph->to_bits + at,
                      graph->to_bits + at - length);
}

static void decide(const jscc_polar_graph *graph, size_t column, uint8_t *restrict bits)
{
    const size_t length = graph->length;
    const int16_t *one = graph->to_word + column * length;
    const int16_t *other = graph->to_bits + column * length;
    for (size_t i = 0; i < length; i++)
        bits[i] = (int16_t)(one[i] + other[i]) < 0;
}

static void transform_stage(size_t half, const uint8_t *restrict from, uint8_t *restrict upper,
                            uint8_t *restrict lower)
{
    for (size_t i = 0; i < half; i++) {
        upper[i] = from[2 * i] ^ from[2 * i + 1];
        lower[i] = from[2 * i + 1];
    }
}

static void transform(uint8_t *bits, uint8_t *spare, size_t length)
{
    uint8_t *from = bits;
    for (size_t span = 1; span < length; span *= 2) {
        uint8_t *to = from == bits ? spare : bits;
        transform_stage(length / 2, from, to, to + length / 2);
        from = to;
    }
    if (from != bits)
        memcpy(bits, from, length);
}

const jscc_polar_graph_kernels JSCC_KERNELS(jscc_polar_graph_kernels) = {
    sweep_to_word, sweep_to_bits, decide, transform};
