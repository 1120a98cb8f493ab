/* Writes the LDPC part of a code file, and of a description. */
#ifndef JSCC_LDPC_FILES_STORE_H
#define JSCC_LDPC_FILES_STORE_H

#include "code/family.h"

json_t *jscc_ldpc_store(const jscc_code *common);
json_t *jscc_ldpc_describe(const jscc_code *common);

#endif
