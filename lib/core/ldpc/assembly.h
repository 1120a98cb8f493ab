/* Makes an LDPC code from a lifted matrix: plans its encoding, and lays out its bits. */
#ifndef JSCC_LDPC_ASSEMBLY_H
#define JSCC_LDPC_ASSEMBLY_H

#include "ldpc/code.h"

/* Makes a code with the name, k and design_p of `common`. On success it takes over the matrix,
 * and leaves an empty one. */
jscc_code *jscc_ldpc_assemble(const jscc_code *common, const jscc_ldpc_origin *origin,
                              jscc_matrix *matrix, jscc_error *error);

/* Fills in the common fields that follow from the matrix and the layout. */
jscc_code *jscc_ldpc_finish(jscc_ldpc_code *code);

#endif
