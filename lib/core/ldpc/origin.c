/* Where an LDPC code came from: its lifting method, and its protograph. */
#include "ldpc/origin.h"

#include "base/error.h"
#include "base/names.h"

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

jscc_protograph *jscc_ldpc_fold(const jscc_ldpc_code *code, const jscc_matrix *matrix,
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
        const jscc_edge *edges = jscc_matrix_row(matrix, row * code->copies);
        for (size_t i = 0; i < jscc_matrix_degree(matrix, row * code->copies); i++)
            protograph->edges[row][edges[i].node / code->copies]++;
    }
    return protograph;
}

jscc_protograph *jscc_ldpc_protograph(const jscc_ldpc_code *code, jscc_error *error)
{
    if (jscc_ldpc_is_imported(code)) {
        jscc_reject(error, "%s is an imported matrix, so it has no protograph", code->common.name);
        return NULL;
    }
    jscc_protograph *protograph = jscc_ldpc_fold(code, &code->matrix, error);
    if (protograph && jscc_protograph_check_graph(protograph, error))
        return protograph;
    free(protograph);
    return NULL;
}
