/* Reads the LDPC part of a code file. */
#include "ldpc/files/load.h"

#include "base/error.h"
#include "base/numbers.h"
#include "ldpc/assembly.h"
#include "ldpc/imported.h"
#include "ldpc/origin.h"

#include <string.h>

/* The encoder spends 128 bytes on a block, however small. */
enum {
    MAX_BLOCK_COLUMNS = 1 << 20
};

static bool read_row(jscc_matrix *matrix, size_t row, const json_t *blocks, jscc_error *error)
{
    json_int_t previous = -1;
    for (size_t i = 0; i < json_array_size(blocks); i++) {
        json_int_t column;
        json_int_t shift;
        if (json_unpack(json_array_get(blocks, i), "[II!]", &column, &shift) ||
            column <= previous || column >= (json_int_t)matrix->columns || shift < 0 ||
            shift >= (json_int_t)matrix->circulant)
            return jscc_reject(
                error,
                "block %zu of check %zu must be [column, shift], with columns rising "
                "and below %zu, and a shift below %zu",
                i + 1, row + 1, matrix->columns, matrix->circulant);
        jscc_matrix_row(matrix, row)[i] = (jscc_edge){(uint32_t)column, (uint32_t)shift};
        previous = column;
    }
    matrix->row_start[row + 1] = matrix->row_start[row] + json_array_size(blocks);
    return true;
}

static bool read_matrix(jscc_matrix *matrix, const json_t *checks, size_t columns, size_t circulant,
                        jscc_error *error)
{
    const size_t rows = json_array_size(checks);
    size_t edges = 0;
    for (size_t row = 0; row < rows; row++) {
        const size_t degree = json_array_size(json_array_get(checks, row));
        if (degree == 0 || degree > JSCC_MAX_DEGREE)
            return jscc_reject(error, "check %zu must be a list of 1 to %d blocks", row + 1,
                               JSCC_MAX_DEGREE);
        edges += degree;
    }
    if (edges * circulant > JSCC_LDPC_MAX_EDGES)
        return jscc_reject(error, "it has %zu edges; the limit is %d", edges * circulant,
                           JSCC_LDPC_MAX_EDGES);
    if (columns * circulant > JSCC_LDPC_MAX_EDGES / 2)
        return jscc_reject(error, "it has %zu columns; the limit is %d", columns * circulant,
                           JSCC_LDPC_MAX_EDGES / 2);
    if (!jscc_matrix_init(matrix, rows, columns, circulant, edges, error))
        return false;
    for (size_t row = 0; row < rows; row++)
        if (!read_row(matrix, row, json_array_get(checks, row), error))
            return false;
    return true;
}

static bool check_shape(const char *roles, json_int_t copies, json_int_t circulant, size_t rows,
                        jscc_error *error)
{
    const size_t columns = strlen(roles);
    if (!jscc_roles_check(roles, columns, error))
        return false;
    if (columns > JSCC_MAX_PROTOGRAPH_COLUMNS || copies < 1 ||
        copies > (json_int_t)(MAX_BLOCK_COLUMNS / columns))
        return jscc_reject(error, "%lld copies of %zu columns are out of range", (long long)copies,
                           columns);
    if (circulant < 1 || circulant > JSCC_LDPC_MAX_K)
        return jscc_reject(error, "the circulant, %lld, must be from 1 to %d", (long long)circulant,
                           JSCC_LDPC_MAX_K);
    const size_t needed = (columns - jscc_roles_count(roles, jscc_role_is_source)) * (size_t)copies;
    if (needed / (size_t)copies > JSCC_MAX_PROTOGRAPH_ROWS)
        return jscc_reject(error, "its protograph has more than %d rows", JSCC_MAX_PROTOGRAPH_ROWS);
    if (rows != needed || rows == 0)
        return jscc_reject(error, "it has %zu checks, but its columns need %zu", rows, needed);
    return true;
}

static jscc_code *load_imported(const char *name, const char *roles, const json_t *checks,
                                json_int_t circulant, jscc_error *error)
{
    jscc_matrix matrix = {0};
    jscc_code *code = NULL;
    if (circulant < 1 || circulant > JSCC_IMPORT_MAX_COLUMNS)
        jscc_reject(error, "the circulant, %lld, is out of range", (long long)circulant);
    else if (read_matrix(&matrix, checks, strlen(roles), (size_t)circulant, error))
        code = jscc_ldpc_from_matrix(name, &matrix, roles, error);
    jscc_matrix_free(&matrix);
    return code;
}

jscc_code *jscc_ldpc_load(const jscc_code *common, json_t *stored, jscc_error *error)
{
    const char *roles;
    const char *method;
    const char *seed;
    json_int_t copies;
    json_int_t circulant;
    json_t *checks;
    json_error_t cause;
    if (json_unpack_ex(stored, &cause, 0, "{ss ss ss sI sI so}", "columns", &roles, "lifting",
                       &method, "seed", &seed, "copies", &copies, "circulant", &circulant, "checks",
                       &checks)) {
        jscc_reject(error, "in \"ldpc\": %s", cause.text);
        return NULL;
    }
    jscc_ldpc_origin origin = {0};
    if (!jscc_lifting_method_find(method, &origin.method, error))
        return NULL;
    if (origin.method == JSCC_LIFTING_IMPORTED)
        return load_imported(common->name, roles, checks, circulant, error);
    if (!check_shape(roles, copies, circulant, json_array_size(checks), error) ||
        !jscc_parse_count("the seed", seed, &origin.seed, error))
        return NULL;
    snprintf(origin.roles, sizeof origin.roles, "%s", roles);
    jscc_matrix matrix = {0};
    jscc_code *code = NULL;
    if (read_matrix(&matrix, checks, strlen(roles) * (size_t)copies, (size_t)circulant, error))
        code = jscc_ldpc_assemble(common, &origin, &matrix, error);
    jscc_matrix_free(&matrix);
    return code;
}
