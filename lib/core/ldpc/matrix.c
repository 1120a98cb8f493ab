/* A sparse quasi-cyclic matrix. */
#include "ldpc/matrix.h"

#include "base/bits.h"
#include "base/error.h"

#include <stdlib.h>
#include <string.h>

bool jscc_matrix_init(jscc_matrix *matrix, size_t rows, size_t columns, size_t circulant,
                      size_t edges, jscc_error *error)
{
    *matrix = (jscc_matrix){.rows = rows, .columns = columns, .circulant = circulant};
    /* Transposing uses the spare entry. */
    matrix->row_start = jscc_allocate(rows + 2, sizeof *matrix->row_start, error);
    matrix->edges = jscc_allocate(edges, sizeof *matrix->edges, error);
    return matrix->row_start && matrix->edges;
}

void jscc_matrix_free(jscc_matrix *matrix)
{
    free(matrix->row_start);
    free(matrix->edges);
    *matrix = (jscc_matrix){0};
}

size_t jscc_matrix_max_degree(const jscc_matrix *matrix)
{
    size_t degree = 0;
    for (size_t row = 0; row < matrix->rows; row++)
        degree = jscc_max(degree, jscc_matrix_degree(matrix, row));
    return degree;
}

bool jscc_matrix_copy(const jscc_matrix *matrix, jscc_matrix *copy, jscc_error *error)
{
    const size_t count = jscc_matrix_edge_count(matrix);
    if (!jscc_matrix_init(copy, matrix->rows, matrix->columns, matrix->circulant, count, error))
        return false;
    memcpy(copy->row_start, matrix->row_start, (matrix->rows + 1) * sizeof *matrix->row_start);
    memcpy(copy->edges, matrix->edges, count * sizeof *matrix->edges);
    return true;
}

bool jscc_matrix_transpose(const jscc_matrix *matrix, jscc_matrix *transposed, jscc_error *error)
{
    const size_t count = jscc_matrix_edge_count(matrix);
    const size_t circulant = matrix->circulant;
    if (!jscc_matrix_init(transposed, matrix->columns, matrix->rows, circulant, count, error))
        return false;
    /* A counting sort: next[c] starts as where column c begins, and ends as where it ends. */
    size_t *next = transposed->row_start + 1;
    for (size_t i = 0; i < count; i++)
        next[matrix->edges[i].node + 1]++;
    for (size_t column = 0; column < matrix->columns; column++)
        next[column + 1] += next[column];
    for (size_t row = 0; row < matrix->rows; row++) {
        for (size_t i = 0; i < jscc_matrix_degree(matrix, row); i++) {
            const jscc_edge edge = jscc_matrix_row(matrix, row)[i];
            const size_t shift = (circulant - edge.shift) % circulant;
            transposed->edges[next[edge.node]++] = (jscc_edge){(uint32_t)row, (uint32_t)shift};
        }
    }
    return true;
}
