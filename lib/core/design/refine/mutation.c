/* A code's matrix with one small change. */
#include "design/refine/mutation.h"

#include "base/bits.h"
#include "base/error.h"
#include "design/moves.h"
#include "ldpc/lifting/shifts.h"

#include <string.h>

/* The shares of changes that only give a block another shift. */
#define NEW_SHIFTS 0.02
#define NEW_SHIFTS_IN_A_WEAK_SET 0.5

enum {
    /* The decoder is fastest up to this row degree, and columns gain nothing beyond it. */
    LARGEST_DEGREE = 16,
    SHIFT_SEARCH_BUDGET = 60000
};

static void unfold(const jscc_ldpc_code *code, jscc_protograph *protograph)
{
    const jscc_matrix *matrix = &code->matrix;
    protograph->rows = matrix->rows;
    protograph->columns = matrix->columns;
    memcpy(protograph->roles, code->origin.roles, sizeof protograph->roles);
    for (size_t row = 0; row < matrix->rows; row++) {
        memset(protograph->edges[row], 0, matrix->columns);
        for (size_t i = 0; i < jscc_matrix_degree(matrix, row); i++)
            protograph->edges[row][jscc_matrix_row(matrix, row)[i].node] = 1;
    }
}

/* A node above the limit may keep its degree. */
static size_t excess_degrees(const jscc_protograph *protograph)
{
    size_t excess = 0;
    for (size_t row = 0; row < protograph->rows; row++) {
        const size_t degree = jscc_protograph_row_degree(protograph, row);
        excess += jscc_max(degree, LARGEST_DEGREE) - LARGEST_DEGREE + (degree < 2);
    }
    for (size_t column = 0; column < protograph->columns; column++) {
        const size_t degree = jscc_protograph_column_degree(protograph, column);
        excess += jscc_max(degree, LARGEST_DEGREE) - LARGEST_DEGREE;
    }
    return excess;
}

static jscc_grid_edge pick_weak_edge(const jscc_grid *grid, const jscc_weak_set *weak,
                                     size_t circulant, jscc_random *random)
{
    const uint32_t member = jscc_random_below(random, (uint32_t)weak->member_count);
    const size_t column = weak->members[member] / circulant;
    jscc_grid own = *grid;
    own.cells += column;
    own.columns = 1;
    return (jscc_grid_edge){jscc_pick_edge(&own, random).row, column};
}

static uint32_t old_shift(const jscc_matrix *matrix, size_t row, size_t column)
{
    for (size_t i = 0; i < jscc_matrix_degree(matrix, row); i++)
        if (jscc_matrix_row(matrix, row)[i].node == column)
            return jscc_matrix_row(matrix, row)[i].shift;
    return JSCC_NO_SHIFT;
}

static bool fill_blocks(const jscc_matrix *old, const jscc_protograph *protograph,
                        jscc_matrix *candidate, jscc_error *error)
{
    if (!jscc_matrix_init(candidate, old->rows, old->columns, old->circulant,
                          jscc_protograph_edge_count(protograph), error))
        return false;
    size_t count = 0;
    for (size_t row = 0; row < old->rows; row++) {
        for (uint32_t column = 0; column < old->columns; column++)
            if (protograph->edges[row][column])
                candidate->edges[count++] = (jscc_edge){column, old_shift(old, row, column)};
        candidate->row_start[row + 1] = count;
    }
    return true;
}

bool jscc_mutate_matrix(const jscc_ldpc_code *code, const jscc_weak_set *weak, jscc_random *random,
                        jscc_protograph *scratch, jscc_matrix *candidate, jscc_error *error)
{
    const jscc_matrix *matrix = &code->matrix;
    unfold(code, scratch);
    const jscc_grid grid = {(uint8_t *)scratch->edges,
                            matrix->rows,
                            matrix->columns,
                            JSCC_MAX_PROTOGRAPH_COLUMNS,
                            1,
                            1};
    const jscc_grid_edge edge = weak ? pick_weak_edge(&grid, weak, matrix->circulant, random)
                                     : jscc_pick_edge(&grid, random);
    const bool only_shift =
        jscc_random_unit(random) < (weak ? NEW_SHIFTS_IN_A_WEAK_SET : NEW_SHIFTS);
    const size_t excess = excess_degrees(scratch);
    if (!only_shift)
        jscc_make_move(&grid, edge, random);
    if (excess_degrees(scratch) > excess)
        return jscc_reject(error, "a degree is out of range");
    jscc_shift_search shift_search = {.matrix = candidate, .protograph = scratch, .random = random};
    const bool ok = jscc_protograph_check_graph(scratch, error) &&
                    jscc_protograph_check_encodable(scratch, error) &&
                    fill_blocks(matrix, scratch, candidate, error) &&
                    jscc_shift_search_complete(&shift_search, SHIFT_SEARCH_BUDGET, error);
    if (ok && only_shift)
        jscc_shift_search_move(&shift_search, edge.row, edge.column);
    jscc_shift_search_free(&shift_search);
    return ok;
}
