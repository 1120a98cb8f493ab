/* QC files: the sizes, a line of shifts for each block row, and perhaps which columns are sent.
 *
 * A block may be the sum of several shifts, as in "3&17". The vector decoder takes one to a block,
 * so such a row is split into a chain of rows, joined by new punctured columns. The code is the
 * same.
 */
#include "base/error.h"
#include "base/numbers.h"
#include "ldpc/files/matrix_formats.h"
#include "ldpc/imported.h"

#include <stdlib.h>
#include <string.h>

enum {
    MAX_BLOCKS = 1 << 17, /* that are not empty */
    MAX_PARTS = JSCC_MAX_PARALLEL_EDGES
};

typedef struct {
    jscc_edge edges[MAX_PARTS][JSCC_MAX_DEGREE];
    size_t degrees[MAX_PARTS];
} split_row;

static bool read_block(char *word, uint32_t column, size_t circulant, split_row *row,
                       jscc_error *error)
{
    if (strcmp(word, "-1") == 0 || strcmp(word, "-") == 0)
        return true;
    size_t part = 0;
    for (const char *text; (text = strsep(&word, "&")); part++) {
        uint64_t shift;
        if (!jscc_parse_count("a shift other than -1", text, &shift, error))
            return false;
        if (part == MAX_PARTS || row->degrees[part] == JSCC_MAX_DEGREE - 2)
            return jscc_reject(error, "a row has at most %d blocks, and a block %d shifts",
                               JSCC_MAX_DEGREE - 2, MAX_PARTS);
        for (size_t other = 0; other < part; other++)
            if (row->edges[other][row->degrees[other] - 1].shift == shift % circulant)
                return jscc_reject(error, "block %u has the same shift twice", column + 1);
        row->edges[part][row->degrees[part]++] = (jscc_edge){column, (uint32_t)(shift % circulant)};
    }
    return true;
}

static bool append_row(jscc_matrix *matrix, const split_row *row, jscc_error *error)
{
    for (size_t part = 0; part < MAX_PARTS && row->degrees[part] > 0; part++) {
        size_t count = jscc_matrix_edge_count(matrix);
        if (count + row->degrees[part] + 2 > MAX_BLOCKS)
            return jscc_reject(error, "it has more than %d blocks that are not empty", MAX_BLOCKS);
        memcpy(matrix->edges + count, row->edges[part], row->degrees[part] * sizeof(jscc_edge));
        count += row->degrees[part];
        if (part > 0)
            matrix->edges[count++] = (jscc_edge){(uint32_t)matrix->columns - 1, 0};
        if (part + 1 < MAX_PARTS && row->degrees[part + 1] > 0)
            matrix->edges[count++] = (jscc_edge){(uint32_t)matrix->columns++, 0};
        matrix->row_start[++matrix->rows] = count;
    }
    return true;
}

static bool read_row(jscc_scanner *scanner, size_t columns, jscc_matrix *matrix, jscc_error *error)
{
    const size_t count = jscc_scan_line(scanner);
    if (count == 0)
        return jscc_reject(error, "the file ends before its last row");
    if (count != columns)
        return jscc_reject(error, "the row has %zu blocks, and not %zu", count, columns);
    split_row row;
    memset(row.degrees, 0, sizeof row.degrees);
    for (uint32_t column = 0; column < columns; column++)
        if (!read_block(jscc_scan_word(scanner), column, matrix->circulant, &row, error))
            return false;
    return append_row(matrix, &row, error);
}

static bool read_sent(jscc_scanner *scanner, size_t columns, char *roles, jscc_error *error)
{
    memset(roles, 't', columns);
    const size_t count = jscc_scan_line(scanner);
    if (count != 0 && count != columns)
        return jscc_reject(error, "after the rows, only a line of %zu zeros and ones may follow",
                           columns);
    for (size_t column = 0, sent; column < count; column++) {
        if (!jscc_scan_count(scanner, "whether a column is sent", 0, 1, &sent, error))
            return false;
        roles[column] = sent ? 't' : 'p';
    }
    return jscc_scan_line(scanner) == 0 || jscc_reject(error, "there is more after the last row");
}

bool jscc_read_qc(jscc_scanner *scanner, jscc_matrix *matrix, char **roles, jscc_error *error)
{
    size_t columns;
    size_t rows;
    size_t circulant;
    if (!jscc_scan_count(scanner, "the number of columns", 1, MAX_BLOCKS, &columns, error) ||
        !jscc_scan_count(scanner, "the number of rows", 1, MAX_BLOCKS, &rows, error) ||
        !jscc_scan_count(scanner, "the circulant", 1, JSCC_IMPORT_MAX_COLUMNS, &circulant, error) ||
        !jscc_matrix_init(matrix, MAX_BLOCKS, columns, circulant, MAX_BLOCKS, error))
        return false;
    matrix->rows = 0;
    for (size_t row = 0; row < rows; row++)
        if (!read_row(scanner, columns, matrix, error))
            return false;
    *roles = jscc_allocate(matrix->columns + 1, 1, error);
    if (!*roles)
        return false;
    memset(*roles, 'p', matrix->columns);
    return read_sent(scanner, columns, *roles, error);
}
