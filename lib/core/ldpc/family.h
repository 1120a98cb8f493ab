/* The LDPC family's table of functions. */
#ifndef JSCC_LDPC_FAMILY_H
#define JSCC_LDPC_FAMILY_H

#include "ldpc/code.h"

extern const jscc_family jscc_ldpc_family;

#endif
