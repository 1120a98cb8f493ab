/* Lifting by circulants: each block takes the shift whose cheapest cycle costs most. */
#include "ldpc/lifting/shifts.h"

#include "base/bits.h"
#include "base/error.h"

#include <stdlib.h>

/* All searches together visit this many edges, plus some for each edge of the code. More finds
 * longer cycles, and makes a code slower to open. */
#define TOTAL_SEARCH_BUDGET 30000000U
#define SEARCH_BUDGET_PER_EDGE 20U

enum {
    HARMLESS = 2000,    /* a cycle that costs this much is as good as none */
    PASSES = 2,         /* the second lets early blocks take account of later ones */
    REPEATED_PATHS = 32 /* the cheapest paths, from which cycles that repeat a block are formed */
};

static size_t greatest_common_divisor(size_t a, size_t b)
{
    while (b) {
        const size_t rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

/* Lists the shifts that close the cheapest cycles, cheapest first. */
static size_t find_cheapest(const uint32_t *costs, size_t circulant, size_t *cheapest)
{
    size_t count = 0;
    for (size_t shift = 0; shift < circulant; shift++) {
        const uint32_t bar = count < REPEATED_PATHS ? HARMLESS : costs[cheapest[count - 1]];
        if (costs[shift] >= bar)
            continue;
        count = jscc_min(count + 1, REPEATED_PATHS);
        size_t place = count - 1;
        for (; place > 0 && costs[cheapest[place - 1]] > costs[shift]; place--)
            cheapest[place] = cheapest[place - 1];
        cheapest[place] = shift;
    }
    return count;
}

/* A path that misses closing by d lanes still closes through other rows of the same block: with
 * a path that misses by -d, or by going round until the misses add up to the circulant. */
static uint64_t cost_with_repeats(const uint32_t *costs, size_t circulant, size_t shift,
                                  const size_t *cheapest, size_t count)
{
    uint64_t cost = costs[shift];
    for (size_t i = 0; i < count && 2 * (uint64_t)costs[cheapest[i]] < cost; i++) {
        const uint64_t path = costs[cheapest[i]];
        const size_t miss = (shift + circulant - cheapest[i]) % circulant;
        const uint64_t paired = path + costs[(shift + miss) % circulant];
        const uint64_t rounds = path * (circulant / greatest_common_divisor(circulant, miss));
        cost = paired < cost ? paired : cost;
        cost = rounds < cost ? rounds : cost;
    }
    return cost;
}

/* Takes a block out of the graph if it is there, and puts it back at its best allowed shift. */
static void place(jscc_shift_search *shift_search, size_t row, jscc_edge *edge, size_t forbidden)
{
    const size_t circulant = shift_search->matrix->circulant;
    uint32_t *costs = shift_search->costs;
    jscc_graph_remove(shift_search->graph, row, edge->node);
    jscc_graph_explore(shift_search->graph, edge->node, row, 1);
    for (size_t shift = 0; shift < circulant; shift++)
        costs[shift] =
            (uint32_t)jscc_min(jscc_graph_cycle_cost(shift_search->graph, row, shift), HARMLESS);
    size_t cheapest[REPEATED_PATHS];
    const size_t count = find_cheapest(costs, circulant, cheapest);

    const size_t start = jscc_random_below(shift_search->random, (uint32_t)circulant);
    uint64_t best = 0;
    for (size_t step = 0; step < circulant && best < HARMLESS; step++) {
        const size_t shift = (start + step) % circulant;
        if (costs[shift] <= best || shift == forbidden)
            continue;
        const uint64_t cost = cost_with_repeats(costs, circulant, shift, cheapest, count);
        if (cost > best) {
            best = cost;
            edge->shift = (uint32_t)shift;
        }
    }
    jscc_graph_add(shift_search->graph, row, edge->node, edge->shift);
}

static size_t copies_of(const jscc_shift_search *shift_search)
{
    return shift_search->matrix->rows / shift_search->protograph->rows;
}

/* Places the blocks in all copies of one protograph column. */
static void place_column(jscc_shift_search *shift_search, size_t column)
{
    const jscc_matrix *matrix = shift_search->matrix;
    const size_t copies = copies_of(shift_search);
    for (size_t row = 0; row < matrix->rows; row++) {
        jscc_edge *edges = jscc_matrix_row(matrix, row);
        for (size_t i = 0; i < jscc_matrix_degree(matrix, row); i++)
            if (edges[i].node / copies == column)
                place(shift_search, row, &edges[i], SIZE_MAX);
    }
}

static bool prepare(jscc_shift_search *shift_search, size_t budget, jscc_error *error)
{
    const size_t circulant = shift_search->matrix->circulant;
    const jscc_graph_shape shape = {shift_search->protograph, copies_of(shift_search), circulant,
                                    JSCC_COSTS_ACE, budget};
    shift_search->graph = jscc_graph_create(&shape, error);
    shift_search->costs = jscc_allocate(circulant, sizeof *shift_search->costs, error);
    return shift_search->graph && shift_search->costs;
}

bool jscc_shift_search_complete(jscc_shift_search *shift_search, size_t budget, jscc_error *error)
{
    const jscc_matrix *matrix = shift_search->matrix;
    if (!prepare(shift_search, budget, error))
        return false;
    for (int placing = 0; placing <= 1; placing++) {
        for (size_t row = 0; row < matrix->rows; row++) {
            for (size_t i = 0; i < jscc_matrix_degree(matrix, row); i++) {
                jscc_edge *edge = jscc_matrix_row(matrix, row) + i;
                if (!placing && edge->shift != JSCC_NO_SHIFT)
                    jscc_graph_add(shift_search->graph, row, edge->node, edge->shift);
                if (placing && edge->shift == JSCC_NO_SHIFT)
                    place(shift_search, row, edge, SIZE_MAX);
            }
        }
    }
    return true;
}

void jscc_shift_search_move(jscc_shift_search *shift_search, size_t row, size_t column)
{
    jscc_edge *edge = jscc_matrix_row(shift_search->matrix, row);
    while (edge->node != column)
        edge++;
    place(shift_search, row, edge, edge->shift);
}

bool jscc_shift_search_run(jscc_shift_search *shift_search, jscc_error *error)
{
    const size_t blocks = jscc_matrix_edge_count(shift_search->matrix);
    const size_t budget =
        TOTAL_SEARCH_BUDGET + SEARCH_BUDGET_PER_EDGE * blocks * shift_search->matrix->circulant;
    if (!prepare(shift_search, budget / (PASSES * blocks), error))
        return false;
    for (int pass = 0; pass < PASSES; pass++)
        for (size_t i = 0; i < shift_search->protograph->columns; i++)
            place_column(shift_search, jscc_graph_column_order(shift_search->graph)[i]);
    return true;
}

void jscc_shift_search_perturb(jscc_shift_search *shift_search)
{
    const jscc_matrix *matrix = shift_search->matrix;
    const size_t row = jscc_random_below(shift_search->random, (uint32_t)matrix->rows);
    const uint32_t degree = (uint32_t)jscc_matrix_degree(matrix, row);
    /* Every row of a protograph that can encode has such a block. */
    jscc_edge *edge;
    do
        edge = jscc_matrix_row(matrix, row) + jscc_random_below(shift_search->random, degree);
    while (
        jscc_role_is_source(shift_search->protograph->roles[edge->node / copies_of(shift_search)]));
    place(shift_search, row, edge, edge->shift);
}

void jscc_shift_search_free(jscc_shift_search *shift_search)
{
    jscc_graph_destroy(shift_search->graph);
    free(shift_search->costs);
}
