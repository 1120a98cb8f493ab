/* Makes a candidate for refining: a code's matrix with one small change. */
#ifndef JSCC_DESIGN_REFINE_MUTATION_H
#define JSCC_DESIGN_REFINE_MUTATION_H

#include "base/random.h"
#include "ldpc/code.h"
#include "ldpc/weak_sets.h"

/* The code must have one copy of its protograph. Unless `weak` is NULL, the change is to a column
 * of that set. Returns false with JSCC_BAD_INPUT if the change is of no use. `scratch` is
 * overwritten. Free the candidate even after a failure. */
bool jscc_mutate_matrix(const jscc_ldpc_code *code, const jscc_weak_set *weak, jscc_random *random,
                        jscc_protograph *scratch, jscc_matrix *candidate, jscc_error *error);

#endif
