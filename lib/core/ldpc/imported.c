/* Making a code of any parity-check matrix. The decoder gets it as it is. The encoder gets its
 * independent rows, as single bits, since the solver for whole blocks needs an odd circulant. */
#include "ldpc/imported.h"

#include "base/error.h"
#include "ldpc/assembly.h"
#include "ldpc/encoding/echelon.h"
#include "ldpc/family.h"

#include <stdlib.h>

/* Rows times columns. Elimination takes about twenty seconds and 300 MB here. */
#define MAX_DENSE_ENTRIES 2.2e9

/* With `kept`, only the rows that it lists. */
static bool expand(const jscc_matrix *matrix, const size_t *kept, size_t rows, jscc_matrix *bits,
                   jscc_error *error)
{
    const size_t circulant = matrix->circulant;
    if (!jscc_matrix_init(bits, rows, matrix->columns * circulant, 1,
                          jscc_matrix_edge_count(matrix) * circulant, error))
        return false;
    for (size_t i = 0; i < rows; i++) {
        const size_t row = kept ? kept[i] : i;
        const size_t degree = jscc_matrix_degree(matrix, row / circulant);
        for (size_t j = 0; j < degree; j++)
            jscc_matrix_row(bits, i)[j].node = (uint32_t)jscc_matrix_position(
                matrix, jscc_matrix_row(matrix, row / circulant)[j], row % circulant);
        bits->row_start[i + 1] = bits->row_start[i] + degree;
    }
    return true;
}

static bool drop_empty_rows(const jscc_matrix *matrix, jscc_matrix *copy, jscc_error *error)
{
    if (!jscc_matrix_copy(matrix, copy, error))
        return false;
    copy->rows = 0;
    for (size_t row = 0; row < matrix->rows; row++)
        if (jscc_matrix_degree(matrix, row) > 0)
            copy->row_start[++copy->rows] = matrix->row_start[row + 1];
    return copy->rows > 0 || jscc_reject(error, "its matrix is all zeros");
}

static void fill_roles(char *positions, const jscc_matrix *matrix, const char *roles)
{
    for (size_t i = 0; i < matrix->columns * matrix->circulant; i++)
        positions[i] = jscc_role_is_sent(roles[i / matrix->circulant]) ? 'b' : 's';
}

static void make_parity(char *role)
{
    *role = *role == 'b' ? 't' : 'p';
}

/* The usual case, which needs no dense matrix: the last columns are independent. */
static bool solve_for_last(jscc_ldpc_code *code, const jscc_matrix *bits, char *positions)
{
    if (bits->rows >= bits->columns)
        return false;
    for (size_t i = bits->columns - bits->rows; i < bits->columns; i++)
        make_parity(&positions[i]);
    if (jscc_solver_init(&code->solver, bits, positions, NULL) && code->solver.core.deficiency == 0)
        return true;
    jscc_solver_free(&code->solver);
    code->solver = (jscc_solver){0};
    return false;
}

/* Reduces the matrix with its columns in reverse, or its transpose. */
static bool reduce(const jscc_matrix *bits, bool transposed, jscc_echelon *dense, jscc_error *error)
{
    if (!jscc_echelon_init(dense, transposed ? bits->columns : bits->rows,
                           transposed ? bits->rows : bits->columns, error))
        return false;
    for (size_t row = 0; row < bits->rows; row++) {
        for (size_t i = 0; i < jscc_matrix_degree(bits, row); i++) {
            const size_t column = bits->columns - 1 - jscc_matrix_row(bits, row)[i].node;
            jscc_echelon_set(dense, transposed ? column : row, transposed ? row : column);
        }
    }
    jscc_echelon_reduce(dense);
    return true;
}

static bool solve_by_elimination(jscc_ldpc_code *code, const jscc_matrix *bits, char *positions,
                                 jscc_error *error)
{
    if ((double)bits->rows * (double)bits->columns > MAX_DENSE_ENTRIES)
        return jscc_reject(error,
                           "its last %zu columns are not independent, and at %zu columns it is too "
                           "large to find others: the limit is %g entries",
                           bits->rows, bits->columns, MAX_DENSE_ENTRIES);
    jscc_echelon dense = {0};
    bool ok = reduce(bits, false, &dense, error);
    for (size_t i = 0; ok && i < dense.rank; i++)
        make_parity(&positions[bits->columns - 1 - dense.pivots[i]]);
    jscc_echelon_free(&dense);
    dense = (jscc_echelon){0};
    jscc_matrix independent = {0};
    ok = ok && reduce(bits, true, &dense, error) &&
         expand(bits, dense.pivots, dense.rank, &independent, error) &&
         jscc_solver_init(&code->solver, &independent, positions, error);
    jscc_matrix_free(&independent);
    jscc_echelon_free(&dense);
    return ok;
}

static bool plan_encoding(jscc_ldpc_code *code, const char *roles, jscc_error *error)
{
    const jscc_matrix *matrix = &code->matrix;
    jscc_matrix bits = {0};
    char *positions = jscc_allocate(matrix->columns * matrix->circulant + 1, 1, error);
    bool ok = positions && expand(matrix, NULL, matrix->rows * matrix->circulant, &bits, error);
    if (ok)
        fill_roles(positions, matrix, roles);
    if (ok && !solve_for_last(code, &bits, positions)) {
        fill_roles(positions, matrix, roles);
        ok = solve_by_elimination(code, &bits, positions, error);
    }
    ok = ok && jscc_layout_of_roles(&code->layout, positions, matrix->circulant, error) &&
         jscc_layout_of_roles(&code->bit_layout, positions, 1, error);
    jscc_matrix_free(&bits);
    free(positions);
    return ok;
}

static bool check_size(const jscc_matrix *matrix, jscc_error *error)
{
    const size_t circulant = matrix->circulant;
    if (matrix->columns * circulant > JSCC_IMPORT_MAX_COLUMNS ||
        matrix->rows * circulant > JSCC_IMPORT_MAX_COLUMNS ||
        jscc_matrix_edge_count(matrix) * circulant > JSCC_IMPORT_MAX_EDGES)
        return jscc_reject(error,
                           "its matrix is %zu by %zu, with %zu ones; the limits are %d each way, "
                           "and %d ones",
                           matrix->rows * circulant, matrix->columns * circulant,
                           jscc_matrix_edge_count(matrix) * circulant, JSCC_IMPORT_MAX_COLUMNS,
                           JSCC_IMPORT_MAX_EDGES);
    const size_t degree = jscc_matrix_max_degree(matrix);
    return degree <= JSCC_MAX_DEGREE ||
           jscc_reject(error, "one of its checks has %zu bits, and the limit is %d", degree,
                       JSCC_MAX_DEGREE);
}

static bool build(jscc_ldpc_code *code, const jscc_matrix *matrix, const char *roles,
                  jscc_error *error)
{
    code->block_roles = jscc_allocate(matrix->columns + 1, 1, error);
    if (!code->block_roles || !check_size(matrix, error) ||
        !drop_empty_rows(matrix, &code->matrix, error) || !plan_encoding(code, roles, error))
        return false;
    for (size_t column = 0; column < matrix->columns; column++)
        code->block_roles[column] = code->layout.roles[column * matrix->circulant];
    code->common.k = code->layout.source.positions;
    if (code->common.k == 0)
        return jscc_reject(error, "its matrix has the full rank, which leaves no source bit");
    return code->layout.sent.positions > 0 || jscc_reject(error, "none of its columns is sent");
}

jscc_code *jscc_ldpc_from_matrix(const char *name, const jscc_matrix *matrix, const char *roles,
                                 jscc_error *error)
{
    jscc_ldpc_code *code = jscc_allocate(1, sizeof *code, error);
    if (!code)
        return NULL;
    code->common = (jscc_code){.family = &jscc_ldpc_family, .design_p = 0.5};
    snprintf(code->common.name, sizeof code->common.name, "%s", name);
    code->origin.method = JSCC_LIFTING_IMPORTED;
    code->copies = 1;
    if (build(code, matrix, roles, error))
        return jscc_ldpc_finish(code);
    jscc_code_destroy(&code->common);
    return NULL;
}
