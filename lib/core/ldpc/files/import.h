/* Other people's parity-check matrices, as codes. docs/formats.md has the formats. */
#ifndef JSCC_LDPC_FILES_IMPORT_H
#define JSCC_LDPC_FILES_IMPORT_H

#include "ldpc/ldpc.h"

#define JSCC_SEPARATORS " \t,;\"[]"

/* See jscc_family's `import`. */
jscc_code *jscc_ldpc_import(const char *name, char *bytes, size_t size, size_t circulant,
                            jscc_error *error);

/* The numbers of such a file, without its comments. */
typedef struct {
    char *rest;  /* of the file */
    char *words; /* of the line */
    size_t line;
} jscc_scanner;

/* Goes to the next line that has a word, and returns how many it has; 0 at the end. */
size_t jscc_scan_line(jscc_scanner *scanner);

/* The line's next word, or NULL. */
char *jscc_scan_word(jscc_scanner *scanner);

/* The next word, on any line, as a number from `least` to `most`. */
bool jscc_scan_count(jscc_scanner *scanner, const char *what, size_t least, size_t most,
                     size_t *value, jscc_error *error);

/* Each starts on the first line, and fills in a matrix and a letter a block column: t if it is
 * sent, and else p. Free both even after a failure. */
bool jscc_read_alist(jscc_scanner *scanner, jscc_matrix *matrix, char **roles, jscc_error *error);
bool jscc_read_qc(jscc_scanner *scanner, jscc_matrix *matrix, char **roles, jscc_error *error);

/* It starts on the line with the sizes. Free the matrix even after a failure. */
bool jscc_read_matrix_market(jscc_scanner *scanner, jscc_matrix *matrix, jscc_error *error);

#endif
