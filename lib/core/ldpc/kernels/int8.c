/* The 8-bit layered decoder's inner loops, compiled once for each instruction set. */
#include "ldpc/kernels/int8.h"

#include "ldpc/kernels/beliefs.h"
#include "ldpc/kernels/check_node.h"
#include "ldpc/protograph.h"

#include <string.h>

static bool is_wide(const jscc_int8_graph *graph)
{
    return graph->arithmetic == JSCC_WIDE;
}

static size_t buffer_length(const jscc_int8_graph *graph)
{
    return (graph->vectors + 1) * VECTOR_BYTES;
}

/* ln(1 + e^-x) in steps. Entry i stands for the two arguments 2 i - 1 and 2 i. */
static const uint8_t correction_table[16] = {6, 5, 4, 3, 3, 2, 2, 1, 1, 1, 1, 1, 0, 0, 0, 0};

static bool quantise(const float *llrs, size_t count, int8_t *out)
{
    const vector cap = vector_splat(JSCC_INT8_INPUT_CAP);
    const float scale = -JSCC_INT8_STEPS;
    const float limit = JSCC_INT8_INPUT_CAP;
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
    return vector_zero_mask(headroom) != 0;
}

/* Repeats a buffer's first vector after its end. */
ALWAYS_INLINE void wrap(int8_t *all, size_t buffer, size_t circulant, bool wide)
{
    beliefs_store(all, buffer + circulant, beliefs_load(all, buffer, wide), wide);
}

static void wrap_all(const jscc_int8_graph *graph)
{
    const jscc_int8_graph own = *graph; /* no store to a belief can change a copy */
    for (size_t column = 0; column < own.columns; column++)
        wrap(own.beliefs, column * buffer_length(&own), own.circulant, is_wide(&own));
}

ALWAYS_INLINE vector to_lane_order(vector bytes, bool wide)
{
    return wide ? vector_to_wide_order(bytes) : bytes;
}

ALWAYS_INLINE vector to_memory_order(vector lanes, bool wide)
{
    return wide ? vector_from_wide_order(lanes) : lanes;
}

static void add_image(const jscc_int8_graph *graph, const int8_t *image)
{
    int8_t *all = graph->beliefs;
    const bool wide = is_wide(graph);
    const size_t count = graph->columns * buffer_length(graph);
    for (size_t i = 0; i < count; i += VECTOR_BYTES) {
        const beliefs rest = beliefs_without(beliefs_load(all, i, wide), no_message(wide), wide);
        const vector added = to_lane_order(vector_load(image + i), wide);
        vector unused;
        beliefs_store(all, i, beliefs_with(rest, added, &unused, wide ? JSCC_WIDE : JSCC_SMALL),
                      wide);
    }
    wrap_all(graph);
}

static void widen(jscc_int8_graph *graph, int8_t *image)
{
    const jscc_int8_graph own = *graph;
    const size_t count = own.columns * buffer_length(&own);
    memcpy(image, own.beliefs, count);
    for (size_t i = 0; i < count; i += VECTOR_BYTES) {
        const vector narrow =
            vector_xor(vector_to_wide_order(vector_load(image + i)), no_message(true));
        beliefs_store(own.beliefs, i,
                      wide_add(wide_from_bytes(narrow), wide_from_bytes(no_message(true))), true);
    }
    for (size_t i = 0; i < own.message_count; i += VECTOR_BYTES) {
        const vector message = vector_to_wide_order(vector_load(own.messages + i));
        vector_store(own.messages + i, vector_xor(message, no_message(true)));
    }
    graph->arithmetic = JSCC_WIDE;
}

/* One layer's parts of the graph, in a copy that can stay in registers. */
typedef struct {
    lookup_table correction;
    vector message_cap;
    int8_t *beliefs;
    int8_t *messages;
    const uint32_t *reads;
    const uint32_t *writes;
    uint32_t leaf;
    size_t vectors;
    size_t circulant;
    size_t wrap_after; /* the vector after which it wraps the buffers that it writes */
} layer_view;

/* `reads` is one of the graph's two tables of offsets. */
ALWAYS_INLINE layer_view view_layer(const jscc_int8_graph *graph, const jscc_int8_layer *layer,
                                    const uint32_t *reads, lookup_table correction)
{
    const size_t first_vector = layer->first_edge * graph->vectors;
    return (layer_view){
        .correction = correction,
        .message_cap = vector_splat(JSCC_INT8_MESSAGE_CAP),
        .beliefs = graph->beliefs,
        .messages = graph->messages + first_vector * VECTOR_BYTES,
        .reads = reads + first_vector,
        .writes = graph->writes + layer->first_edge,
        .leaf = layer->leaf,
        .vectors = graph->vectors,
        .circulant = graph->circulant,
        .wrap_after = layer->works_in_place ? graph->vectors - 1 : 0,
    };
}

ALWAYS_INLINE vector leaf_inputs(const layer_view *at, size_t index, bool wide)
{
    return beliefs_as_bytes(beliefs_load(at->beliefs, at->leaf + index * VECTOR_BYTES, wide), wide);
}

/* Returns the beliefs at one of the layer's offsets, without that edge's own messages. */
ALWAYS_INLINE beliefs rest_of_edge(const layer_view *at, size_t entry, bool wide)
{
    return beliefs_without(beliefs_load(at->beliefs, at->reads[entry], wide),
                           vector_load(at->messages + entry * VECTOR_BYTES), wide);
}

/* Updates one vector of checks. `rests` and `nodes` are scratch. */
ALWAYS_INLINE void update_checks(const layer_view *at, size_t index, size_t degree,
                                 jscc_int8_arithmetic arithmetic, beliefs *rests, tree_node *nodes)
{
    const bool wide = arithmetic == JSCC_WIDE;
    const bool has_leaf = at->leaf != JSCC_NO_LEAF;
    vector parity = has_leaf ? leaf_inputs(at, index, wide) : vector_splat(0);
    const message_bound bound = {has_leaf ? vector_magnitude(parity) : at->message_cap, has_leaf};
    UNROLLED
    for (size_t i = 0; i < degree; i++) {
        rests[i] = rest_of_edge(at, index * degree + i, wide);
        nodes[degree + i].inside = vector_magnitude(extrinsic_of(rests[i], wide));
        parity = vector_xor(parity, extrinsic_of(rests[i], wide));
    }
    combine_edges(nodes, degree, bound, &at->correction);
    UNROLLED
    for (size_t i = 0; i < degree; i++) {
        const vector sign = vector_xor(parity, extrinsic_of(rests[i], wide));
        const vector message = vector_negate_where(nodes[degree + i].outside, sign);
        vector stored;
        const beliefs updated = beliefs_with(rests[i], message, &stored, arithmetic);
        beliefs_store(at->beliefs, at->writes[i] + index * VECTOR_BYTES, updated, wide);
        vector_store(at->messages + (index * degree + i) * VECTOR_BYTES, stored);
    }
}

ALWAYS_INLINE void update_layer(layer_view at, size_t degree, jscc_int8_arithmetic arithmetic,
                                beliefs *rests, tree_node *nodes)
{
    for (size_t index = 0; index < at.vectors; index++) {
        update_checks(&at, index, degree, arithmetic, rests, nodes);
        if (index == at.wrap_after) {
            UNROLLED
            for (size_t i = 0; i < degree; i++)
                wrap(at.beliefs, at.writes[i], at.circulant, arithmetic == JSCC_WIDE);
        }
    }
}

static __attribute__((noinline)) void update_any_layer(const layer_view *at, size_t degree,
                                                       jscc_int8_arithmetic arithmetic)
{
    beliefs rests[JSCC_MAX_DEGREE];
    tree_node nodes[2 * JSCC_MAX_DEGREE];
    update_layer(*at, degree, arithmetic, rests, nodes);
}

/* With a constant degree, the loops unroll and a check's values stay in registers. A debug build
 * does without: under a sanitizer, these cases take minutes to compile. So does plain C on 64-bit
 * ARM, where every processor runs the NEON kernel. */
#if defined(JSCC_DEBUG) || (defined(JSCC_ISA_IS_GENERIC) && defined(__aarch64__))
#define CASE_OF_DEGREE(degree)
#else
#define CASE_OF_DEGREE(degree)                                                                     \
    case degree: {                                                                                 \
        beliefs rests[degree];                                                                     \
        tree_node nodes[2 * (degree)];                                                             \
        update_layer(at, degree, arithmetic, rests, nodes);                                        \
        break;                                                                                     \
    }
#endif

ALWAYS_INLINE void update_layers(const jscc_int8_graph *graph, jscc_int8_arithmetic arithmetic)
{
    const lookup_table correction = vector_table(correction_table);
    for (size_t i = 0; i < graph->layer_count; i++) {
        const jscc_int8_layer *layer = &graph->layers[i];
        const layer_view at = view_layer(graph, layer, graph->reads, correction);
        switch (layer->degree) {
            CASE_OF_DEGREE(2)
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
            const layer_view copy = at; /* lets `at` stay in registers */
            update_any_layer(&copy, layer->degree, arithmetic);
        }
        }
    }
}

static void iterate(const jscc_int8_graph *graph)
{
    if (graph->arithmetic == JSCC_SMALL)
        update_layers(graph, JSCC_SMALL);
    else if (graph->arithmetic == JSCC_SATURATING)
        update_layers(graph, JSCC_SATURATING);
    else
        update_layers(graph, JSCC_WIDE);
}

/* Returns the beliefs of a vector of a layer's leaf, from the other bits of their checks. */
ALWAYS_INLINE vector leaf_beliefs(const layer_view *at, size_t index, size_t degree, bool wide)
{
    vector parity = extrinsic_of(rest_of_edge(at, index * degree, wide), wide);
    vector magnitude = vector_magnitude(parity);
    for (size_t i = 1; i < degree; i++) {
        const vector extrinsic = extrinsic_of(rest_of_edge(at, index * degree + i, wide), wide);
        parity = vector_xor(parity, extrinsic);
        magnitude = box_plus(magnitude, vector_magnitude(extrinsic), &at->correction);
    }
    const vector message = vector_negate_where(vector_min(magnitude, at->message_cap), parity);
    return vector_add_saturating(leaf_inputs(at, index, wide), message);
}

static void take_image(const jscc_int8_graph *graph, bool all_leaves, int8_t *image)
{
    const bool wide = is_wide(graph);
    const int8_t *all = graph->beliefs;
    const size_t count = graph->columns * buffer_length(graph);
    for (size_t i = 0; i < count; i += VECTOR_BYTES)
        vector_store(image + i,
                     to_memory_order(beliefs_as_bytes(beliefs_load(all, i, wide), wide), wide));
    const lookup_table correction = vector_table(correction_table);
    for (size_t i = 0; i < graph->layer_count; i++) {
        const jscc_int8_layer *layer = &graph->layers[i];
        const layer_view at = view_layer(graph, layer, graph->tests, correction);
        const bool is_wanted = all_leaves ? layer->leaf != JSCC_NO_LEAF : layer->leaf_is_source;
        for (size_t index = 0; is_wanted && index < at.vectors; index++)
            vector_store(image + layer->leaf + index * VECTOR_BYTES,
                         to_memory_order(leaf_beliefs(&at, index, layer->degree, wide), wide));
    }
}

/* Returns a bit for each lane of a vector of checks that fails, or that has a belief of 0. */
ALWAYS_INLINE uint64_t failing_lanes(const layer_view *at, size_t index, size_t degree, bool wide)
{
    vector parity =
        at->leaf != JSCC_NO_LEAF ? leaf_beliefs(at, index, degree, wide) : vector_splat(1);
    vector least = parity;
    for (size_t i = 0; i < degree; i++) {
        const beliefs own = beliefs_load(at->beliefs, at->reads[index * degree + i], wide);
        parity = vector_xor(parity, beliefs_as_bytes(own, wide));
        least = vector_min(least, beliefs_as_bytes(own, wide));
    }
    return vector_negative_mask(to_memory_order(parity, wide)) |
           vector_zero_mask(to_memory_order(least, wide));
}

ALWAYS_INLINE bool layer_holds(const layer_view *at, size_t degree, bool wide)
{
    const size_t last = at->vectors - 1;
    const size_t last_lanes = at->circulant - last * VECTOR_BYTES;
    uint64_t failing = failing_lanes(at, last, degree, wide) & UINT64_MAX >> (64 - last_lanes);
    for (size_t index = 0; index < last; index++)
        failing |= failing_lanes(at, index, degree, wide);
    return !failing;
}

/* It stops at the first layer that fails, which makes the test nearly free until it passes. */
static bool checks_hold(const jscc_int8_graph *graph, size_t *suspect)
{
    const lookup_table correction = vector_table(correction_table);
    for (size_t tested = 0; tested < graph->layer_count; tested++) {
        const jscc_int8_layer *layer = &graph->layers[*suspect];
        const layer_view at = view_layer(graph, layer, graph->tests, correction);
        if (!(is_wide(graph) ? layer_holds(&at, layer->degree, true)
                             : layer_holds(&at, layer->degree, false)))
            return false;
        *suspect = *suspect + 1 < graph->layer_count ? *suspect + 1 : 0;
    }
    return true;
}

static void decide(const int8_t *restrict steps, size_t count, uint8_t *restrict bits)
{
    for (size_t i = 0; i < count; i++)
        bits[i] = steps[i] < 0;
}

const jscc_int8_kernels JSCC_KERNELS(jscc_int8_kernels) = {
    VECTOR_BYTES, quantise, wrap_all, add_image, take_image, widen, iterate, checks_hold, decide};
