/* Other people's parity-check matrices, as codes. docs/formats.md has the formats. */
#ifndef JSCC_LDPC_FILES_IMPORT_H
#define JSCC_LDPC_FILES_IMPORT_H

#include "ldpc/code.h"

/* Opens a matrix from the `size` bytes of a NumPy file, or from text if `size` is 0. It cuts the
 * text up in place. `circulant` is 0 unless the file is a table of shifts. */
jscc_code *jscc_ldpc_import(const char *name, char *bytes, size_t size, size_t circulant,
                            jscc_error *error);

#endif
