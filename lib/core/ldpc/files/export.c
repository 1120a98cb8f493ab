/* Writing a parity-check matrix for other programs. docs/formats.md has the formats. */
#include "ldpc/files/export.h"

#include "base/error.h"
#include "base/names.h"
#include "ldpc/code.h"

static void write_number(FILE *file, long long value, size_t index, size_t count)
{
    fprintf(file, "%lld%c", value, index + 1 < count ? ' ' : '\n');
}

static void write_degrees(const jscc_matrix *matrix, FILE *file)
{
    const size_t count = matrix->rows * matrix->circulant;
    for (size_t i = 0; i < count; i++)
        write_number(file, (long long)jscc_matrix_degree(matrix, i / matrix->circulant), i, count);
}

/* Each row's columns, counted from 1 and padded with zeros. */
static void write_lists(const jscc_matrix *matrix, FILE *file)
{
    const size_t width = jscc_matrix_max_degree(matrix);
    for (size_t row = 0; row < matrix->rows; row++) {
        const jscc_edge *edges = jscc_matrix_row(matrix, row);
        const size_t degree = jscc_matrix_degree(matrix, row);
        for (size_t lane = 0; lane < matrix->circulant; lane++) {
            for (size_t i = 0; i < width; i++) {
                const size_t entry =
                    i < degree ? jscc_matrix_position(matrix, edges[i], lane) + 1 : 0;
                write_number(file, (long long)entry, i, width);
            }
        }
    }
}

static bool write_alist(const jscc_ldpc_code *code, FILE *file, jscc_error *error)
{
    const jscc_matrix *by_row = &code->matrix;
    jscc_matrix by_column;
    const bool ok = jscc_matrix_transpose(by_row, &by_column, error);
    if (ok) {
        fprintf(file, "%zu %zu\n", code->common.word_length, by_row->rows * by_row->circulant);
        fprintf(file, "%zu %zu\n", jscc_matrix_max_degree(&by_column),
                jscc_matrix_max_degree(by_row));
        write_degrees(&by_column, file);
        write_degrees(by_row, file);
        write_lists(&by_column, file);
        write_lists(by_row, file);
    }
    jscc_matrix_free(&by_column);
    return ok;
}

static bool write_qc(const jscc_ldpc_code *code, FILE *file, jscc_error *error)
{
    const jscc_matrix *matrix = &code->matrix;
    if (matrix->circulant == 1)
        return jscc_reject(error, "%s is not quasi-cyclic; export it as alist", code->common.name);
    fprintf(file, "%zu %zu %zu\n\n", matrix->columns, matrix->rows, matrix->circulant);
    for (size_t row = 0; row < matrix->rows; row++) {
        const jscc_edge *edge = jscc_matrix_row(matrix, row);
        const jscc_edge *end = edge + jscc_matrix_degree(matrix, row);
        for (size_t column = 0; column < matrix->columns; column++) {
            const bool filled = edge < end && edge->node == column;
            write_number(file, filled ? (long long)edge->shift : -1, column, matrix->columns);
            edge += filled;
        }
    }
    fputc('\n', file);
    for (size_t column = 0; column < matrix->columns; column++)
        write_number(file, jscc_role_is_sent(code->block_roles[column]), column, matrix->columns);
    return true;
}

bool jscc_ldpc_export(const jscc_code *common, const char *format, FILE *file, jscc_error *error)
{
    enum {
        ALIST,
        QC,
        ROLES,
        FORMATS
    };
    static const char *const names[FORMATS] = {"alist", "qc", "roles"};
    size_t index;
    if (!jscc_name_find("format", format, names, FORMATS, &index, error))
        return false;
    if (index == ALIST)
        return write_alist(jscc_ldpc(common), file, error);
    if (index == QC)
        return write_qc(jscc_ldpc(common), file, error);
    fprintf(file, "%s\n", jscc_ldpc(common)->layout.roles);
    return true;
}
