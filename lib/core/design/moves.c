/* Small random changes to a graph. */
#include "design/moves.h"

#include <stdbool.h>

enum {
    ADD,
    REMOVE,
    MOVE_IN_COLUMN,
    MOVE_IN_ROW,
    SWAP,
    MOVES
};

static uint8_t *cell(const jscc_grid *grid, jscc_grid_edge edge)
{
    return grid->cells + edge.row * grid->row_stride + edge.column * grid->column_stride;
}

static jscc_grid_edge pick_cell(const jscc_grid *grid, jscc_random *random)
{
    const size_t row = jscc_random_below(random, (uint32_t)grid->rows);
    return (jscc_grid_edge){row, jscc_random_below(random, (uint32_t)grid->columns)};
}

jscc_grid_edge jscc_pick_edge(const jscc_grid *grid, jscc_random *random)
{
    jscc_grid_edge edge;
    do
        edge = pick_cell(grid, random);
    while (*cell(grid, edge) == 0);
    return edge;
}

static bool has_room(const jscc_grid *grid, const uint8_t *entry)
{
    return *entry < grid->max_entry;
}

static bool move(const jscc_grid *grid, uint8_t *from, uint8_t *to)
{
    if (from == to || !has_room(grid, to))
        return false;
    --*from;
    ++*to;
    return true;
}

static bool try_move(const jscc_grid *grid, jscc_grid_edge edge, jscc_random *random)
{
    const uint32_t kind = jscc_random_below(random, MOVES);
    const jscc_grid_edge other =
        kind == SWAP ? jscc_pick_edge(grid, random) : pick_cell(grid, random);
    uint8_t *own = cell(grid, edge);
    uint8_t *in_column = cell(grid, (jscc_grid_edge){other.row, edge.column});
    uint8_t *in_row = cell(grid, (jscc_grid_edge){edge.row, other.column});
    switch (kind) {
    case ADD:
        return has_room(grid, in_column) && ++*in_column;
    case REMOVE:
        --*own;
        return true;
    case MOVE_IN_COLUMN:
        return move(grid, own, in_column);
    case MOVE_IN_ROW:
        return move(grid, own, in_row);
    default:
        return own != in_row && has_room(grid, in_row) && move(grid, own, in_column) &&
               move(grid, cell(grid, other), in_row);
    }
}

void jscc_make_move(const jscc_grid *grid, jscc_grid_edge edge, jscc_random *random)
{
    while (!try_move(grid, edge, random))
        continue;
}
