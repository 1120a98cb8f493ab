/* Reads the LDPC part of a code file. */
#ifndef JSCC_LDPC_FILES_LOAD_H
#define JSCC_LDPC_FILES_LOAD_H

#include "code/family.h"

/* This is the `load` of the family's jscc_factory. */
jscc_code *jscc_ldpc_load(const jscc_code *common, json_t *stored, jscc_error *error);

#endif
