/* The order in which the 8-bit decoder visits a code's block rows, which are its layers. */
#include "ldpc/decoding/schedule.h"

#include "base/error.h"

#include <stdlib.h>

/* Returns a block of the row whose column has degree 1 and one of these roles, or NULL. */
static const jscc_edge *find_leaf(const jscc_ldpc_code *code, const jscc_matrix *by_column,
                                  size_t row, const char *roles)
{
    const jscc_edge *edges = jscc_matrix_row(&code->matrix, row);
    const size_t degree = jscc_matrix_degree(&code->matrix, row);
    for (const char *role = roles; *role && degree > 1; role++)
        for (size_t i = 0; i < degree; i++)
            if (code->block_roles[edges[i].node] == *role &&
                jscc_matrix_degree(by_column, edges[i].node) == 1)
                return &edges[i];
    return NULL;
}

/* Returns a key that sorts the layers. A check's first messages are weak if it has punctured bits,
 * or many bits. Visiting such rows late saves up to half an iteration a frame. */
static size_t rank_of(const jscc_ldpc_code *code, size_t row)
{
    const size_t degree = jscc_matrix_degree(&code->matrix, row);
    size_t punctured = 0;
    for (size_t i = 0; i < degree; i++)
        punctured += code->block_roles[jscc_matrix_row(&code->matrix, row)[i].node] == 'p';
    return punctured * (JSCC_MAX_DEGREE + 1) + degree;
}

static int by_rank(const void *first, const void *second)
{
    const jscc_layer *a = first;
    const jscc_layer *b = second;
    if (a->rank != b->rank)
        return a->rank < b->rank ? -1 : 1;
    return a->row < b->row ? -1 : 1;
}

bool jscc_schedule_init(jscc_schedule *schedule, const jscc_ldpc_code *code, jscc_error *error)
{
    const jscc_matrix *matrix = &code->matrix;
    *schedule = (jscc_schedule){jscc_allocate(matrix->rows, sizeof(jscc_layer), error), 0, 0};
    jscc_matrix by_column = {0};
    const bool ok = schedule->layers && jscc_matrix_transpose(matrix, &by_column, error);
    for (size_t row = 0; ok && row < matrix->rows; row++) {
        /* A punctured leaf makes all other messages of its check zero, so its row is left out. */
        if (find_leaf(code, &by_column, row, "p"))
            continue;
        const jscc_edge *leaf = find_leaf(code, &by_column, row, "tsb");
        schedule->layers[schedule->count++] = (jscc_layer){row, leaf, rank_of(code, row)};
        schedule->edges += jscc_matrix_degree(matrix, row) - (leaf != NULL);
    }
    if (ok)
        qsort(schedule->layers, schedule->count, sizeof *schedule->layers, by_rank);
    jscc_matrix_free(&by_column);
    return ok;
}
