/* A sparse quasi-cyclic matrix: a grid of blocks, each zero or a rotated identity.
 *
 * Row r of a block with shift s has its one in column (r + s) mod `circulant`. With a circulant
 * of 1 this is any sparse matrix.
 */
#ifndef JSCC_LDPC_MATRIX_H
#define JSCC_LDPC_MATRIX_H

#include <jscc/error.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* An edge of the base graph, which is a block that is not zero. Seen from its row, `node` is its
 * column, and the other way round. */
typedef struct {
    uint32_t node;
    uint32_t shift;
} jscc_edge;

typedef struct {
    size_t rows; /* in blocks, as are the columns */
    size_t columns;
    size_t circulant;
    size_t *row_start; /* row r has the edges from row_start[r] up to row_start[r + 1] */
    jscc_edge *edges;  /* in order of column, and at most one to each */
} jscc_matrix;

/* Allocates a matrix whose rows are still to be filled in. Free it even after a failure. */
bool jscc_matrix_init(jscc_matrix *matrix, size_t rows, size_t columns, size_t circulant,
                      size_t edges, jscc_error *error);
void jscc_matrix_free(jscc_matrix *matrix);

static inline size_t jscc_matrix_edge_count(const jscc_matrix *matrix)
{
    return matrix->row_start[matrix->rows];
}

static inline size_t jscc_matrix_degree(const jscc_matrix *matrix, size_t row)
{
    return matrix->row_start[row + 1] - matrix->row_start[row];
}

static inline jscc_edge *jscc_matrix_row(const jscc_matrix *matrix, size_t row)
{
    return matrix->edges + matrix->row_start[row];
}

/* Returns the column of the whole matrix in which row `lane` of a block has its one. */
static inline size_t jscc_matrix_position(const jscc_matrix *matrix, jscc_edge edge, size_t lane)
{
    return edge.node * matrix->circulant + (lane + edge.shift) % matrix->circulant;
}

size_t jscc_matrix_max_degree(const jscc_matrix *matrix);
bool jscc_matrix_copy(const jscc_matrix *matrix, jscc_matrix *copy, jscc_error *error);
bool jscc_matrix_transpose(const jscc_matrix *matrix, jscc_matrix *transposed, jscc_error *error);

#endif
