/* Parity-check matrices as tables: of zeros and ones, or of circulant shifts. */
#ifndef JSCC_LDPC_FILES_TABLE_H
#define JSCC_LDPC_FILES_TABLE_H

#include "base/npy.h"
#include "ldpc/files/scanner.h"
#include "ldpc/matrix.h"

/* Start from zeros, and free `entries` even after a failure. */
typedef struct {
    int32_t *entries; /* row by row */
    size_t count;
    size_t capacity;
    size_t rows;
    size_t columns;
    bool is_nr_list; /* whether it has the form in which 5G's shifts are published */
} jscc_table;

/* The scanner is on the first line, which has so many `words`. */
bool jscc_table_read_text(jscc_scanner *scanner, size_t words, bool has_shifts, jscc_table *table,
                          jscc_error *error);
bool jscc_table_read_npy(const jscc_npy *array, jscc_table *table, jscc_error *error);

/* Makes a matrix of zeros and ones, and spoils the table. Free the matrix even after a failure. */
bool jscc_table_as_bits(jscc_table *table, jscc_matrix *matrix, jscc_error *error);

/* Makes a quasi-cyclic matrix, in which -1 is an empty block. `punctured` gets the number of
 * leading block columns that the standard does not send, which is 2 for 5G's base graphs and
 * otherwise 0. */
bool jscc_table_as_shifts(const jscc_table *table, size_t circulant, jscc_matrix *matrix,
                          size_t *punctured, jscc_error *error);

#endif
