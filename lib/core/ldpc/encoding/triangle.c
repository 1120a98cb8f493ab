/* An order in which back-substitution solves all but a few block columns. */
#include "ldpc/encoding/triangle.h"

#include "base/error.h"
#include "ldpc/protograph.h"

#include <stdlib.h>

typedef struct {
    const jscc_matrix *matrix;
    jscc_matrix transposed;
    bool *known;        /* of each column */
    bool *used;         /* of each row */
    uint32_t *unknowns; /* of each row */
    uint32_t *ready;    /* rows that have come down to one unknown */
    size_t ready_count;
} peeler;

static void learn(peeler *self, size_t column)
{
    self->known[column] = true;
    for (size_t i = 0; i < jscc_matrix_degree(&self->transposed, column); i++) {
        const uint32_t row = jscc_matrix_row(&self->transposed, column)[i].node;
        if (--self->unknowns[row] == 1)
            self->ready[self->ready_count++] = row;
    }
}

/* Returns the row's unknown column of the highest degree. Moving that into the core helps most
 * other rows. */
static uint32_t busiest_unknown(const peeler *self, size_t row)
{
    uint32_t best = 0;
    size_t best_degree = 0;
    for (size_t i = 0; i < jscc_matrix_degree(self->matrix, row); i++) {
        const uint32_t column = jscc_matrix_row(self->matrix, row)[i].node;
        const size_t degree = jscc_matrix_degree(&self->transposed, column);
        if (!self->known[column] && degree > best_degree) {
            best = column;
            best_degree = degree;
        }
    }
    return best;
}

/* Returns a column to move into the core, from the row that has the fewest unknowns. */
static uint32_t choose_guess(const peeler *self)
{
    size_t best = SIZE_MAX;
    for (size_t row = 0; row < self->matrix->rows; row++)
        if (self->unknowns[row] && (best == SIZE_MAX || self->unknowns[row] < self->unknowns[best]))
            best = row;
    return busiest_unknown(self, best);
}

static void peel(peeler *self, const char *roles, jscc_triangle *triangle)
{
    const size_t rows = self->matrix->rows;
    for (size_t row = 0; row < rows; row++) {
        self->unknowns[row] = (uint32_t)jscc_matrix_degree(self->matrix, row);
        if (self->unknowns[row] == 1)
            self->ready[self->ready_count++] = (uint32_t)row;
    }
    for (size_t column = 0; column < self->matrix->columns; column++)
        if (jscc_role_is_source(roles[column]))
            learn(self, column);

    for (size_t first_guess = rows; triangle->steps < first_guess;) {
        if (self->ready_count == 0) {
            triangle->columns[--first_guess] = choose_guess(self);
            learn(self, triangle->columns[first_guess]);
            continue;
        }
        const uint32_t row = self->ready[--self->ready_count];
        if (self->unknowns[row] == 0)
            continue;
        self->used[row] = true;
        triangle->rows[triangle->steps] = row;
        triangle->columns[triangle->steps] = busiest_unknown(self, row);
        learn(self, triangle->columns[triangle->steps++]);
    }
    for (size_t row = 0, next = triangle->steps; row < rows; row++)
        if (!self->used[row])
            triangle->rows[next++] = (uint32_t)row;
}

static bool check_columns(const jscc_matrix *transposed, const char *roles, jscc_error *error)
{
    for (size_t column = 0; column < transposed->rows; column++)
        if (jscc_matrix_degree(transposed, column) == 0 && !jscc_role_is_source(roles[column]))
            return jscc_reject(error, "block column %zu is in no check", column);
    return true;
}

bool jscc_triangle_init(jscc_triangle *triangle, const jscc_matrix *matrix, const char *roles,
                        jscc_error *error)
{
    const size_t rows = matrix->rows;
    *triangle = (jscc_triangle){
        .rows = jscc_allocate(rows, sizeof *triangle->rows, error),
        .columns = jscc_allocate(rows, sizeof *triangle->columns, error),
    };
    peeler self = {
        .matrix = matrix,
        .known = jscc_allocate(matrix->columns, sizeof *self.known, error),
        .used = jscc_allocate(rows, sizeof *self.used, error),
        .unknowns = jscc_allocate(rows, sizeof *self.unknowns, error),
        .ready = jscc_allocate(rows, sizeof *self.ready, error),
    };
    const bool ok = triangle->rows && triangle->columns && self.known && self.used &&
                    self.unknowns && self.ready &&
                    jscc_matrix_transpose(matrix, &self.transposed, error) &&
                    check_columns(&self.transposed, roles, error);
    if (ok)
        peel(&self, roles, triangle);
    jscc_matrix_free(&self.transposed);
    free(self.known);
    free(self.used);
    free(self.unknowns);
    free(self.ready);
    return ok;
}

void jscc_triangle_free(jscc_triangle *triangle)
{
    free(triangle->rows);
    free(triangle->columns);
}
