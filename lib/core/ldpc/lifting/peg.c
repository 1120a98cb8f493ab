/* Lifting by permutations, with progressive edge growth. */
#include "ldpc/lifting/peg.h"

#include "base/bits.h"
#include "base/error.h"

#include <stdlib.h>
#include <string.h>

/* All of a lifting's searches together visit about this many edges, a few seconds' work. Up to
 * about 12,000 edges that is the whole graph each time; beyond it the searches grow shallower. */
#define TOTAL_SEARCH_BUDGET 600000000U

/* A column's last copies get whatever checks are left, which often closes a short cycle. So each
 * edge of this many copies may swap checks with one of this many others. */
enum {
    MENDED_COPIES = 12,
    SWAP_TRIES = 6
};

/* The edges between one row and one column of the protograph. */
typedef struct {
    size_t first_row; /* of the lifted graph, as is the column */
    size_t first_column;
    size_t parallel;
    uint8_t *taken;   /* how many of them each copy of the row has */
    uint32_t *checks; /* for each copy of the column, the `parallel` rows that it is joined to */
} bundle;

typedef struct {
    jscc_graph *graph;
    size_t copies;
    jscc_random *random;
} peg_state;

/* Returns the farthest check with room, and among equals one with the fewest edges. A check that
 * needs an edge from every copy still to come goes first, so that the last copy never runs out. */
static size_t choose_check(const peg_state *self, const bundle *edges, size_t copy)
{
    const size_t column = edges->first_column + copy;
    const size_t start = jscc_random_below(self->random, (uint32_t)self->copies);
    uint64_t best_merit = 0;
    size_t best = 0;
    for (size_t step = 0; step < self->copies; step++) {
        const size_t i = start + step < self->copies ? start + step : start + step - self->copies;
        const size_t row = edges->first_row + i;
        const size_t room = edges->parallel - edges->taken[i];
        if (room == 0)
            continue;
        uint64_t merit = room == self->copies - copy;
        merit = merit << 32 | jscc_graph_cycle_cost(self->graph, row, 0);
        merit = merit << 16 | (JSCC_MAX_DEGREE + 1 - jscc_graph_row_degree(self->graph, row));
        if (merit > best_merit && !jscc_graph_has(self->graph, row, column)) {
            best_merit = merit;
            best = i;
        }
    }
    return best;
}

static void grow_copy(const peg_state *self, bundle *edges, size_t copy)
{
    const size_t column = edges->first_column + copy;
    for (size_t i = 0; i < edges->parallel; i++) {
        jscc_graph_explore(self->graph, column, edges->first_row, self->copies);
        const size_t check = choose_check(self, edges, copy);
        edges->taken[check]++;
        edges->checks[copy * edges->parallel + i] = (uint32_t)(edges->first_row + check);
        jscc_graph_add(self->graph, edges->first_row + check, column, 0);
    }
}

static size_t column_of(const bundle *edges, size_t edge)
{
    return edges->first_column + edge / edges->parallel;
}

static uint32_t cheapest_cycle_through(const peg_state *self, const bundle *edges, size_t edge)
{
    const size_t row = edges->checks[edge];
    const size_t column = column_of(edges, edge);
    jscc_graph_remove(self->graph, row, column);
    jscc_graph_explore(self->graph, column, row, 1);
    jscc_graph_add(self->graph, row, column, 0);
    return jscc_graph_cycle_cost(self->graph, row, 0);
}

static void swap_checks(const peg_state *self, bundle *edges, size_t one, size_t other)
{
    const uint32_t row = edges->checks[one];
    jscc_graph_remove(self->graph, edges->checks[one], column_of(edges, one));
    jscc_graph_remove(self->graph, edges->checks[other], column_of(edges, other));
    edges->checks[one] = edges->checks[other];
    edges->checks[other] = row;
    jscc_graph_add(self->graph, edges->checks[one], column_of(edges, one), 0);
    jscc_graph_add(self->graph, edges->checks[other], column_of(edges, other), 0);
}

static void mend_edge(const peg_state *self, bundle *edges, size_t edge)
{
    const uint32_t count = (uint32_t)(self->copies * edges->parallel);
    uint32_t cost = cheapest_cycle_through(self, edges, edge);
    for (int attempt = 0; attempt < SWAP_TRIES && cost != JSCC_NO_CYCLE; attempt++) {
        const size_t other = jscc_random_below(self->random, count);
        if (jscc_graph_has(self->graph, edges->checks[other], column_of(edges, edge)) ||
            jscc_graph_has(self->graph, edges->checks[edge], column_of(edges, other)))
            continue;
        swap_checks(self, edges, edge, other);
        const uint32_t new_cost = cheapest_cycle_through(self, edges, edge);
        if (new_cost > cost && cheapest_cycle_through(self, edges, other) > cost)
            cost = new_cost;
        else
            swap_checks(self, edges, edge, other);
    }
}

static void grow_bundles(const peg_state *self, bundle *bundles, size_t count)
{
    for (size_t copy = 0; copy < self->copies; copy++)
        for (size_t i = 0; i < count; i++)
            grow_copy(self, &bundles[i], copy);
    const size_t first_mended = self->copies - jscc_min(self->copies, MENDED_COPIES);
    for (bundle *edges = bundles; edges < bundles + count; edges++)
        for (size_t edge = self->copies * edges->parallel; edge-- > first_mended * edges->parallel;)
            mend_edge(self, edges, edge);
}

static bool grow_column(const peg_state *self, const jscc_protograph *protograph, size_t column,
                        jscc_error *error)
{
    const size_t copies = self->copies;
    const size_t degree = jscc_protograph_column_degree(protograph, column);
    uint8_t *taken = jscc_allocate(degree, copies, error);
    uint32_t *checks = jscc_allocate(degree * copies, sizeof *checks, error);
    const bool ok = taken && checks;
    bundle bundles[JSCC_MAX_DEGREE];
    size_t count = 0;
    for (size_t row = 0, used = 0; ok && row < protograph->rows; row++) {
        const size_t parallel = protograph->edges[row][column];
        if (parallel)
            bundles[count++] =
                (bundle){row * copies, column * copies, parallel, taken + used, checks + used};
        used += parallel * copies;
    }
    grow_bundles(self, bundles, count);
    free(taken);
    free(checks);
    return ok;
}

bool jscc_peg_lift(const jscc_protograph *protograph, size_t copies, jscc_cycle_costs costs,
                   jscc_random *random, jscc_matrix *matrix, jscc_error *error)
{
    const size_t edges = jscc_protograph_edge_count(protograph);
    const size_t searches = edges * (copies + jscc_min(copies, MENDED_COPIES) * SWAP_TRIES);
    const size_t budget = jscc_min(TOTAL_SEARCH_BUDGET / searches, 4 * edges * copies);
    const jscc_graph_shape shape = {protograph, copies, 1, costs, budget};
    const peg_state self = {jscc_graph_create(&shape, error), copies, random};
    bool ok = self.graph != NULL;
    for (size_t i = 0; ok && i < protograph->columns; i++)
        ok = grow_column(&self, protograph, jscc_graph_column_order(self.graph)[i], error);
    ok = ok && jscc_graph_to_matrix(self.graph, matrix, error);
    jscc_graph_destroy(self.graph);
    return ok;
}
