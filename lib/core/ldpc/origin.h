/* Where an LDPC code came from: its lifting method, and its protograph. */
#ifndef JSCC_LDPC_ORIGIN_H
#define JSCC_LDPC_ORIGIN_H

#include "ldpc/code.h"

const char *jscc_lifting_method_name(jscc_lifting_method method);
bool jscc_lifting_method_find(const char *name, jscc_lifting_method *method, jscc_error *error);

/* Returns the protograph that `matrix` is a lifting of, by counting the edges of the first copy of
 * each row. `code` gives the roles and the number of copies. The caller destroys the result. */
jscc_protograph *jscc_ldpc_fold(const jscc_ldpc_code *code, const jscc_matrix *matrix,
                                jscc_error *error);

/* Does the same for the code's own matrix, and fails if that has no valid protograph. */
jscc_protograph *jscc_ldpc_protograph(const jscc_ldpc_code *code, jscc_error *error);

#endif
