/* Small random changes to a graph, for local searches. */
#ifndef JSCC_DESIGN_MOVES_H
#define JSCC_DESIGN_MOVES_H

#include "base/random.h"

#include <stddef.h>

/* A matrix of edge counts, with at least one edge, in any layout. */
typedef struct {
    uint8_t *cells;
    size_t rows;
    size_t columns;
    size_t row_stride;
    size_t column_stride;
    int max_entry;
} jscc_grid;

typedef struct {
    size_t row;
    size_t column;
} jscc_grid_edge;

jscc_grid_edge jscc_pick_edge(const jscc_grid *grid, jscc_random *random);

/* Removes the edge, moves one of its ends, swaps its end with another's, or gives its column one
 * more. */
void jscc_make_move(const jscc_grid *grid, jscc_grid_edge edge, jscc_random *random);

#endif
