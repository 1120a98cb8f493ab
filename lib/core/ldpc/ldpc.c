/* The LDPC family: putting a code together, and the family's table. */
#include "ldpc/ldpc.h"

#include "base/error.h"
#include "base/names.h"
#include "base/numbers.h"
#include "base/random.h"
#include "ldpc/catalogue.h"
#include "ldpc/decoding/decoder.h"
#include "ldpc/encoding/encoder.h"
#include "ldpc/files/export.h"
#include "ldpc/files/import.h"
#include "ldpc/files/store.h"
#include "ldpc/shipped.h"

#include <stdlib.h>
#include <string.h>

static const char *const method_names[] = {"qc", "peg", "refined", "imported"};

const char *jscc_lifting_method_name(jscc_lifting_method method)
{
    return method_names[method];
}

bool jscc_lifting_method_find(const char *name, jscc_lifting_method *method, jscc_error *error)
{
    size_t index;
    if (!jscc_name_find("lifting", name, method_names, JSCC_COUNT(method_names), &index, error))
        return false;
    *method = (jscc_lifting_method)index;
    return true;
}

static uint64_t hash_structure(const jscc_ldpc_code *code)
{
    const jscc_matrix *matrix = &code->matrix;
    uint64_t hash = jscc_hash(matrix->rows, matrix->circulant);
    for (size_t row = 0; row < matrix->rows; row++)
        hash = jscc_hash(hash, jscc_matrix_degree(matrix, row));
    for (size_t i = 0; i < jscc_matrix_link_count(matrix); i++)
        hash = jscc_hash(jscc_hash(hash, matrix->links[i].node), matrix->links[i].shift);
    for (const char *role = code->layout.roles; *role; role++)
        hash = jscc_hash(hash, (uint64_t)*role);
    return hash;
}

/* Counts the first copy of each row's edges. */
static jscc_protograph *fold(const jscc_ldpc_code *code, const jscc_matrix *matrix,
                             jscc_error *error)
{
    jscc_protograph *protograph = jscc_allocate(1, sizeof *protograph, error);
    if (!protograph)
        return NULL;
    const char *name = code->common.name;
    snprintf(protograph->name, sizeof protograph->name, "%.*s", (int)strcspn(name, ":"), name);
    memcpy(protograph->roles, code->origin.roles, sizeof protograph->roles);
    protograph->design_p = code->common.design_p;
    protograph->rows = matrix->rows / code->copies;
    protograph->columns = matrix->columns / code->copies;
    for (size_t row = 0; row < protograph->rows; row++) {
        const jscc_link *links = jscc_matrix_row(matrix, row * code->copies);
        for (size_t i = 0; i < jscc_matrix_degree(matrix, row * code->copies); i++)
            protograph->edges[row][links[i].node / code->copies]++;
    }
    return protograph;
}

jscc_protograph *jscc_protograph_of_code(const jscc_code *code, jscc_error *error)
{
    if (code->family != &jscc_ldpc_family) {
        jscc_reject(error, "%s is not an LDPC code, so it has no protograph", code->name);
        return NULL;
    }
    if (jscc_ldpc_is_imported(jscc_ldpc(code))) {
        jscc_reject(error, "%s is an imported matrix, so it has no protograph", code->name);
        return NULL;
    }
    jscc_protograph *protograph = fold(jscc_ldpc(code), &jscc_ldpc(code)->matrix, error);
    if (protograph && jscc_protograph_check_graph(protograph, error))
        return protograph;
    free(protograph);
    return NULL;
}

static void destroy(jscc_code *common)
{
    jscc_ldpc_code *code = (jscc_ldpc_code *)common;
    jscc_matrix_free(&code->matrix);
    jscc_solver_free(&code->solver);
    jscc_layout_free(&code->layout);
    jscc_layout_free(&code->bit_layout);
    free(code->block_roles);
    free(code);
}

static bool prepare(jscc_ldpc_code *code, const jscc_matrix *matrix, jscc_error *error)
{
    code->copies = matrix->columns / strlen(code->origin.roles);
    code->block_roles = jscc_allocate(matrix->columns + 1, 1, error);
    if (!code->block_roles)
        return false;
    for (size_t column = 0; column < matrix->columns; column++)
        code->block_roles[column] = code->origin.roles[column / code->copies];
    jscc_protograph *protograph = fold(code, matrix, error);
    if (!protograph)
        return false;
    code->common.compression = jscc_protograph_compression(protograph);
    free(protograph);
    return jscc_solver_init(&code->solver, matrix, code->block_roles, error) &&
           jscc_layout_init(&code->layout, matrix, code->block_roles, &code->solver, code->common.k,
                            error);
}

jscc_code *jscc_ldpc_assemble(const jscc_code *common, const jscc_ldpc_origin *origin,
                              jscc_matrix *matrix, jscc_error *error)
{
    jscc_ldpc_code *code = jscc_allocate(1, sizeof *code, error);
    if (!code)
        return NULL;
    code->common = *common;
    code->origin = *origin;
    if (!prepare(code, matrix, error)) {
        destroy(&code->common);
        return NULL;
    }
    code->matrix = *matrix;
    *matrix = (jscc_matrix){0};
    return jscc_ldpc_finish(code);
}

jscc_code *jscc_ldpc_finish(jscc_ldpc_code *code)
{
    code->common.family = &jscc_ldpc_family;
    code->common.n = code->layout.sent.positions;
    code->common.word_length = code->matrix.columns * code->matrix.circulant;
    jscc_code_seal(&code->common, hash_structure(code));
    return &code->common;
}

static jscc_code *open_spec(const jscc_spec *spec, jscc_error *error)
{
    enum {
        LIFTING,
        SEED,
        COLUMNS,
        OPTIONS
    };
    static const char *const keys[OPTIONS] = {"lifting", "seed", "columns"};
    const char *values[OPTIONS];
    jscc_lifting_settings settings = jscc_lifting_defaults();
    if (!jscc_spec_options(spec, keys, OPTIONS, values, error))
        return NULL;
    if (values[SEED] && !jscc_parse_count("the seed", values[SEED], &settings.seed, error))
        return NULL;
    if (values[LIFTING])
        settings.method = values[LIFTING];
    jscc_code *table = NULL;
    if (jscc_is_shipped(spec->name) && !values[COLUMNS]) {
        table = jscc_shipped_open(spec->name, spec->k, error);
        if (!table || (table->k == spec->k && spec->option_count == 0))
            return table;
    }
    jscc_protograph *protograph = table ? jscc_protograph_of_code(table, error)
                                        : jscc_protograph_open(spec->name, values[COLUMNS], error);
    jscc_code_destroy(table);
    jscc_code *code =
        protograph ? jscc_protograph_lift(protograph, spec->k, &settings, error) : NULL;
    jscc_protograph_destroy(protograph);
    if (code && values[COLUMNS]) {
        const size_t used = strlen(code->name);
        snprintf(code->name + used, sizeof code->name - used, ",columns=%s", values[COLUMNS]);
    }
    return code;
}

const jscc_family jscc_ldpc_family = {
    .name = "ldpc",
    .catalogue = jscc_ldpc_catalogue_get,
    .open = open_spec,
    .store = jscc_ldpc_store,
    .load = jscc_ldpc_load,
    .import = jscc_ldpc_import,
    .describe = jscc_ldpc_describe,
    .export_as = jscc_ldpc_export,
    .destroy = destroy,
    .create_encoder = jscc_ldpc_encoder_create,
    .encode = jscc_ldpc_encode,
    .word = jscc_ldpc_encoder_word,
    .destroy_encoder = jscc_ldpc_encoder_destroy,
    .create_decoder = jscc_ldpc_decoder_create,
    .decode = jscc_ldpc_decode,
    .posteriors = jscc_ldpc_posteriors,
    .destroy_decoder = jscc_ldpc_decoder_destroy,
};
