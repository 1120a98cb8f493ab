/* Filling a protograph's matrix a row at a time, from any kind of file. */
#ifndef JSCC_LDPC_FILES_ENTRIES_H
#define JSCC_LDPC_FILES_ENTRIES_H

#include "ldpc/protograph.h"

/* Sets an entry of the row that is being read. */
bool jscc_set_entry(jscc_protograph *protograph, size_t column, double edges, jscc_error *error);
bool jscc_end_row(jscc_protograph *protograph, size_t length, jscc_error *error);

/* A matrix as people type it; docs/formats.md lists the forms. It cuts the text up. A heading of
 * role letters goes into the protograph. `roles`, unless NULL, tells numbered headings from
 * entries. */
bool jscc_read_typed(jscc_protograph *protograph, char *text, const char *roles, jscc_error *error);

/* Names the limits on rows and columns, and returns false. */
bool jscc_reject_large_matrix(jscc_error *error);

#endif
