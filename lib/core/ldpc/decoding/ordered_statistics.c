/* Ordered-statistics decoding of order 1, and of order 2 among the least reliable free bits. */
#include "ldpc/decoding/ordered_statistics.h"

#include "base/bits.h"
#include "base/fast_math.h"

#include <stdlib.h>

/* Costs are whole numbers of this share of an LLR, so that every processor picks the same word. */
#define STEPS 32.0F

/* A codeword with lower log odds is hardly ever the one that was sent. */
#define LEAST_LOG_ODDS (-8.0F)

enum {
    /* So many free bits are also flipped in pairs. More gain next to nothing. */
    PAIRED_BITS = 32,

    NO_POSITION = UINT16_MAX,
    BUCKETS = 1 << 10
};

struct jscc_osd {
    const jscc_ldpc_code *code;
    size_t length; /* of the word */
    size_t rows;
    size_t words; /* in a vector of one bit a row */

    /* The rows of each position. */
    uint32_t *column_start;
    uint16_t *column_rows;

    /* The frame: each position's likelier bit, and the cost of the other. */
    uint8_t *decisions;
    int32_t *costs;
    float log_odds_at_no_cost;
    int32_t best_cost;
    int32_t
        second_cost; /* of the likeliest other codeword that was offered, or was once the best */
    bool has_word;
    uint8_t *best;

    /* One search. `inverse` has a column a row, and reduces the checks to echelon form. */
    uint8_t *word;
    uint16_t *order;
    uint16_t *buckets;
    uint64_t *inverse;
    uint64_t *has_pivot;
    uint16_t *pivots;     /* each row's position, or NO_POSITION */
    uint16_t *pivot_rows; /* the least reliable first */
    size_t rank;
    uint16_t *free_positions; /* the least reliable first */
    size_t free_count;
    uint64_t *free_columns; /* the pivots that each flips, and then an empty one */
    int32_t *flip_costs;
    uint64_t *wrong_pivots; /* that differ from their decisions, without flips */
    int32_t free_cost;
    int32_t (*byte_costs)[256];
};

static void list_rows(jscc_osd *self)
{
    const jscc_matrix *matrix = &self->code->matrix;
    uint32_t *start = self->column_start;
    for (int pass = 0; pass < 2; pass++) {
        for (size_t row = 0; row < self->rows; row++) {
            const size_t block = row / matrix->circulant;
            for (size_t i = 0; i < jscc_matrix_degree(matrix, block); i++) {
                const size_t position = jscc_matrix_position(
                    matrix, jscc_matrix_row(matrix, block)[i], row % matrix->circulant);
                if (pass == 0)
                    start[position + 2]++;
                else
                    self->column_rows[start[position + 1]++] = (uint16_t)row;
            }
        }
        for (size_t position = 0; pass == 0 && position < self->length; position++)
            start[position + 2] += start[position + 1];
    }
}

jscc_osd *jscc_osd_create(const jscc_ldpc_code *code, jscc_arena *arena)
{
    jscc_osd *self = jscc_arena_allocate(arena, 1, sizeof *self);
    if (!self)
        return NULL;
    const jscc_matrix *matrix = &code->matrix;
    const size_t length = self->length = matrix->columns * matrix->circulant;
    const size_t rows = self->rows = matrix->rows * matrix->circulant;
    const size_t bytes = (self->words = jscc_divide_up(rows, 64)) * sizeof(uint64_t);
    self->code = code;
    self->column_start = jscc_arena_allocate(arena, length + 2, sizeof(uint32_t));
    self->column_rows = jscc_arena_allocate(
        arena, jscc_matrix_edge_count(matrix) * matrix->circulant, sizeof(uint16_t));
    self->decisions = jscc_arena_allocate(arena, length, 1);
    self->costs = jscc_arena_allocate(arena, length, sizeof(int32_t));
    self->best = jscc_arena_allocate(arena, length, 1);
    self->word = jscc_arena_allocate(arena, length, 1);
    self->order = jscc_arena_allocate(arena, length, sizeof(uint16_t));
    self->buckets = jscc_arena_allocate(arena, length, sizeof(uint16_t));
    self->inverse = jscc_arena_allocate(arena, rows, bytes);
    self->has_pivot = jscc_arena_allocate(arena, 1, bytes);
    self->pivots = jscc_arena_allocate(arena, 64 * self->words, sizeof(uint16_t));
    self->pivot_rows = jscc_arena_allocate(arena, rows, sizeof(uint16_t));
    self->free_positions = jscc_arena_allocate(arena, length, sizeof(uint16_t));
    self->free_columns = jscc_arena_allocate(arena, length + 1, bytes);
    self->flip_costs = jscc_arena_allocate(arena, length + 1, sizeof(int32_t));
    self->wrong_pivots = jscc_arena_allocate(arena, 1, bytes);
    self->byte_costs = jscc_arena_allocate(arena, bytes, sizeof *self->byte_costs);
    if (!arena->has_failed)
        list_rows(self);
    return self;
}

static size_t position_of(const jscc_osd *self, const jscc_run *run)
{
    return run->column * self->code->matrix.circulant + run->lane;
}

static void add_inputs(jscc_osd *self, const jscc_runs *runs, const float *llrs, float fallback)
{
    for (const jscc_run *run = runs->runs; run < runs->runs + runs->count; run++) {
        int32_t *own = self->costs + position_of(self, run);
        for (size_t i = 0; i < run->length; i++)
            own[i] += (int32_t)rintf(
                STEPS * jscc_clamp(llrs ? llrs[run->offset + i] : fallback, JSCC_KNOWN_LLR));
    }
}

/* With L the inputs, a word of cost D has the probability e^-D / product(1 + e^-|L|) among all
 * words. A random one of those is a codeword with the probability 2^(k - their length). */
void jscc_osd_start(jscc_osd *self, const float *llrs, const float *priors, float prior)
{
    const jscc_layout *layout = &self->code->layout;
    memset(self->costs, 0, self->length * sizeof *self->costs);
    add_inputs(self, &layout->sent, llrs, 0);
    add_inputs(self, &layout->source, priors, prior);
    float log_odds = -JSCC_LN2 * (float)self->code->common.k;
    float product = 1;
    for (size_t i = 0; i < self->length; i++) {
        self->decisions[i] = self->costs[i] > 0;
        self->costs[i] = abs(self->costs[i]);
        product *= (1 + jscc_exp_negative((float)self->costs[i] / STEPS)) / 2;
        if (i % 64 == 63 || i + 1 == self->length) {
            log_odds += jscc_log_ratio(1, product);
            product = 1;
        }
    }
    self->log_odds_at_no_cost = log_odds;
    self->best_cost = (int32_t)(STEPS * (log_odds - LEAST_LOG_ODDS));
    self->second_cost = INT32_MAX;
    self->has_word = false;
}

float jscc_osd_log_odds(const jscc_osd *self)
{
    return self->has_word ? self->log_odds_at_no_cost - (float)self->best_cost / STEPS : -INFINITY;
}

float jscc_osd_lead(const jscc_osd *self)
{
    return ((float)self->second_cost - (float)self->best_cost) / STEPS;
}

float jscc_osd_highest_log_odds(const jscc_osd *self)
{
    float mean = 0;
    float variance = 0;
    for (size_t i = 0; i < self->length; i++) {
        const float cost = (float)self->costs[i] / STEPS;
        const float odds = jscc_exp_negative(cost);
        mean += cost * odds / (1 + odds);
        variance += cost * cost * odds / ((1 + odds) * (1 + odds));
    }
    return self->log_odds_at_no_cost - mean + 3 * sqrtf(variance);
}

void jscc_osd_source_bits(const jscc_osd *self, uint8_t *bits)
{
    const jscc_runs *runs = &self->code->layout.source;
    for (const jscc_run *run = runs->runs; run < runs->runs + runs->count; run++)
        memcpy(bits + run->offset, self->best + position_of(self, run), run->length);
}

static bool has_bit(const uint64_t *vector, size_t row)
{
    return vector[row / 64] >> row % 64 & 1;
}

static void flip_bit(uint64_t *vector, size_t row)
{
    vector[row / 64] ^= UINT64_C(1) << row % 64;
}

static void add_vector(uint64_t *restrict sum, const uint64_t *restrict vector, size_t words)
{
    for (size_t i = 0; i < words; i++)
        sum[i] ^= vector[i];
}

static bool is_shortened(const jscc_osd *self, size_t position)
{
    return self->code->layout.roles[position] == 'z';
}

static void take_word(jscc_osd *self, int32_t cost)
{
    memcpy(self->best, self->word, self->length);
    self->second_cost = self->has_word ? self->best_cost : INT32_MAX;
    self->best_cost = cost;
    self->has_word = true;
}

bool jscc_osd_offer(jscc_osd *self, const float *beliefs)
{
    int32_t cost = 0;
    for (size_t i = 0; i < self->length; i++) {
        self->word[i] = beliefs[i] > 0;
        cost += self->word[i] != self->decisions[i] ? self->costs[i] : 0;
    }
    if (self->has_word && cost >= self->best_cost) {
        if (cost < self->second_cost && memcmp(self->best, self->word, self->length) != 0)
            self->second_cost = cost;
        return false;
    }
    take_word(self, cost);
    return true;
}

/* A counting sort, which is stable. It also takes the beliefs' signs into `word`. */
static void sort_by_reliability(jscc_osd *self, const float *beliefs)
{
    uint16_t starts[BUCKETS + 1] = {0};
    for (size_t i = 0; i < self->length; i++) {
        const float size = fabsf(jscc_clamp(beliefs[i] * STEPS, BUCKETS - 1));
        starts[(self->buckets[i] = (uint16_t)size) + 1]++;
        self->word[i] = beliefs[i] > 0 && !is_shortened(self, i);
    }
    for (size_t bucket = 0; bucket < BUCKETS; bucket++)
        starts[bucket + 1] += starts[bucket];
    for (size_t i = 0; i < self->length; i++)
        self->order[starts[self->buckets[i]]++] = (uint16_t)i;
}

/* Writes a position's column of the reduced checks. */
static void reduce_column(const jscc_osd *self, size_t position, uint64_t *column)
{
    memset(column, 0, self->words * sizeof *column);
    for (size_t edge = self->column_start[position]; edge < self->column_start[position + 1];
         edge++)
        add_vector(column, self->inverse + self->column_rows[edge] * self->words, self->words);
}

/* Makes the position a pivot and returns true, unless its column depends on the earlier ones. */
static bool try_pivot(jscc_osd *self, uint16_t position, uint64_t *column)
{
    const size_t words = self->words;
    size_t index = 0;
    while (index < words && !(column[index] & ~self->has_pivot[index]))
        index++;
    if (index == words)
        return false;
    const size_t row =
        64 * index + (size_t)__builtin_ctzll(column[index] & ~self->has_pivot[index]);
    flip_bit(self->has_pivot, row);
    flip_bit(column, row);
    self->pivots[row] = position;
    self->pivot_rows[self->rank++] = (uint16_t)row;
    for (size_t i = 0; i < self->rank; i++) {
        uint64_t *other = self->inverse + self->pivot_rows[i] * words;
        if (has_bit(other, row))
            add_vector(other, column, words);
    }
    return true;
}

/* Gauss-Jordan elimination. A free column lies in the span of the earlier pivots, so the later
 * ones leave it as it is. */
static void eliminate(jscc_osd *self)
{
    const size_t words = self->words;
    memset(self->inverse, 0, self->rows * words * sizeof(uint64_t));
    memset(self->has_pivot, 0, words * sizeof(uint64_t));
    memset(self->pivots, 0xFF, 64 * words * sizeof *self->pivots);
    for (size_t row = 0; row < self->rows; row++)
        flip_bit(self->inverse + row * words, row);
    self->rank = self->free_count = 0;
    for (const uint16_t *position = self->order; position < self->order + self->length;
         position++) {
        if (is_shortened(self, *position))
            continue;
        uint64_t *column = self->free_columns + self->free_count * words;
        reduce_column(self, *position, column);
        if (!try_pivot(self, *position, column))
            self->free_positions[self->free_count++] = *position;
    }
    memset(self->free_columns + self->free_count * words, 0, words * sizeof(uint64_t));
}

static void tabulate_pivot_costs(jscc_osd *self)
{
    for (size_t byte = 0; byte < 8 * self->words; byte++) {
        int32_t *table = self->byte_costs[byte];
        for (size_t bit = 0; bit < 8; bit++) {
            const uint16_t position = self->pivots[8 * byte + bit];
            const int32_t cost = position == NO_POSITION ? 0 : self->costs[position];
            for (size_t value = 0; value < 1U << bit; value++)
                table[value + (1U << bit)] = table[value] + cost;
        }
    }
}

/* Encodes the signs of the free bits' beliefs. */
static void reencode(jscc_osd *self)
{
    uint64_t *pivots = memset(self->wrong_pivots, 0, self->words * sizeof *pivots);
    self->free_cost = self->flip_costs[self->free_count] = 0;
    for (size_t i = 0; i < self->free_count; i++) {
        const size_t position = self->free_positions[i];
        const bool is_wrong = self->word[position] != self->decisions[position];
        if (self->word[position])
            add_vector(pivots, self->free_columns + i * self->words, self->words);
        self->free_cost += is_wrong ? self->costs[position] : 0;
        self->flip_costs[i] = is_wrong ? -self->costs[position] : self->costs[position];
    }
    for (const uint16_t *row = self->pivot_rows; row < self->pivot_rows + self->rank; row++)
        if (self->decisions[self->pivots[*row]])
            flip_bit(pivots, *row);
}

static void keep(jscc_osd *self, size_t first, size_t second, int32_t cost)
{
    const uint64_t *one = self->free_columns + first * self->words;
    const uint64_t *other = self->free_columns + second * self->words;
    take_word(self, cost);
    for (const uint16_t *row = self->pivot_rows; row < self->pivot_rows + self->rank; row++)
        self->best[self->pivots[*row]] = self->decisions[self->pivots[*row]] ^
                                         has_bit(self->wrong_pivots, *row) ^ has_bit(one, *row) ^
                                         has_bit(other, *row);
    if (first < self->free_count)
        self->best[self->free_positions[first]] ^= 1;
    if (second < self->free_count)
        self->best[self->free_positions[second]] ^= 1;
}

/* Flips two free bits. The index `free_count` stands for none. */
static void try_flips(jscc_osd *self, size_t first, size_t second)
{
    const uint64_t *one = self->free_columns + first * self->words;
    const uint64_t *other = self->free_columns + second * self->words;
    int32_t cost = self->free_cost + self->flip_costs[first] + self->flip_costs[second];
    for (size_t word = 0; word < self->words && cost < self->best_cost; word++) {
        const uint64_t wrong = self->wrong_pivots[word] ^ one[word] ^ other[word];
        for (size_t byte = 0; byte < 8; byte++)
            cost += self->byte_costs[8 * word + byte][wrong >> 8 * byte & 0xFF];
    }
    if (cost < self->best_cost)
        keep(self, first, second, cost);
}

bool jscc_osd_search(jscc_osd *self, const float *beliefs)
{
    const int32_t before = self->best_cost;
    sort_by_reliability(self, beliefs);
    eliminate(self);
    tabulate_pivot_costs(self);
    reencode(self);
    const size_t none = self->free_count;
    for (size_t first = 0; first <= none; first++)
        try_flips(self, first, none);
    for (size_t second = 1; second < jscc_min(PAIRED_BITS, none); second++)
        for (size_t first = 0; first < second; first++)
            try_flips(self, first, second);
    return self->best_cost < before;
}
