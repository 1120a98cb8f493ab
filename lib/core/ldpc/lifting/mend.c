/* Breaking up the lightest codewords of a lifting. */
#include "ldpc/lifting/mend.h"

#include "base/error.h"
#include "ldpc/weak_sets.h"

#include <stdlib.h>

enum {
    /* Costs at p = 0.04 and -3.6 dB, where floors show. Each word that is lighter adds about 10^-7
     * to the FER, or more. */
    SOURCE_COST = 15,
    SENT_COST = 7,
    HEAVY_ENOUGH = 216,

    /* Together at most about a tenth of a second. */
    BUDGET = 300000,
    TRIES = 8
};

/* In units that double for about every 0.7 nats, as the risk does. */
static uint64_t weakness_of(const jscc_weak_list *words)
{
    const int doubling = 11;
    uint64_t sum = 0;
    for (size_t i = 0; i < words->count && words->sets[i].cost < HEAVY_ENOUGH; i++)
        sum += (uint64_t)1 << (HEAVY_ENOUGH - words->sets[i].cost) / doubling;
    return sum;
}

/* A random block in a column of the word, as its row and its place in the matrix. */
static jscc_link *pick_block(const jscc_shifter *shifter, const jscc_weak_set *word, size_t *row)
{
    const jscc_matrix *matrix = shifter->matrix;
    const uint32_t member = jscc_random_below(shifter->random, (uint32_t)word->member_count);
    jscc_link *link;
    do
        link = matrix->links +
               jscc_random_below(shifter->random, (uint32_t)jscc_matrix_link_count(matrix));
    while (link->node != word->members[member] / matrix->circulant);
    for (*row = 0; jscc_matrix_row(matrix, *row + 1) <= link; ++*row)
        continue;
    return link;
}

static bool mend(jscc_shifter *shifter, const char *roles, jscc_weak_sets *found, jscc_error *error)
{
    const jscc_weak_costs costs = {SOURCE_COST, SENT_COST, HEAVY_ENOUGH, BUDGET};
    if (!jscc_find_weak_sets(shifter->matrix, roles, &costs, found, error))
        return false;
    uint64_t weakness = weakness_of(&found->words);
    jscc_weak_set lightest = found->words.sets[0];
    for (int i = 0; i < TRIES && weakness > 0; i++) {
        size_t row;
        jscc_link *link = pick_block(shifter, &lightest, &row);
        const uint32_t before = link->shift;
        jscc_shifter_move(shifter, row, link->node);
        if (!jscc_find_weak_sets(shifter->matrix, roles, &costs, found, error))
            return false;
        if (weakness_of(&found->words) < weakness) {
            weakness = weakness_of(&found->words);
            lightest = found->words.sets[0];
        } else {
            link->shift = before;
            jscc_graph_remove(shifter->graph, row, link->node);
            jscc_graph_add(shifter->graph, row, link->node, before);
        }
    }
    return true;
}

bool jscc_mend_lifting(jscc_shifter *shifter, jscc_error *error)
{
    const size_t columns = shifter->matrix->columns;
    char *roles = jscc_allocate(columns + 1, 1, error);
    jscc_weak_sets *found = jscc_allocate(1, sizeof *found, error);
    for (size_t column = 0; roles && column < columns; column++)
        roles[column] = shifter->protograph->roles[column * shifter->protograph->columns / columns];
    const bool ok = roles && found && mend(shifter, roles, found, error);
    free(roles);
    free(found);
    return ok;
}
