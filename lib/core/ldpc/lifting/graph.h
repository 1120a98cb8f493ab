/* A lifted graph under construction, and the search for the cheapest cycle that an edge would
 * close.
 *
 * A cycle is dangerous when little is known about its bits and few edges leave it. So a variable
 * on a cycle costs its reliability, plus something for each edge that leaves: its approximate
 * cycle extrinsic message degree, or ACE (Tian, Jones, Villasenor and Wesel). With plain costs
 * every variable costs the same, and the cheapest cycle is the shortest.
 */
#ifndef JSCC_LDPC_LIFTING_GRAPH_H
#define JSCC_LDPC_LIFTING_GRAPH_H

#include "ldpc/matrix.h"
#include "ldpc/protograph.h"

#define JSCC_NO_CYCLE 0x3FFFFFFU

typedef enum {
    JSCC_COSTS_PLAIN,
    JSCC_COSTS_ACE
} jscc_cycle_costs;

/* Block row r is a copy of protograph row r / copies, and likewise for columns. */
typedef struct jscc_graph jscc_graph;

typedef struct {
    const jscc_protograph *protograph;
    size_t copies;
    size_t circulant;
    jscc_cycle_costs costs;
    size_t search_budget; /* the edges that one search may visit */
} jscc_graph_shape;

jscc_graph *jscc_graph_create(const jscc_graph_shape *shape, jscc_error *error);
void jscc_graph_destroy(jscc_graph *graph);

void jscc_graph_add(jscc_graph *graph, size_t row, size_t column, size_t shift);
void jscc_graph_remove(jscc_graph *graph, size_t row, size_t column);
bool jscc_graph_has(const jscc_graph *graph, size_t row, size_t column);
size_t jscc_graph_row_degree(const jscc_graph *graph, size_t row);

/* Returns the protograph's columns, the cheapest first, which is the order in which to place them.
 */
const size_t *jscc_graph_column_order(const jscc_graph *graph);

/* Searches outward from `column`, until it has reached every check of `count` block rows from
 * `first_row` on, or has spent its budget. */
void jscc_graph_explore(jscc_graph *graph, size_t column, size_t first_row, size_t count);

/* Returns the cost of the cheapest cycle that joining `row` to the explored column with `shift`
 * would close, using that block once. JSCC_NO_CYCLE if the search found none. */
uint32_t jscc_graph_cycle_cost(const jscc_graph *graph, size_t row, size_t shift);

bool jscc_graph_to_matrix(const jscc_graph *graph, jscc_matrix *matrix, jscc_error *error);

#endif
