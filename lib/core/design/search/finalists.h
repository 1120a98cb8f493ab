/* The last checks on a search's shortlist. */
#ifndef JSCC_DESIGN_SEARCH_FINALISTS_H
#define JSCC_DESIGN_SEARCH_FINALISTS_H

#include "design/search/state.h"

/* Checks the shortlisted protographs in turn, and puts those that pass into the result. Fails if
 * none does. */
bool jscc_choose_finalists(jscc_search_state *search, jscc_error *error);

#endif
