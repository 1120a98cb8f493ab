/* The readers of sparse matrix formats: alist, QC and Matrix Market. */
#ifndef JSCC_LDPC_FILES_MATRIX_FORMATS_H
#define JSCC_LDPC_FILES_MATRIX_FORMATS_H

#include "ldpc/files/scanner.h"
#include "ldpc/matrix.h"

/* Each starts on the first line, and fills in a matrix and a letter a block column: t if it is
 * sent, and else p. Free both even after a failure. */
bool jscc_read_alist(jscc_scanner *scanner, jscc_matrix *matrix, char **roles, jscc_error *error);
bool jscc_read_qc(jscc_scanner *scanner, jscc_matrix *matrix, char **roles, jscc_error *error);

/* It starts on the line with the sizes. Free the matrix even after a failure. */
bool jscc_read_matrix_market(jscc_scanner *scanner, jscc_matrix *matrix, jscc_error *error);

#endif
