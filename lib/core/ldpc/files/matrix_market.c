/* Matrix Market files in coordinate form, as SciPy, MATLAB and Julia write sparse matrices. */
#include "base/error.h"
#include "base/numbers.h"
#include "ldpc/files/matrix_formats.h"
#include "ldpc/imported.h"

#include <stdlib.h>

static int ascending(const void *a, const void *b)
{
    const uint64_t first = *(const uint64_t *)a;
    const uint64_t second = *(const uint64_t *)b;
    return (first > second) - (first < second);
}

/* Appends the line's entry to `ones`, as its row times 2^32 plus its column, unless it is a zero.
 */
static bool read_entry(jscc_scanner *scanner, const jscc_matrix *matrix, uint64_t *ones,
                       size_t *count, jscc_error *error)
{
    const size_t words = jscc_scan_line(scanner);
    size_t row;
    size_t column;
    double value = 1;
    if (words != 2 && words != 3)
        return jscc_reject(error, words ? "an entry must be a row, a column and perhaps a value"
                                        : "the file ends before its last entry");
    if (!jscc_scan_count(scanner, "a row", 1, matrix->rows, &row, error) ||
        !jscc_scan_count(scanner, "a column", 1, matrix->columns, &column, error) ||
        (words == 3 && !jscc_parse_real("a value", jscc_scan_word(scanner), &value, error)))
        return false;
    if (value == 1)
        ones[(*count)++] = (uint64_t)(row - 1) << 32 | (column - 1);
    return value == 0 || value == 1 || jscc_reject(error, "a value is %g, and not 0 or 1", value);
}

static bool fill_rows(uint64_t *ones, size_t count, jscc_matrix *matrix, jscc_error *error)
{
    qsort(ones, count, sizeof *ones, ascending);
    for (size_t i = 0; i < count; i++) {
        if (i > 0 && ones[i] == ones[i - 1])
            return jscc_reject(error, "row %zu, column %u is listed twice",
                               (size_t)(ones[i] >> 32) + 1, (uint32_t)ones[i] + 1);
        matrix->edges[i].node = (uint32_t)ones[i];
        matrix->row_start[(ones[i] >> 32) + 1]++;
    }
    for (size_t row = 0; row < matrix->rows; row++)
        matrix->row_start[row + 1] += matrix->row_start[row];
    return true;
}

bool jscc_read_matrix_market(jscc_scanner *scanner, jscc_matrix *matrix, jscc_error *error)
{
    size_t rows;
    size_t columns;
    size_t entries;
    if (!jscc_scan_count(scanner, "the number of rows", 1, JSCC_IMPORT_MAX_COLUMNS, &rows, error) ||
        !jscc_scan_count(scanner, "the number of columns", rows + 1, JSCC_IMPORT_MAX_COLUMNS,
                         &columns, error) ||
        !jscc_scan_count(scanner, "the number of entries", 1, JSCC_IMPORT_MAX_EDGES, &entries,
                         error) ||
        !jscc_matrix_init(matrix, rows, columns, 1, entries, error))
        return false;
    uint64_t *ones = jscc_allocate(entries, sizeof *ones, error);
    size_t count = 0;
    bool ok = ones != NULL;
    for (size_t i = 0; ok && i < entries; i++)
        ok = read_entry(scanner, matrix, ones, &count, error);
    ok = ok &&
         (jscc_scan_line(scanner) == 0 ||
          jscc_reject(error, "there is more after the last entry")) &&
         fill_rows(ones, count, matrix, error);
    free(ones);
    return ok;
}
