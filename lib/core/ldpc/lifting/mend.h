/* Breaking up the lightest codewords of a lifting. */
#ifndef JSCC_LDPC_LIFTING_MEND_H
#define JSCC_LDPC_LIFTING_MEND_H

#include "ldpc/lifting/shifts.h"

/* Moves a few blocks of a shifter that has run, if that leaves fewer words of a low weight. */
bool jscc_mend_lifting(jscc_shifter *shifter, jscc_error *error);

#endif
