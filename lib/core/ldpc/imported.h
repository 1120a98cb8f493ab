/* Making a code of any parity-check matrix, whatever its circulant and its rank.
 *
 * The source bits are the earliest positions that can be: going from the last column to the first,
 * each one that is independent of those taken becomes a parity bit. That rule is part of the code
 * file's format.
 */
#ifndef JSCC_LDPC_IMPORTED_H
#define JSCC_LDPC_IMPORTED_H

#include "ldpc/code.h"

enum {
    JSCC_IMPORT_MAX_COLUMNS = 1 << 17,
    JSCC_IMPORT_MAX_EDGES = 1 << 22
};

/* `roles` has a letter a block column, which only says whether it is sent. */
jscc_code *jscc_ldpc_from_matrix(const char *name, const jscc_matrix *matrix, const char *roles,
                                 jscc_error *error);

#endif
