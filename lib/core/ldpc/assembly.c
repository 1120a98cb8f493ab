/* Makes an LDPC code from a lifted matrix: plans its encoding, and lays out its bits. */
#include "ldpc/assembly.h"

#include "base/error.h"
#include "base/random.h"
#include "ldpc/family.h"
#include "ldpc/origin.h"

#include <stdlib.h>
#include <string.h>

static uint64_t hash_structure(const jscc_ldpc_code *code)
{
    const jscc_matrix *matrix = &code->matrix;
    uint64_t hash = jscc_hash(matrix->rows, matrix->circulant);
    for (size_t row = 0; row < matrix->rows; row++)
        hash = jscc_hash(hash, jscc_matrix_degree(matrix, row));
    for (size_t i = 0; i < jscc_matrix_edge_count(matrix); i++)
        hash = jscc_hash(jscc_hash(hash, matrix->edges[i].node), matrix->edges[i].shift);
    for (const char *role = code->layout.roles; *role; role++)
        hash = jscc_hash(hash, (uint64_t)*role);
    return hash;
}

static bool prepare(jscc_ldpc_code *code, const jscc_matrix *matrix, jscc_error *error)
{
    code->copies = matrix->columns / strlen(code->origin.roles);
    code->block_roles = jscc_allocate(matrix->columns + 1, 1, error);
    if (!code->block_roles)
        return false;
    for (size_t column = 0; column < matrix->columns; column++)
        code->block_roles[column] = code->origin.roles[column / code->copies];
    jscc_protograph *protograph = jscc_ldpc_fold(code, matrix, error);
    if (!protograph)
        return false;
    code->common.compression = jscc_protograph_compression(protograph);
    free(protograph);
    return jscc_solver_init(&code->solver, matrix, code->block_roles, error) &&
           (code->solver.balance_count == 0 || matrix->circulant % 2 == 1 ||
            jscc_reject(error, "the circulant, %zu, must be odd, since the matrix is singular",
                        matrix->circulant)) &&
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
        jscc_ldpc_family.destroy(&code->common);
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
    jscc_code_set_fingerprint(&code->common, hash_structure(code));
    return &code->common;
}
