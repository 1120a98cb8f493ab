/* Filling a protograph's matrix a row at a time. */
#include "ldpc/files/entries.h"

#include "base/error.h"

#include <math.h>

bool jscc_reject_large_matrix(jscc_error *error)
{
    return jscc_reject(error,
                       "the matrix is larger than the limit of %d rows and %d columns for a "
                       "protograph; a parity-check matrix opens as a code, with no length",
                       JSCC_MAX_PROTOGRAPH_ROWS, JSCC_MAX_PROTOGRAPH_COLUMNS);
}

bool jscc_set_entry(jscc_protograph *protograph, size_t column, double edges, jscc_error *error)
{
    if (protograph->rows == JSCC_MAX_PROTOGRAPH_ROWS || column == JSCC_MAX_PROTOGRAPH_COLUMNS)
        return jscc_reject_large_matrix(error);
    if (!(edges >= 0 && edges <= JSCC_MAX_PARALLEL_EDGES && edges == floor(edges)))
        return jscc_reject(error, "row %zu, column %zu must be a whole number from 0 to %d, not %g",
                           protograph->rows + 1, column + 1, JSCC_MAX_PARALLEL_EDGES, edges);
    protograph->edges[protograph->rows][column] = (uint8_t)edges;
    return true;
}

bool jscc_end_row(jscc_protograph *protograph, size_t length, jscc_error *error)
{
    if (length == 0)
        return jscc_reject(error, "row %zu is not a list of numbers", protograph->rows + 1);
    if (protograph->rows > 0 && length != protograph->columns)
        return jscc_reject(error,
                           "the matrix is ragged: row %zu has %zu entries, but row 1 has %zu",
                           protograph->rows + 1, length, protograph->columns);
    protograph->columns = length;
    protograph->rows++;
    return true;
}
