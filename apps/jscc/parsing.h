/* Parses the formats that must be read as a whole: NumPy, text, CSV and PBM. */
#ifndef JSCC_APP_PARSING_H
#define JSCC_APP_PARSING_H

#include "formats.h"

/* Start from zeros and a kind. Free `values` even after a failure. */
typedef struct {
    value_kind kind;
    char *values;
    size_t count;
    size_t capacity;
} value_list;

/* A NUL must follow the bytes, which it may replace and cut up. The error does not name the file.
 */
bool parse_values(value_format format, char **bytes, size_t size, value_list *list,
                  jscc_error *error);

#endif
