/* A search's limits on degrees and edges. */
#ifndef JSCC_DESIGN_SEARCH_CONSTRAINTS_H
#define JSCC_DESIGN_SEARCH_CONSTRAINTS_H

#include "design/search/space.h"

/* Rejects constraints that are out of range, or that plainly nothing in the space can meet. */
bool jscc_constraints_check(const jscc_space *space, jscc_error *error);

/* Returns the number of edges that a candidate has outside its free entries. */
int jscc_fixed_edges(const jscc_space *space);

/* Returns the sum of a candidate's excesses over the constraints, which is 0 if it meets them. */
int jscc_constraints_excess(const jscc_space *space, const jscc_protograph *candidate);

#endif
