/* Tries every candidate: first the untransmitted columns for their source threshold, and then the
 * transmitted columns with each choice that passes. */
#include "base/error.h"
#include "design/search/strategies.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    BATCH = 2048,
    STEPS_BETWEEN_REPORTS = 1 << 16
};

typedef struct {
    jscc_search_state *search;
    const jscc_space *space;
    jscc_genome genome;
    jscc_candidate *batch;
    size_t waiting;
    uint64_t steps;
} sweep;

static double orderings(const char *roles, char role)
{
    double product = 1;
    for (int count = 0; *roles; roles++)
        if (*roles == role)
            product *= ++count;
    return product;
}

double jscc_exhaustive_count(const jscc_space *space)
{
    double log_count = (double)space->count * log(space->constraints.max_entry + 1);
    if (!space->whole)
        return exp(log_count);
    for (size_t row = 1; row <= space->base.rows; row++)
        log_count -= log((double)row);
    for (const char *role = "sptb"; *role; role++)
        log_count -= log(orderings(space->base.roles, *role));
    return exp(log_count);
}

/* Counts through the genes from `first` up to `end`. Returns false when they are all 0 again. */
static bool advance(sweep *self, size_t first, size_t end)
{
    for (size_t i = first; i < end; i++) {
        if (self->genome.genes[i]++ < self->space->constraints.max_entry)
            return true;
        self->genome.genes[i] = 0;
    }
    return false;
}

/* Returns the share of the sweep that is done. The last gene of the untransmitted columns changes
 * slowest. */
static double share_done(const sweep *self)
{
    const jscc_space *space = self->space;
    double share = 0;
    for (size_t i = 0; i < space->count; i++) {
        const uint8_t gene = self->genome.genes[(i + space->untransmitted_count) % space->count];
        share = (share + gene) / (space->constraints.max_entry + 1);
    }
    return share;
}

/* Every graph has a form in which the rows, and the columns of each role, are in falling order.
 * So in a whole space, where a column's genes are neighbours, no other form needs trying. */
static bool columns_are_ordered(const sweep *self, size_t first, size_t end)
{
    const jscc_space *space = self->space;
    const size_t rows = space->base.rows;
    const uint8_t *genes = self->genome.genes;
    for (size_t one = first; space->whole && one < end; one += rows) {
        const char role = space->base.roles[space->cells[one].column];
        for (size_t later = one + rows; later < end; later += rows)
            if (space->base.roles[space->cells[later].column] == role &&
                memcmp(genes + one, genes + later, rows) < 0)
                return false;
    }
    return true;
}

static bool rows_are_ordered(const sweep *self)
{
    const jscc_space *space = self->space;
    const uint8_t *genes = self->genome.genes;
    for (size_t row = 1; space->whole && row < space->base.rows; row++) {
        size_t i = row;
        while (i < space->untransmitted_count && genes[i - 1] == genes[i])
            i += space->base.rows;
        if (i < space->untransmitted_count && genes[i - 1] < genes[i])
            return false;
    }
    return true;
}

static bool flush(sweep *self)
{
    jscc_search_state_evaluate(self->search, self->batch, self->waiting);
    self->waiting = 0;
    return jscc_search_state_report(self->search, false, share_done(self));
}

/* Takes one step of the sweep. Returns false if the user has ended the search. */
static bool take_step(sweep *self)
{
    return (++self->steps % STEPS_BETWEEN_REPORTS != 0 && self->waiting < BATCH) || flush(self);
}

static void sweep_sent_columns(sweep *self)
{
    const jscc_space *space = self->space;
    do {
        if (!columns_are_ordered(self, space->untransmitted_count, space->count))
            continue;
        jscc_candidate *candidate = &self->batch[self->waiting++];
        memcpy(candidate->genome.genes, self->genome.genes, space->count);
        candidate->cutoff = jscc_search_state_cutoff(self->search);
    } while (take_step(self) && advance(self, space->untransmitted_count, space->count));
}

bool jscc_search_exhaustively(jscc_search_state *search, jscc_error *error)
{
    const jscc_space *space = search->space;
    sweep self = {.search = search, .space = space};
    self.batch = jscc_allocate(BATCH, sizeof *self.batch, error);
    if (!self.batch)
        return false;
    bool source_met = false;
    do {
        if (rows_are_ordered(&self) && columns_are_ordered(&self, 0, space->untransmitted_count) &&
            jscc_evaluator_passes_source(search->evaluators[0], &self.genome)) {
            source_met = true;
            sweep_sent_columns(&self);
        }
    } while (take_step(&self) && !search->result->interrupted &&
             advance(&self, 0, space->untransmitted_count));
    jscc_search_state_evaluate(search, self.batch, self.waiting);
    if (!source_met)
        search->best_score = JSCC_FAILS_SOURCE;
    free(self.batch);
    return true;
}
