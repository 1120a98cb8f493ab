/* Lifting by circulants: choosing each block's shift. */
#ifndef JSCC_LDPC_LIFTING_SHIFTS_H
#define JSCC_LDPC_LIFTING_SHIFTS_H

#include "base/random.h"
#include "ldpc/lifting/graph.h"

#define JSCC_NO_SHIFT UINT32_MAX

typedef struct {
    jscc_matrix *matrix; /* a lifting by permutations, with its circulant size set */
    const jscc_protograph *protograph;
    jscc_random *random;
    jscc_graph *graph;
    uint32_t *costs; /* for each shift */
} jscc_shift_search;

/* Gives every block of the matrix a shift. The first three fields must be set, and the rest zero.
 * Free the search even after a failure. */
bool jscc_shift_search_run(jscc_shift_search *shift_search, jscc_error *error);

/* Does the same, but only for the blocks that have JSCC_NO_SHIFT. One block's search for cycles may
 * visit `budget` edges. */
bool jscc_shift_search_complete(jscc_shift_search *shift_search, size_t budget, jscc_error *error);

/* Moves a block to its best other shift. */
void jscc_shift_search_move(jscc_shift_search *shift_search, size_t row, size_t column);

/* Moves one block outside the source columns to its best other shift, for a matrix that turned
 * out too singular to encode. */
void jscc_shift_search_perturb(jscc_shift_search *shift_search);

void jscc_shift_search_free(jscc_shift_search *shift_search);

#endif
