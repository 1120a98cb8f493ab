/* What can be known of a lifting without making it. */
#ifndef JSCC_LDPC_LIFTING_LIFT_H
#define JSCC_LDPC_LIFTING_LIFT_H

#include "ldpc/protograph.h"

/* Returns the least n that the usual lifting to k source bits can have. */
size_t jscc_lifting_least_n(const jscc_protograph *protograph, size_t k);

#endif
