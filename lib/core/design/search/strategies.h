/* The strategies, which propose candidates to a running search. */
#ifndef JSCC_DESIGN_SEARCH_STRATEGIES_H
#define JSCC_DESIGN_SEARCH_STRATEGIES_H

#include "design/search/state.h"

/* Each runs a whole search. They fail for want of memory, or over a checkpoint. Annealing also
 * fails unless every entry is free. */
bool jscc_search_exhaustively(jscc_search_state *search, jscc_error *error);
bool jscc_evolve_differentially(jscc_search_state *search, jscc_error *error);
bool jscc_evolve_genetically(jscc_search_state *search, jscc_error *error);
bool jscc_anneal(jscc_search_state *search, jscc_error *error);

/* Returns about how many candidates jscc_search_exhaustively() goes through, at most. */
double jscc_exhaustive_count(const jscc_space *space);

#endif
