/* Chooses a double polar code's kept bits, its channel positions, and the mapping between them. */
#ifndef JSCC_POLAR_CONSTRUCTION_H
#define JSCC_POLAR_CONSTRUCTION_H

#include "polar/code.h"

/* Fills in all of `code` but its common part. */
bool jscc_polar_construct(jscc_polar_code *code, const jscc_polar_design *design,
                          jscc_error *error);

/* Returns about what share of the frames use the slot for error number `error`, counted from 1. */
double jscc_polar_slot_share(const jscc_polar_code *code, size_t error);

#endif
