/* Simulated annealing, for large protographs. Several chains run side by side, and now and then the
 * worst takes the place of the best. */
#include "base/checkpoint.h"
#include "base/error.h"
#include "design/moves.h"
#include "design/search/strategies.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* In dB. A chain accepts a step that is this much worse about one time in three. */
#define FIRST_TEMPERATURE 0.02
#define LAST_TEMPERATURE 0.001

/* The penalty on edges: 1% more of them must gain a hundredth of this. Chains would otherwise drift
 * toward dense graphs, which are slow, and do worse at a finite length than their thresholds
 * promise. */
#define EDGES_DB 1.0

enum {
    CULLS = 60, /* how often in a run the worst chain is replaced */
    FIRST_DEGREE = 3
};

typedef struct {
    jscc_search_state *search;
    jscc_random random;
    int generation;
    size_t size;
    jscc_candidate *chains;
    jscc_candidate *steps;
} annealer;

/* Adds edges to a column until it has `degree` of them. The many random steps that would otherwise
 * be needed break the structure that lets the protograph encode. */
static void raise_degree(annealer *self, uint8_t *column, int degree)
{
    const jscc_space *space = self->search->space;
    const size_t rows = space->base.rows;
    for (size_t row = 0; row < rows; row++)
        degree -= column[row];
    const size_t first = jscc_random_below(&self->random, (uint32_t)rows);
    for (int entry = 0; entry < space->constraints.max_entry; entry++) {
        for (size_t i = 0; i < rows && degree > 0; i++) {
            uint8_t *own = &column[(first + i) % rows];
            if (*own == entry) {
                ++*own;
                degree--;
            }
        }
    }
}

/* Gives a chain its first protograph. Each row gets a non-source column of its own, so that it
 * encodes. */
static void start_chain(annealer *self, jscc_candidate *chain)
{
    const jscc_space *space = self->search->space;
    const size_t rows = space->base.rows;
    size_t solved = 0;
    for (size_t first = 0; first < space->count; first += rows) {
        uint8_t *column = chain->genome.genes + first;
        const char role = space->base.roles[space->cells[first].column];
        if (!jscc_role_is_source(role))
            column[solved++] = 1;
        for (int i = 0; role != 't' && i < FIRST_DEGREE; i++)
            column[jscc_random_below(&self->random, (uint32_t)rows)] = 1;
        const int least = space->constraints.min_source_degree;
        if (jscc_role_is_source(role) && least > FIRST_DEGREE)
            raise_degree(self, column, least);
    }
    chain->cutoff = INFINITY;
}

static void cull(annealer *self)
{
    jscc_candidate *best = self->chains;
    jscc_candidate *worst = self->chains;
    for (jscc_candidate *chain = self->chains; chain < self->chains + self->size; chain++) {
        best = chain->score < best->score ? chain : best;
        worst = chain->score > worst->score ? chain : worst;
    }
    *worst = *best;
}

static double edges_of(const jscc_space *space, const jscc_candidate *candidate)
{
    int edges = 0;
    for (size_t i = 0; i < space->count; i++)
        edges += candidate->genome.genes[i];
    return edges;
}

/* Proposes a step for each chain. The Metropolis test's random cutoff is drawn first, so that one
 * analysis at the cutoff settles most steps. */
static void propose(annealer *self, double temperature)
{
    const jscc_space *space = self->search->space;
    for (size_t i = 0; i < self->size; i++) {
        jscc_candidate *step = &self->steps[i];
        *step = self->chains[i];
        const jscc_grid grid = {step->genome.genes,  space->base.rows,
                                space->base.columns, 1,
                                space->base.rows,    space->constraints.max_entry};
        jscc_make_move(&grid, jscc_pick_edge(&grid, &self->random), &self->random);
        const double growth = edges_of(space, step) / edges_of(space, &self->chains[i]);
        step->cutoff = step->score - EDGES_DB * log(growth) -
                       temperature * log(1 - jscc_random_unit(&self->random));
    }
}

/* Returns false if the user ended it, which leaves the chains as they were. */
static bool run_generation(annealer *self)
{
    const int generations = self->search->settings->generations;
    const double done = (double)self->generation / generations;
    const jscc_random before = self->random;
    propose(self, FIRST_TEMPERATURE * pow(LAST_TEMPERATURE / FIRST_TEMPERATURE, done));
    jscc_search_state_evaluate(self->search, self->steps, self->size);
    if (!jscc_search_state_report(self->search, false, done)) {
        self->random = before;
        return false;
    }
    for (size_t i = 0; i < self->size; i++)
        if (self->steps[i].score <= self->steps[i].cutoff)
            self->chains[i] = self->steps[i];
    if (++self->generation % (generations / CULLS + 1) == 0)
        cull(self);
    return true;
}

static json_t *candidates_json(const jscc_candidate *candidates, size_t count, size_t genes)
{
    json_t *list = json_array();
    for (const jscc_candidate *one = candidates; one < candidates + count; one++) {
        char text[JSCC_MAX_CELLS];
        for (size_t i = 0; i < genes; i++)
            text[i] = (char)('a' + one->genome.genes[i]);
        json_array_append_new(
            list, json_pack("[s% f I]", text, genes, one->score, (json_int_t)one->graph_hash));
    }
    return list;
}

static bool read_candidates(const jscc_space *space, json_t *list, jscc_candidate *candidates)
{
    for (size_t index = 0; index < json_array_size(list); index++) {
        jscc_candidate *one = &candidates[index];
        const char *text;
        json_int_t graph_hash;
        if (json_unpack(json_array_get(list, index), "[s F I]", &text, &one->score, &graph_hash) ||
            strlen(text) != space->count || strspn(text, "a") == space->count)
            return false;
        one->graph_hash = (uint64_t)graph_hash;
        for (size_t i = 0; i < space->count; i++) {
            if (text[i] < 'a' || text[i] > 'a' + space->constraints.max_entry)
                return false;
            one->genome.genes[i] = (uint8_t)(text[i] - 'a');
        }
    }
    return true;
}

static bool save(const annealer *self, const jscc_checkpoint *checkpoint, jscc_error *error)
{
    const jscc_search_state *search = self->search;
    const size_t genes = search->space->count;
    return jscc_checkpoint_save(
        checkpoint,
        json_pack("{si sI so so}", "generation", self->generation, "draws",
                  (json_int_t)self->random.index, "chains",
                  candidates_json(self->chains, self->size, genes), "leaders",
                  candidates_json(search->shortlist, search->shortlist_count, genes)),
        error);
}

static bool read_state(json_t *state, void *context, jscc_error *error)
{
    annealer *self = context;
    jscc_search_state *search = self->search;
    json_int_t draws;
    json_t *chains;
    json_t *shortlist;
    if (json_unpack(state, "{si sI so so}", "generation", &self->generation, "draws", &draws,
                    "chains", &chains, "leaders", &shortlist) ||
        self->generation < 0 || json_array_size(chains) != self->size ||
        json_array_size(shortlist) > (size_t)search->settings->finalists + JSCC_SPARE_FINALISTS ||
        !read_candidates(search->space, chains, self->chains) ||
        !read_candidates(search->space, shortlist, search->shortlist))
        return jscc_reject(error, "it is damaged: its chains are not this search's");
    self->random.index = (uint64_t)draws;
    search->shortlist_count = json_array_size(shortlist);
    search->result->candidates = (uint64_t)(self->generation + 1) * self->size;
    return true;
}

static json_t *settings_json(const jscc_search_state *search)
{
    const jscc_search_settings *settings = search->settings;
    const jscc_analysis *analysis = &settings->analysis;
    const jscc_constraints *limits = &search->space->constraints;
    json_t *json = json_pack(
        "{ss sf ss ss si si si si sI s[iiiiiiiiffb]}", "columns", search->space->base.roles, "p",
        settings->p, "method", analysis->method, "channel", analysis->channel, "iterations",
        analysis->max_iterations, "population", settings->population, "generations",
        settings->generations, "finalists", settings->finalists, "seed", (json_int_t)settings->seed,
        "constraints", limits->max_entry, limits->max_edges, limits->min_row_degree,
        limits->max_row_degree, limits->max_column_degree, limits->min_source_degree,
        limits->max_degree_one, limits->max_degree_two, limits->min_source_threshold,
        limits->min_distance_ratio, limits->puncture_any);
    json_t *others = json_array();
    for (size_t i = 0; i < JSCC_MAX_OTHER_P && settings->other_p[i] != 0; i++)
        json_array_append_new(others, json_real(settings->other_p[i]));
    /* A checkpoint of one p has no such key, so the list takes the place of that p. */
    if (json_array_size(others) > 0 &&
        json_array_insert(others, 0, json_object_get(json, "p")) == 0)
        json_object_set(json, "p", others);
    json_decref(others);
    if (analysis->target != JSCC_TARGET_ALL)
        json_object_set_new(json, "target", json_real(analysis->target));
    return json;
}

static bool run(annealer *self, jscc_checkpoint *checkpoint, jscc_error *error)
{
    if (!jscc_checkpoint_load(checkpoint, read_state, self, error))
        return false;
    if (self->random.index == 0) {
        for (size_t i = 0; i < self->size; i++)
            start_chain(self, &self->chains[i]);
        jscc_search_state_evaluate(self->search, self->chains, self->size);
        if (self->search->result->interrupted)
            return true;
    }
    while (self->generation < self->search->settings->generations && run_generation(self))
        if (jscc_checkpoint_is_due(checkpoint) && !save(self, checkpoint, error))
            return false;
    return save(self, checkpoint, error);
}

bool jscc_anneal(jscc_search_state *search, jscc_error *error)
{
    const jscc_search_settings *settings = search->settings;
    if (!search->space->whole)
        return jscc_reject(error, "annealing needs every entry free; use another strategy");
    annealer self = {.search = search,
                     .random = {.key = jscc_random_key(settings->seed, JSCC_STREAM_SEARCH)},
                     .size = (size_t)settings->population};
    self.chains = jscc_allocate(2 * self.size, sizeof *self.chains, error);
    if (!self.chains)
        return false;
    self.steps = self.chains + self.size;
    jscc_checkpoint checkpoint = {
        .path = settings->checkpoint, .kind = "search", .settings = settings_json(search)};
    const bool ok = run(&self, &checkpoint, error);
    json_decref(checkpoint.settings);
    free(self.chains);
    return ok;
}
