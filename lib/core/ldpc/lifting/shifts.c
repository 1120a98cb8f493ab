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
static void place(jscc_shifter *shifter, size_t row, jscc_link *link, size_t forbidden)
{
    const size_t circulant = shifter->matrix->circulant;
    uint32_t *costs = shifter->costs;
    jscc_graph_remove(shifter->graph, row, link->node);
    jscc_graph_explore(shifter->graph, link->node, row, 1);
    for (size_t shift = 0; shift < circulant; shift++)
        costs[shift] =
            (uint32_t)jscc_min(jscc_graph_cycle_cost(shifter->graph, row, shift), HARMLESS);
    size_t cheapest[REPEATED_PATHS];
    const size_t count = find_cheapest(costs, circulant, cheapest);

    const size_t start = jscc_random_below(shifter->random, (uint32_t)circulant);
    uint64_t best = 0;
    for (size_t step = 0; step < circulant && best < HARMLESS; step++) {
        const size_t shift = (start + step) % circulant;
        if (costs[shift] <= best || shift == forbidden)
            continue;
        const uint64_t cost = cost_with_repeats(costs, circulant, shift, cheapest, count);
        if (cost > best) {
            best = cost;
            link->shift = (uint32_t)shift;
        }
    }
    jscc_graph_add(shifter->graph, row, link->node, link->shift);
}

static size_t copies_of(const jscc_shifter *shifter)
{
    return shifter->matrix->rows / shifter->protograph->rows;
}

/* Places the blocks in all copies of one protograph column. */
static void place_column(jscc_shifter *shifter, size_t column)
{
    const jscc_matrix *matrix = shifter->matrix;
    const size_t copies = copies_of(shifter);
    for (size_t row = 0; row < matrix->rows; row++) {
        jscc_link *links = jscc_matrix_row(matrix, row);
        for (size_t i = 0; i < jscc_matrix_degree(matrix, row); i++)
            if (links[i].node / copies == column)
                place(shifter, row, &links[i], SIZE_MAX);
    }
}

static bool prepare(jscc_shifter *shifter, size_t budget, jscc_error *error)
{
    const size_t circulant = shifter->matrix->circulant;
    const jscc_graph_shape shape = {shifter->protograph, copies_of(shifter), circulant,
                                    JSCC_COSTS_ACE, budget};
    shifter->graph = jscc_graph_create(&shape, error);
    shifter->costs = jscc_allocate(circulant, sizeof *shifter->costs, error);
    return shifter->graph && shifter->costs;
}

bool jscc_shifter_complete(jscc_shifter *shifter, size_t budget, jscc_error *error)
{
    const jscc_matrix *matrix = shifter->matrix;
    if (!prepare(shifter, budget, error))
        return false;
    for (int placing = 0; placing <= 1; placing++) {
        for (size_t row = 0; row < matrix->rows; row++) {
            for (size_t i = 0; i < jscc_matrix_degree(matrix, row); i++) {
                jscc_link *link = jscc_matrix_row(matrix, row) + i;
                if (!placing && link->shift != JSCC_NO_SHIFT)
                    jscc_graph_add(shifter->graph, row, link->node, link->shift);
                if (placing && link->shift == JSCC_NO_SHIFT)
                    place(shifter, row, link, SIZE_MAX);
            }
        }
    }
    return true;
}

void jscc_shifter_move(jscc_shifter *shifter, size_t row, size_t column)
{
    jscc_link *link = jscc_matrix_row(shifter->matrix, row);
    while (link->node != column)
        link++;
    place(shifter, row, link, link->shift);
}

bool jscc_shifter_run(jscc_shifter *shifter, jscc_error *error)
{
    const size_t blocks = jscc_matrix_link_count(shifter->matrix);
    const size_t budget =
        TOTAL_SEARCH_BUDGET + SEARCH_BUDGET_PER_EDGE * blocks * shifter->matrix->circulant;
    if (!prepare(shifter, budget / (PASSES * blocks), error))
        return false;
    for (int pass = 0; pass < PASSES; pass++)
        for (size_t i = 0; i < shifter->protograph->columns; i++)
            place_column(shifter, jscc_graph_column_order(shifter->graph)[i]);
    return true;
}

void jscc_shifter_nudge(jscc_shifter *shifter)
{
    const jscc_matrix *matrix = shifter->matrix;
    const size_t row = jscc_random_below(shifter->random, (uint32_t)matrix->rows);
    const uint32_t degree = (uint32_t)jscc_matrix_degree(matrix, row);
    /* Every row of a protograph that can encode has such a block. */
    jscc_link *link;
    do
        link = jscc_matrix_row(matrix, row) + jscc_random_below(shifter->random, degree);
    while (jscc_role_is_source(shifter->protograph->roles[link->node / copies_of(shifter)]));
    place(shifter, row, link, link->shift);
}

void jscc_shifter_free(jscc_shifter *shifter)
{
    jscc_graph_destroy(shifter->graph);
    free(shifter->costs);
}
