/* The search spaces, each with its default constraints. */
#ifndef JSCC_DESIGN_SEARCH_SPACES_H
#define JSCC_DESIGN_SEARCH_SPACES_H

#include "design/search/space.h"

/* Each returns the space of one search, which free() releases, or NULL. */
jscc_space *jscc_fstct_space(size_t rows, const char *roles, const jscc_constraints *constraints,
                             jscc_error *error);
jscc_space *jscc_open_space(const char *roles, const jscc_constraints *constraints,
                            jscc_error *error);
jscc_space *jscc_linking_space(const jscc_protograph *protograph,
                               const jscc_constraints *constraints, jscc_error *error);
jscc_space *jscc_complexity_space(const jscc_protograph *protograph,
                                  const jscc_constraints *constraints, jscc_error *error);

#endif
