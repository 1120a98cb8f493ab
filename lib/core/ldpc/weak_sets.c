/* The search for a code's weak sets. */
#include "ldpc/weak_sets.h"

#include "base/error.h"
#include "base/random.h"
#include "ldpc/protograph.h"

#include <stdlib.h>
#include <string.h>

enum {
    /* What closing an open hard check is expected to cost. More makes the search deeper but
     * narrower. */
    OPEN_COST = 24,
    DEEPENING = 12,
    MOST_OPEN_IN_A_TRAP = 2
};

typedef struct {
    int cost;  /* of an odd check */
    char role; /* of the column that closes it; 0 in a hard row */
} row_kind;

typedef struct {
    int cost;
    int open;  /* hard checks */
    int joins; /* checks that two members share; a tree has one fewer than members */
} tally;

typedef struct {
    const jscc_matrix *matrix;
    jscc_matrix by_column;
    const char *roles;
    const jscc_weak_costs *costs;
    jscc_weak_sets *found;
    row_kind *rows;
    uint8_t *odd;   /* of each check */
    uint8_t *taken; /* of each position: a member, or ruled out */
    int limit;
    size_t tried;
    size_t size;
    uint32_t members[JSCC_MAX_SET_MEMBERS];
} searcher;

static int cost_of(const searcher *self, char role)
{
    return jscc_role_is_source(role) * self->costs->source +
           jscc_role_is_sent(role) * self->costs->sent;
}

/* Follows an edge from a lane of its row to the lane of its column, or the other way round. */
static inline size_t across(jscc_edge edge, size_t lane, size_t circulant)
{
    const size_t sum = lane + edge.shift;
    return sum < circulant ? sum : sum - circulant;
}

static uint64_t shape_from(const searcher *self, uint32_t origin)
{
    const size_t circulant = self->matrix->circulant;
    uint64_t shape = 0;
    for (size_t i = 0; i < self->size; i++)
        shape += jscc_hash(self->members[i] / circulant,
                           (self->members[i] + circulant - origin % circulant) % circulant);
    return shape;
}

static void find_shape(const searcher *self, jscc_weak_set *set)
{
    size_t symmetries = 1;
    set->shape = shape_from(self, self->members[0]);
    for (size_t i = 1; i < self->size; i++) {
        if (self->members[i] / self->matrix->circulant !=
            self->members[0] / self->matrix->circulant)
            continue;
        const uint64_t shape = shape_from(self, self->members[i]);
        symmetries = shape < set->shape ? 1 : symmetries + (shape == set->shape);
        set->shape = shape < set->shape ? shape : set->shape;
    }
    set->rotations = self->matrix->circulant / symmetries;
}

static void count_bit(jscc_weak_set *set, char role)
{
    set->source_bits += jscc_role_is_source(role);
    set->sent_bits += jscc_role_is_sent(role);
}

/* An odd check has 1 in `odd`, and 2 once it is counted. */
static void count_bits(const searcher *self, jscc_weak_set *set)
{
    const size_t circulant = self->matrix->circulant;
    for (uint8_t mark = 1; mark <= 2; mark++) {
        for (size_t i = 0; i < self->size; i++) {
            const size_t column = self->members[i] / circulant;
            const jscc_edge *edges = jscc_matrix_row(&self->by_column, column);
            if (mark == 1)
                count_bit(set, self->roles[column]);
            for (size_t j = 0; j < jscc_matrix_degree(&self->by_column, column); j++) {
                uint8_t *odd = &self->odd[jscc_matrix_position(&self->by_column, edges[j],
                                                               self->members[i] % circulant)];
                if (*odd == 1 && mark == 1)
                    count_bit(set, self->rows[edges[j].node].role);
                *odd = *odd == mark ? 3 - mark : *odd;
            }
        }
    }
}

static void record(const searcher *self, jscc_weak_list *list, tally sums)
{
    if (list->count == JSCC_MAX_WEAK_SETS && sums.cost >= list->sets[list->count - 1].cost)
        return;
    jscc_weak_set set = {
        .cost = sums.cost, .open_checks = (size_t)sums.open, .member_count = self->size};
    find_shape(self, &set);
    size_t place = 0;
    for (; place < list->count && list->sets[place].cost <= set.cost; place++)
        if (list->sets[place].shape == set.shape)
            return;
    count_bits(self, &set);
    if (set.source_bits == 0)
        return;
    memcpy(set.members, self->members, sizeof set.members);
    list->count += list->count < JSCC_MAX_WEAK_SETS;
    memmove(list->sets + place + 1, list->sets + place, (list->count - place - 1) * sizeof set);
    list->sets[place] = set;
}

static tally with_bit(const searcher *self, tally sums, size_t column, size_t lane)
{
    const size_t circulant = self->matrix->circulant;
    const jscc_edge *edge = jscc_matrix_row(&self->by_column, column);
    sums.cost += cost_of(self, self->roles[column]);
    for (const jscc_edge *end = jscc_matrix_row(&self->by_column, column + 1); edge < end; edge++) {
        const int odd = self->odd[edge->node * circulant + across(*edge, lane, circulant)];
        const row_kind row = self->rows[edge->node];
        sums.cost += odd ? -row.cost : row.cost;
        sums.open += row.role ? 0 : 1 - 2 * odd;
        sums.joins += odd;
    }
    return sums;
}

static void flip_checks(const searcher *self, size_t column, size_t lane)
{
    const size_t circulant = self->matrix->circulant;
    const jscc_edge *edge = jscc_matrix_row(&self->by_column, column);
    for (const jscc_edge *end = jscc_matrix_row(&self->by_column, column + 1); edge < end; edge++)
        self->odd[edge->node * circulant + across(*edge, lane, circulant)] ^= 1;
}

/* Returns the open hard check with the fewest ways to close it, as a row and a lane. */
static jscc_edge narrowest_check(const searcher *self)
{
    const size_t circulant = self->matrix->circulant;
    jscc_edge best = {0};
    size_t fewest = SIZE_MAX;
    for (size_t i = self->size; i-- > 0;) {
        const uint32_t column = self->members[i] / (uint32_t)circulant;
        const jscc_edge *edges = jscc_matrix_row(&self->by_column, column);
        for (size_t j = 0; j < jscc_matrix_degree(&self->by_column, column); j++) {
            const size_t row = edges[j].node;
            const size_t lane = across(edges[j], self->members[i] - column * circulant, circulant);
            if (!self->rows[row].role && self->odd[row * circulant + lane] &&
                jscc_matrix_degree(self->matrix, row) < fewest) {
                fewest = jscc_matrix_degree(self->matrix, row);
                best = (jscc_edge){(uint32_t)row, (uint32_t)lane};
            }
        }
    }
    return best;
}

static void close_a_check(searcher *self, tally sums);

/* Adds a bit to the set, and searches on from there. The caller has marked its position as taken.
 */
static void try_bit(searcher *self, tally before, size_t column, size_t lane)
{
    const tally sums = with_bit(self, before, column, lane);
    self->tried++;
    if (sums.cost > self->limit)
        return;
    self->members[self->size++] = (uint32_t)(column * self->matrix->circulant + lane);
    flip_checks(self, column, lane);
    if (sums.open == 0)
        record(self, &self->found->words, sums);
    else if (sums.open <= MOST_OPEN_IN_A_TRAP && sums.joins >= (int)self->size)
        record(self, &self->found->traps, sums);
    if (sums.open > 0 && self->size < JSCC_MAX_SET_MEMBERS && self->tried < self->costs->budget)
        close_a_check(self, sums);
    flip_checks(self, column, lane);
    self->size--;
}

/* A bit that has been tried stays taken while the others are, so that no set comes twice. */
static void close_a_check(searcher *self, tally sums)
{
    const size_t circulant = self->matrix->circulant;
    const jscc_edge check = narrowest_check(self);
    const jscc_edge *edges = jscc_matrix_row(self->matrix, check.node);
    uint32_t tried[JSCC_MAX_DEGREE];
    size_t count = 0;
    for (size_t i = 0; i < jscc_matrix_degree(self->matrix, check.node); i++) {
        const size_t lane = across(edges[i], check.shift, circulant);
        const size_t position = edges[i].node * circulant + lane;
        if (self->taken[position])
            continue;
        self->taken[position] = true;
        tried[count++] = (uint32_t)position;
        try_bit(self, sums, edges[i].node, lane);
    }
    while (count > 0)
        self->taken[tried[--count]] = false;
}

static bool is_closer(const searcher *self, size_t column)
{
    if (jscc_matrix_degree(&self->by_column, column) != 1)
        return false;
    const size_t row = jscc_matrix_row(&self->by_column, column)->node;
    for (const jscc_edge *edge = jscc_matrix_row(self->matrix, row); edge->node < column; edge++)
        if (jscc_matrix_degree(&self->by_column, edge->node) == 1)
            return false;
    return true;
}

/* Any set can be rotated to have lane 0 of its first block column. */
static void search_to_limit(searcher *self)
{
    const size_t circulant = self->matrix->circulant;
    memset(self->taken, false, self->matrix->columns * circulant);
    for (size_t column = 0; column < self->matrix->columns; column++) {
        self->taken[column * circulant] = true;
        if (!is_closer(self, column))
            try_bit(self, (tally){0}, column, 0);
        memset(self->taken + column * circulant, true, circulant);
    }
}

static void sort_rows(searcher *self)
{
    for (size_t row = 0; row < self->matrix->rows; row++)
        self->rows[row].cost = OPEN_COST;
    for (size_t column = 0; column < self->matrix->columns; column++)
        if (is_closer(self, column))
            self->rows[jscc_matrix_row(&self->by_column, column)->node] =
                (row_kind){cost_of(self, self->roles[column]), self->roles[column]};
}

bool jscc_find_weak_sets(const jscc_matrix *matrix, const char *roles, const jscc_weak_costs *costs,
                         jscc_weak_sets *found, jscc_error *error)
{
    searcher self = {.matrix = matrix, .roles = roles, .costs = costs, .found = found};
    found->words.count = found->traps.count = 0;
    self.rows = jscc_allocate(matrix->rows, sizeof *self.rows, error);
    self.odd = jscc_allocate(matrix->rows, matrix->circulant, error);
    self.taken = jscc_allocate(matrix->columns, matrix->circulant, error);
    const bool ok = self.rows && self.odd && self.taken &&
                    jscc_matrix_transpose(matrix, &self.by_column, error);
    if (ok)
        sort_rows(&self);
    /* On its way to a word, a set has two open checks or more. */
    while (ok && self.tried < costs->budget && self.limit < costs->most + 2 * OPEN_COST) {
        self.limit += DEEPENING;
        search_to_limit(&self);
    }
    jscc_matrix_free(&self.by_column);
    free(self.rows);
    free(self.odd);
    free(self.taken);
    return ok;
}
