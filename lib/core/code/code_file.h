/* Codes as JSON: code files, and descriptions. docs/formats.md has the format. */
#ifndef JSCC_CODE_CODE_FILE_H
#define JSCC_CODE_CODE_FILE_H

#include "code/factory.h"

/* Builds a code from the text of a code file, with the factory of the family that the file names.
 */
jscc_code *jscc_code_parse(const char *text, jscc_factories factories, jscc_error *error);

#endif
