/* Removes the lowest-weight codewords of a lifting, by changing a few shifts. */
#include "ldpc/lifting/expurgation.h"

#include "base/error.h"
#include "ldpc/weak_sets.h"

#include <stdlib.h>

enum {
    /* Costs at p = 0.04 and -3.6 dB, where floors show. Each word that is lighter adds about 10^-7
     * to the FER, or more. */
    SOURCE_COST = 15,
    SENT_COST = 7,
    HEAVY_ENOUGH = 216,

    /* The limits of the search, which together keep it to about a tenth of a second. */
    BUDGET = 300000,
    TRIES = 8
};

/* Returns a measure of the words' summed error probability. A word's term doubles for about every
 * 0.7 nats less that it costs. */
static uint64_t weakness_of(const jscc_weak_list *words)
{
    const int doubling = 11;
    uint64_t sum = 0;
    for (size_t i = 0; i < words->count && words->sets[i].cost < HEAVY_ENOUGH; i++)
        sum += (uint64_t)1 << (HEAVY_ENOUGH - words->sets[i].cost) / doubling;
    return sum;
}

/* Returns a random block in a column of the word, and sets `row` to its row. */
static jscc_edge *pick_block(const jscc_shift_search *shift_search, const jscc_weak_set *word,
                             size_t *row)
{
    const jscc_matrix *matrix = shift_search->matrix;
    const uint32_t member = jscc_random_below(shift_search->random, (uint32_t)word->member_count);
    jscc_edge *edge;
    do
        edge = matrix->edges +
               jscc_random_below(shift_search->random, (uint32_t)jscc_matrix_edge_count(matrix));
    while (edge->node != word->members[member] / matrix->circulant);
    for (*row = 0; jscc_matrix_row(matrix, *row + 1) <= edge; ++*row)
        continue;
    return edge;
}

static bool mend(jscc_shift_search *shift_search, const char *roles, jscc_weak_sets *found,
                 jscc_error *error)
{
    const jscc_weak_costs costs = {SOURCE_COST, SENT_COST, HEAVY_ENOUGH, BUDGET};
    if (!jscc_find_weak_sets(shift_search->matrix, roles, &costs, found, error))
        return false;
    uint64_t weakness = weakness_of(&found->words);
    jscc_weak_set lightest = found->words.sets[0];
    for (int i = 0; i < TRIES && weakness > 0; i++) {
        size_t row;
        jscc_edge *edge = pick_block(shift_search, &lightest, &row);
        const uint32_t before = edge->shift;
        jscc_shift_search_move(shift_search, row, edge->node);
        if (!jscc_find_weak_sets(shift_search->matrix, roles, &costs, found, error))
            return false;
        if (weakness_of(&found->words) < weakness) {
            weakness = weakness_of(&found->words);
            lightest = found->words.sets[0];
        } else {
            edge->shift = before;
            jscc_graph_remove(shift_search->graph, row, edge->node);
            jscc_graph_add(shift_search->graph, row, edge->node, before);
        }
    }
    return true;
}

bool jscc_expurgate_lifting(jscc_shift_search *shift_search, jscc_error *error)
{
    const size_t columns = shift_search->matrix->columns;
    char *roles = jscc_allocate(columns + 1, 1, error);
    jscc_weak_sets *found = jscc_allocate(1, sizeof *found, error);
    for (size_t column = 0; roles && column < columns; column++)
        roles[column] =
            shift_search->protograph->roles[column * shift_search->protograph->columns / columns];
    const bool ok = roles && found && mend(shift_search, roles, found, error);
    free(roles);
    free(found);
    return ok;
}
