/* An LDPC code as JSON. */
#include "ldpc/files/store.h"

#include "base/error.h"
#include "base/numbers.h"
#include "ldpc/imported.h"

#include <inttypes.h>
#include <string.h>

/* The encoder spends 128 bytes on a block, however small. */
enum {
    MAX_BLOCK_COLUMNS = 1 << 20
};

/* Appends `item`, and drops the whole array if memory ran out. */
static json_t *append(json_t *array, json_t *item)
{
    if (json_array_append_new(array, item) == 0)
        return array;
    json_decref(array);
    return NULL;
}

/* What a file and a description share, and `value`, which it takes over, under `key`. */
static json_t *pack_origin(const jscc_ldpc_code *code, const char *key, json_t *value)
{
    /* As text, since JSON numbers do not hold 64 bits. */
    char seed[24];
    snprintf(seed, sizeof seed, "%" PRIu64, code->origin.seed);
    return json_pack("{ss ss ss sI sI so}", "columns",
                     jscc_ldpc_is_imported(code) ? code->block_roles : code->origin.roles,
                     "lifting", jscc_lifting_method_name(code->origin.method), "seed", seed,
                     "copies", (json_int_t)code->copies, "circulant",
                     (json_int_t)code->matrix.circulant, key, value);
}

json_t *jscc_ldpc_store(const jscc_code *common)
{
    const jscc_matrix *matrix = &jscc_ldpc(common)->matrix;
    json_t *checks = json_array();
    for (size_t row = 0; row < matrix->rows; row++) {
        json_t *blocks = json_array();
        for (size_t i = 0; i < jscc_matrix_degree(matrix, row); i++) {
            const jscc_link link = jscc_matrix_row(matrix, row)[i];
            blocks = append(blocks, json_pack("[ii]", (int)link.node, (int)link.shift));
        }
        checks = append(checks, blocks);
    }
    return pack_origin(jscc_ldpc(common), "checks", checks);
}

static json_t *protograph_matrix(const jscc_ldpc_code *code)
{
    jscc_protograph *protograph = jscc_protograph_of_code(&code->common, NULL);
    json_t *matrix = protograph ? jscc_protograph_matrix_json(protograph) : json_null();
    jscc_protograph_destroy(protograph);
    return matrix;
}

json_t *jscc_ldpc_describe(const jscc_code *common)
{
    const jscc_ldpc_code *code = jscc_ldpc(common);
    const size_t circulant = code->matrix.circulant;
    const size_t sendable = jscc_roles_count(code->block_roles, jscc_role_is_sent) * circulant;
    const struct {
        const char *key;
        size_t value;
    } sizes[] = {
        {"matrix_rows", code->matrix.rows * circulant},
        {"matrix_columns", common->word_length},
        {"edges", jscc_matrix_link_count(&code->matrix) * circulant},
        {"balance_bits", code->solver.balance_count},
        {"known_zeros", code->layout.zeros.positions},
        {"unsent_bits", sendable - common->n},
        {"core_blocks", code->solver.core.size},
    };
    json_t *json = pack_origin(code, "matrix", protograph_matrix(code));
    if (jscc_ldpc_is_imported(code)) {
        json_object_del(json, "matrix");
        json_object_del(json, "columns");
    }
    for (size_t i = 0; i < JSCC_COUNT(sizes); i++)
        json_object_set_new(json, sizes[i].key, json_integer((json_int_t)sizes[i].value));
    return json;
}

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
        jscc_matrix_row(matrix, row)[i] = (jscc_link){(uint32_t)column, (uint32_t)shift};
        previous = column;
    }
    matrix->row_start[row + 1] = matrix->row_start[row] + json_array_size(blocks);
    return true;
}

static bool read_matrix(jscc_matrix *matrix, const json_t *checks, size_t columns, size_t circulant,
                        jscc_error *error)
{
    const size_t rows = json_array_size(checks);
    size_t links = 0;
    for (size_t row = 0; row < rows; row++) {
        const size_t degree = json_array_size(json_array_get(checks, row));
        if (degree == 0 || degree > JSCC_MAX_DEGREE)
            return jscc_reject(error, "check %zu must be a list of 1 to %d blocks", row + 1,
                               JSCC_MAX_DEGREE);
        links += degree;
    }
    if (links * circulant > JSCC_LDPC_MAX_EDGES)
        return jscc_reject(error, "it has %zu edges; the limit is %d", links * circulant,
                           JSCC_LDPC_MAX_EDGES);
    if (columns * circulant > JSCC_LDPC_MAX_EDGES / 2)
        return jscc_reject(error, "it has %zu columns; the limit is %d", columns * circulant,
                           JSCC_LDPC_MAX_EDGES / 2);
    if (!jscc_matrix_init(matrix, rows, columns, circulant, links, error))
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
    if (circulant < 1 || circulant > JSCC_LDPC_MAX_K || circulant % 2 == 0)
        return jscc_reject(error, "the circulant, %lld, must be odd, and from 1 to %d",
                           (long long)circulant, JSCC_LDPC_MAX_K);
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
        code = jscc_ldpc_adopt(name, &matrix, roles, error);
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
