/* Splits the text of a matrix file into lines and words, and leaves out its comments. */
#ifndef JSCC_LDPC_FILES_SCANNER_H
#define JSCC_LDPC_FILES_SCANNER_H

#include <jscc/error.h>
#include <stdbool.h>
#include <stddef.h>

#define JSCC_SEPARATORS " \t,;\"[]"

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

#endif
