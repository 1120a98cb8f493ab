/* Reads a protograph from a file. */
#ifndef JSCC_LDPC_FILES_PROTOGRAPH_FILE_H
#define JSCC_LDPC_FILES_PROTOGRAPH_FILE_H

#include "ldpc/protograph.h"

/* Fills a zeroed protograph from a JSON file, a NumPy file or a typed matrix. Unless `roles` is
 * NULL, it replaces the file's own. */
bool jscc_protograph_read_file(jscc_protograph *protograph, const char *path, const char *roles,
                               jscc_error *error);

/* Does the same from the text of a JSON file, but leaves the name empty. */
bool jscc_protograph_read_json(jscc_protograph *protograph, const char *text, const char *roles,
                               jscc_error *error);

#endif
