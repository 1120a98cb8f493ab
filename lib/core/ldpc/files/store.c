/* Writes the LDPC part of a code file, and of a description. */
#include "ldpc/files/store.h"

#include "base/error.h"
#include "ldpc/origin.h"

#include <inttypes.h>
#include <string.h>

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
            const jscc_edge edge = jscc_matrix_row(matrix, row)[i];
            blocks = append(blocks, json_pack("[ii]", (int)edge.node, (int)edge.shift));
        }
        checks = append(checks, blocks);
    }
    return pack_origin(jscc_ldpc(common), "checks", checks);
}

static json_t *protograph_matrix(const jscc_ldpc_code *code)
{
    jscc_protograph *protograph = jscc_ldpc_protograph(code, NULL);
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
        {"edges", jscc_matrix_edge_count(&code->matrix) * circulant},
        {"balance_bits", code->solver.balance_count},
        {"known_zeros", code->layout.shortened.positions},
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
