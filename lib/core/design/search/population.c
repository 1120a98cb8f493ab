/* The evolutionary strategies. Each member of a population breeds one child a generation, which
 * takes its place unless it is worse. The strategies differ only in the breeding. */
#include "base/error.h"
#include "base/random.h"
#include "design/search/constraints.h"
#include "design/search/strategies.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The crossover probabilities of Zhan and Lau, and of Xu, Song, Zheng and Wang. */
#define DIFFERENTIAL_CROSSOVER 0.88
#define GENETIC_CROSSOVER 0.7

/* A random candidate has about this many free edges in a column. */
#define FIRST_DEGREE 3.0

typedef struct {
    const jscc_space *space;
    jscc_random random;
    size_t size;
    jscc_candidate *members;
    jscc_candidate *children;
} population;

static size_t pick(population *self, size_t count)
{
    return jscc_random_below(&self->random, (uint32_t)count);
}

static bool happens(population *self, double probability)
{
    return jscc_random_unit(&self->random) < probability;
}

static const uint8_t *pick_genes(population *self)
{
    return self->members[pick(self, self->size)].genome.genes;
}

static void add_edge(population *self, uint8_t *genes)
{
    uint8_t *gene = &genes[pick(self, self->space->count)];
    *gene = (uint8_t)(*gene + (*gene < self->space->constraints.max_entry));
}

/* Changes an entry, or moves an edge, which stays within a budget of edges. */
static void mutate(population *self, uint8_t *genes)
{
    uint8_t *gene = &genes[pick(self, self->space->count)];
    if (happens(self, 0.5)) {
        *gene = (uint8_t)pick(self, (size_t)self->space->constraints.max_entry + 1);
    } else if (*gene > 0) {
        (*gene)--;
        add_edge(self, genes);
    }
}

/* Equation 22 of Zhan and Lau, and their crossover. */
static void breed_differentially(population *self, uint8_t *genes)
{
    const uint8_t *base = pick_genes(self);
    const uint8_t *plus = pick_genes(self);
    const uint8_t *minus = pick_genes(self);
    const int most = self->space->constraints.max_entry;
    for (size_t i = 0; i < self->space->count; i++) {
        if (!happens(self, DIFFERENTIAL_CROSSOVER))
            continue;
        /* Always rounding a half up would make the graphs ever denser. */
        const int value = (abs(2 * base[i] + plus[i] - minus[i]) + (int)pick(self, 2)) / 2;
        genes[i] = (uint8_t)(value < most ? value : most);
    }
}

/* Equations C8 and C9 of Xu, Song, Zheng and Wang, with about two mutations a child. */
static void breed_genetically(population *self, uint8_t *genes)
{
    if (happens(self, GENETIC_CROSSOVER)) {
        const size_t first = pick(self, self->space->count);
        const size_t length = 1 + pick(self, self->space->count - first);
        memcpy(genes + first, pick_genes(self) + first, length);
    }
    do
        mutate(self, genes);
    while (happens(self, 0.5));
}

static void found(population *self, jscc_search_state *search)
{
    const jscc_space *space = self->space;
    double columns = 0;
    for (size_t column = 0; column < space->base.columns; column++)
        columns += space->free_columns[column];
    const double budget = space->constraints.max_edges - jscc_fixed_edges(space);
    for (size_t i = 0; i < self->size; i++) {
        const double wanted = FIRST_DEGREE * columns * (0.5 + jscc_random_unit(&self->random));
        for (long edges = lround(fmin(wanted, budget)); edges > 0; edges--)
            add_edge(self, self->members[i].genome.genes);
        self->members[i].cutoff = INFINITY;
    }
    for (size_t i = 0; !space->whole && i < space->count; i++) {
        const int given = space->base.edges[space->cells[i].row][space->cells[i].column];
        self->members->genome.genes[i] = (uint8_t)fmin(given, space->constraints.max_entry);
    }
    jscc_search_state_evaluate(search, self->members, self->size);
}

/* Returns whether no member has the child's graph. Duplicates would drive out the population's
 * diversity. */
static bool is_new(const population *self, const jscc_candidate *child)
{
    for (size_t i = 0; jscc_has_threshold(child->score) && i < self->size; i++)
        if (self->members[i].graph_hash == child->graph_hash)
            return false;
    return true;
}

static bool evolve(jscc_search_state *search, void (*breed)(population *self, uint8_t *genes),
                   jscc_error *error)
{
    const jscc_search_settings *settings = search->settings;
    population self = {.space = search->space,
                       .random = {.key = jscc_random_key(settings->seed, JSCC_STREAM_SEARCH)},
                       .size = (size_t)settings->population};
    self.members = jscc_allocate(2 * self.size, sizeof *self.members, error);
    if (!self.members)
        return false;
    self.children = self.members + self.size;
    found(&self, search);
    for (int generation = 0;
         generation < settings->generations &&
         jscc_search_state_report(search, false, (double)generation / settings->generations);
         generation++) {
        for (size_t i = 0; i < self.size; i++) {
            memcpy(self.children[i].genome.genes, self.members[i].genome.genes, self.space->count);
            breed(&self, self.children[i].genome.genes);
            self.children[i].cutoff = self.members[i].score;
        }
        jscc_search_state_evaluate(search, self.children, self.size);
        for (size_t i = 0; i < self.size; i++)
            if (self.children[i].score <= self.members[i].score && is_new(&self, &self.children[i]))
                self.members[i] = self.children[i];
    }
    free(self.members);
    return true;
}

bool jscc_evolve_differentially(jscc_search_state *search, jscc_error *error)
{
    return evolve(search, breed_differentially, error);
}

bool jscc_evolve_genetically(jscc_search_state *search, jscc_error *error)
{
    return evolve(search, breed_genetically, error);
}
