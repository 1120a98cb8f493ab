/* Codes as JSON: code files, and descriptions. docs/formats.md has the format. */
#ifndef JSCC_CODE_CODE_FILE_H
#define JSCC_CODE_CODE_FILE_H

#include <jscc/code.h>

/* `circulant` is 0 unless the file is a table of shifts. */
jscc_code *jscc_code_load(const char *path, size_t circulant, jscc_error *error);

/* The same from the text of a code file. */
jscc_code *jscc_code_parse(const char *text, jscc_error *error);

#endif
