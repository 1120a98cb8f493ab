/* Writing a parity-check matrix for other programs. */
#ifndef JSCC_LDPC_FILES_EXPORT_H
#define JSCC_LDPC_FILES_EXPORT_H

#include "code/family.h"

bool jscc_ldpc_export(const jscc_code *common, const char *format, FILE *file, jscc_error *error);

#endif
