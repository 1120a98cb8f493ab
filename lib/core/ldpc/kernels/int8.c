/* The 8-bit layered decoder's inner loops, compiled once for each instruction set. */
#include "ldpc/kernels/int8.h"

#include "ldpc/kernels/beliefs.h"
#include "ldpc/protograph.h"

#include <string.h>

#ifdef __clang__
#define UNROLLED _Pragma("clang loop unroll(full)")
#pragma clang diagnostic ignored "-Wpass-failed" /* the loops over any degree cannot */
#else
#define UNROLLED _Pragma("GCC unroll 16")
#endif

static bool is_wide(const jscc_int8_graph *graph)
{
    return graph->precision->belief_bytes == 2;
}

static size_t buffer_length(const jscc_int8_graph *graph)
{
    return (graph->vectors + 1) * VECTOR_BYTES;
}

static bool quantise(const jscc_int8_precision *precision, const float *llrs, size_t count,
                     int8_t *out)
{
    const vector cap = vector_splat((uint8_t)precision->input_cap);
    const float scale = (float)-precision->steps;
    const float limit = (float)precision->input_cap;
    vector headroom = cap;
    for (size_t i = 0; i < count; i += VECTOR_BYTES) {
        const float *from = llrs + i;
        float tail[VECTOR_BYTES];
        if (count - i < VECTOR_BYTES) {
            memset(tail, 0, sizeof tail);
            from = memcpy(tail, from, (count - i) * sizeof *from);
        }
        const vector steps = vector_quantise(from, scale, limit);
        headroom = vector_min(headroom, vector_subtract(cap, vector_magnitude(steps)));
        vector_store(out + i, steps);
    }
    return vector_negative_or_zero(headroom, headroom) != 0;
}

static void clear(const jscc_int8_graph *graph)
{
    const bool wide = is_wide(graph);
    const size_t count = graph->columns * buffer_length(graph);
    int8_t *all = graph->beliefs;
    memset(graph->messages, wide ? 128 : 0, graph->message_count);
    for (size_t i = 0; i < count; i += VECTOR_BYTES)
        beliefs_store(all, i, beliefs_zero(wide), wide);
}

/* Repeats a buffer's first vector after its end. */
ALWAYS_INLINE void wrap(int8_t *all, size_t buffer, size_t circulant, bool wide)
{
    beliefs_store(all, buffer + circulant, beliefs_load(all, buffer, wide), wide);
}

static void add_image(const jscc_int8_graph *graph, const int8_t *image)
{
    const jscc_int8_graph own = *graph; /* no store to a belief can change a copy */
    const bool wide = is_wide(graph);
    const size_t length = buffer_length(graph);
    for (size_t buffer = 0; buffer < own.columns * length; buffer += length) {
        for (size_t i = buffer; i < buffer + own.circulant; i += VECTOR_BYTES) {
            const beliefs old = beliefs_load(own.beliefs, i, wide);
            const beliefs rest = beliefs_without(old, no_message(wide), wide ? WIDE : NARROW);
            const vector added =
                wide ? vector_to_wide_order(vector_load(image + i)) : vector_load(image + i);
            vector unused;
            beliefs_store(own.beliefs, i, beliefs_with(rest, added, &unused, wide), wide);
        }
        wrap(own.beliefs, buffer, own.circulant, wide);
    }
}

static void take_image(const jscc_int8_graph *graph, int8_t *image)
{
    const size_t count = graph->columns * buffer_length(graph);
    const int8_t *all = graph->beliefs;
    if (!is_wide(graph)) {
        memcpy(image, all, count);
        return;
    }
    for (size_t i = 0; i < count; i += VECTOR_BYTES)
        vector_store(image + i,
                     vector_from_wide_order(beliefs_as_bytes(beliefs_load(all, i, true), true)));
}

/* The magnitude of a box-plus: min(a, b) + f(a + b) - f(|a - b|). Min-sum leaves out the two
 * corrections, and fails on these codes, whose priors and channel values differ so much in size.
 * The mean of a and b, and its distance from the smaller, are those arguments halved. */
ALWAYS_INLINE vector box_plus(vector a, vector b, const lookup_table *table)
{
    const vector last_entry = vector_splat(15);
    const vector smaller = vector_min(a, b);
    const vector half_sum = vector_mean(a, b);
    const vector half_gap = vector_subtract(half_sum, smaller);
    const vector gain = vector_look_up(table, vector_min(half_sum, last_entry));
    const vector loss = vector_look_up(table, vector_min(half_gap, last_entry));
    return vector_subtract(vector_add(smaller, gain), loss);
}

/* Where one layer is in the graph's tables. */
typedef struct {
    lookup_table correction;
    vector message_cap;
    int8_t *beliefs;
    int8_t *messages;
    const uint32_t *reads;
    const uint32_t *writes;
    size_t vectors;
    size_t circulant;
} layer;

/* A check's edges are the leaves of a binary tree: with d of them, the nodes from d up. Node i has
 * the children 2 i and 2 i + 1. That takes as many box-pluses as going forward and backward, but
 * fewer of them wait for each other. */
typedef struct {
    beliefs rest; /* only of a leaf, as is the next */
    vector extrinsic;
    vector inside;  /* the box-plus of the edges below it */
    vector outside; /* and of all others */
} node;

/* Every message takes in one half of the tree, so capping the halves caps them all. */
ALWAYS_INLINE void combine_edges(const layer *at, node *nodes, size_t degree)
{
    const lookup_table *correction = &at->correction;
    if (degree == 1) {
        nodes[1].outside = at->message_cap;
        return;
    }
    UNROLLED
    for (size_t i = degree - 1; i >= 2; i--)
        nodes[i].inside = box_plus(nodes[2 * i].inside, nodes[2 * i + 1].inside, correction);
    nodes[2].outside = vector_min(nodes[3].inside, at->message_cap);
    nodes[3].outside = vector_min(nodes[2].inside, at->message_cap);
    UNROLLED
    for (size_t i = 2; i < degree; i++) {
        nodes[2 * i].outside = box_plus(nodes[i].outside, nodes[2 * i + 1].inside, correction);
        nodes[2 * i + 1].outside = box_plus(nodes[i].outside, nodes[2 * i].inside, correction);
    }
}

/* Updates one vector of checks. */
ALWAYS_INLINE void update_checks(const layer *at, size_t index, node *nodes, size_t degree,
                                 arithmetic mode)
{
    const bool wide = mode == WIDE;
    const uint32_t *reads = at->reads + index * degree;
    int8_t *messages = at->messages + index * degree * VECTOR_BYTES;
    vector parity = vector_splat(0);
    UNROLLED
    for (size_t i = 0; i < degree; i++) {
        const vector stored = vector_load(messages + i * VECTOR_BYTES);
        node *own = &nodes[degree + i];
        own->rest = beliefs_without(beliefs_load(at->beliefs, reads[i], wide), stored, mode);
        own->extrinsic = extrinsic_of(own->rest, wide);
        own->inside = vector_magnitude(own->extrinsic);
        parity = vector_xor(parity, own->extrinsic);
    }
    combine_edges(at, nodes, degree);
    UNROLLED
    for (size_t i = 0; i < degree; i++) {
        const node *own = &nodes[degree + i];
        const vector message =
            vector_negate_where(own->outside, vector_xor(parity, own->extrinsic));
        vector stored;
        const beliefs updated = beliefs_with(own->rest, message, &stored, wide);
        beliefs_store(at->beliefs, at->writes[i] + index * VECTOR_BYTES, updated, wide);
        vector_store(messages + i * VECTOR_BYTES, stored);
    }
}

ALWAYS_INLINE void update_layer(layer at, node *nodes, size_t degree, arithmetic mode)
{
    for (size_t index = 0; index < at.vectors; index++)
        update_checks(&at, index, nodes, degree, mode);
    UNROLLED
    for (size_t i = 0; i < degree; i++)
        wrap(at.beliefs, at.writes[i], at.circulant, mode == WIDE);
}

static __attribute__((noinline)) void update_any_layer(const layer *at, size_t degree,
                                                       arithmetic mode)
{
    node nodes[2 * JSCC_MAX_DEGREE];
    update_layer(*at, nodes, degree, mode);
}

/* With a constant degree, the loops unroll and a check's values stay in registers. A debug build
 * does without: under a sanitizer, these cases take minutes to compile. */
#ifdef JSCC_DEBUG
#define CASE_OF_DEGREE(degree)
#else
#define CASE_OF_DEGREE(degree)                                                                     \
    case degree: {                                                                                 \
        node nodes[2 * (degree)];                                                                  \
        update_layer(at, nodes, degree, mode);                                                     \
        break;                                                                                     \
    }
#endif

ALWAYS_INLINE void update_layers(const jscc_int8_graph *graph, arithmetic mode)
{
    const jscc_int8_precision *precision = graph->precision;
    const int cap = mode == NARROW_EARLY ? precision->early_message_cap : precision->message_cap;
    layer at = {
        .correction = vector_table(precision->correction),
        .message_cap = vector_splat((uint8_t)cap),
        .beliefs = graph->beliefs,
        .messages = graph->messages,
        .reads = graph->reads,
        .writes = graph->writes,
        .vectors = graph->vectors,
        .circulant = graph->circulant,
    };
    for (size_t i = 0; i < graph->layers; i++) {
        const size_t degree = graph->degrees[i];
        switch (degree) {
            CASE_OF_DEGREE(3)
            CASE_OF_DEGREE(4)
            CASE_OF_DEGREE(5)
            CASE_OF_DEGREE(6)
            CASE_OF_DEGREE(7)
            CASE_OF_DEGREE(8)
            CASE_OF_DEGREE(9)
            CASE_OF_DEGREE(10)
            CASE_OF_DEGREE(11)
            CASE_OF_DEGREE(12)
            CASE_OF_DEGREE(13)
            CASE_OF_DEGREE(14)
            CASE_OF_DEGREE(15)
            CASE_OF_DEGREE(16)
        default: {
            const layer copy = at; /* lets `at` stay in registers */
            update_any_layer(&copy, degree, mode);
        }
        }
        at.messages += at.vectors * degree * VECTOR_BYTES;
        at.reads += at.vectors * degree;
        at.writes += degree;
    }
}

static void iterate(const jscc_int8_graph *graph, bool early)
{
    if (is_wide(graph))
        update_layers(graph, WIDE);
    else if (early)
        update_layers(graph, NARROW_EARLY);
    else
        update_layers(graph, NARROW);
}

/* A bit for each lane of a vector of checks that fails, or has a belief of 0. */
ALWAYS_INLINE uint64_t failing_lanes(const int8_t *all, const uint32_t *reads, size_t degree,
                                     bool wide)
{
    vector parity = vector_splat(0);
    vector least = vector_splat(UINT8_MAX);
    for (size_t i = 0; i < degree; i++) {
        const vector belief = beliefs_as_bytes(beliefs_load(all, reads[i], wide), wide);
        parity = vector_xor(parity, belief);
        least = vector_min(least, belief);
    }
    if (wide)
        return vector_negative_or_zero(vector_from_wide_order(parity),
                                       vector_from_wide_order(least));
    return vector_negative_or_zero(parity, least);
}

/* Stops at the first vector that fails, which makes the test nearly free until it passes. */
static bool checks_hold(const jscc_int8_graph *graph)
{
    const size_t last_lanes = graph->circulant - (graph->vectors - 1) * VECTOR_BYTES;
    const uint64_t last_mask = UINT64_MAX >> (64 - last_lanes);
    const uint32_t *reads = graph->tests;
    for (size_t i = 0; i < graph->layers; i++) {
        const size_t degree = graph->degrees[i];
        for (size_t index = 0; index < graph->vectors; index++, reads += degree) {
            const uint64_t failing = is_wide(graph)
                                         ? failing_lanes(graph->beliefs, reads, degree, true)
                                         : failing_lanes(graph->beliefs, reads, degree, false);
            if (failing & (index + 1 < graph->vectors ? UINT64_MAX : last_mask))
                return false;
        }
    }
    return true;
}

static void decide(const int8_t *restrict steps, size_t count, uint8_t *restrict bits)
{
    for (size_t i = 0; i < count; i++)
        bits[i] = steps[i] < 0;
}

const jscc_int8_kernels JSCC_KERNELS(jscc_int8_kernels) = {
    VECTOR_BYTES, quantise, clear, add_image, take_image, iterate, checks_hold, decide};
