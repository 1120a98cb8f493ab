/* Removes the lowest-weight codewords of a lifting, by changing a few shifts. */
#ifndef JSCC_LDPC_LIFTING_EXPURGATION_H
#define JSCC_LDPC_LIFTING_EXPURGATION_H

#include "ldpc/lifting/shifts.h"

/* Changes a few shifts after the search has run, if that leaves fewer codewords of a low weight. */
bool jscc_expurgate_lifting(jscc_shift_search *shift_search, jscc_error *error);

#endif
