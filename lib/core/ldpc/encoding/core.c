/* The small dense system that back-substitution leaves. */
#include "ldpc/encoding/core.h"

#include "base/bits.h"
#include "base/error.h"
#include "ldpc/encoding/echelon.h"

#include <stdlib.h>
#include <string.h>

/* The largest cores, in bits and in products of two words. Inverting takes a few seconds at these
 * sizes. */
#define MAX_BIT_CORE 16384U
#define MAX_INVERSION_PRODUCTS 4e10

static bool is_binary(const jscc_core *core)
{
    return core->ring.circulant == 1;
}

static bool too_large(const jscc_core *core)
{
    if (is_binary(core))
        return core->size > MAX_BIT_CORE;
    const double size = (double)core->size;
    const double words = (double)core->ring.words;
    const double call_overhead = 32;
    return size * size * size * (words * words + call_overhead) > MAX_INVERSION_PRODUCTS;
}

bool jscc_core_init(jscc_core *core, size_t size, size_t circulant,
                    const jscc_binary_kernels *kernels, jscc_error *error)
{
    *core = (jscc_core){.ring = {circulant, circulant / 64 + 1, kernels}, .size = size};
    core->row_words = is_binary(core) ? jscc_divide_up(size, 64) : size * core->ring.words;
    if (too_large(core))
        return jscc_reject(error, "its encoder would need a dense core of %zu by %zu blocks", size,
                           size);
    core->entries = jscc_allocate(size * core->row_words, sizeof *core->entries, error);
    return core->entries != NULL;
}

void jscc_core_free(jscc_core *core)
{
    free(core->entries);
    free(core->dependent);
}

static uint64_t *row_of(const jscc_core *core, size_t row)
{
    return core->entries + row * core->row_words;
}

void jscc_core_set(jscc_core *core, size_t row, size_t column, const uint8_t *bits)
{
    if (is_binary(core))
        row_of(core, row)[column / 64] |= (uint64_t)bits[0] << (column % 64);
    else
        jscc_bits_to_words(bits, core->ring.circulant,
                           row_of(core, row) + column * core->ring.words);
}

static bool parity_of(const jscc_core *core, size_t row, size_t column)
{
    if (is_binary(core))
        return row_of(core, row)[column / 64] >> (column % 64) & 1;
    uint64_t sum = 0;
    for (size_t i = 0; i < core->ring.words; i++)
        sum ^= row_of(core, row)[column * core->ring.words + i];
    return __builtin_parityll(sum);
}

/* Reduces [parities | identity]. Rows that end up 0 on the left are the dependent sets. */
static bool reduce_parities(jscc_core *core, jscc_echelon *parities, jscc_error *error)
{
    const size_t size = core->size;
    if (!jscc_echelon_init(parities, size, 2 * size, error))
        return false;
    for (size_t row = 0; row < size; row++) {
        for (size_t column = 0; column < size; column++)
            if (parity_of(core, row, column))
                jscc_echelon_set(parities, row, column);
        jscc_echelon_set(parities, row, size + row);
    }
    jscc_echelon_reduce(parities);
    for (size_t row = 0; row < size; row++)
        core->deficiency += parities->pivots[row] >= size;
    core->dependent = jscc_allocate(core->deficiency * size, 1, error);
    if (!core->dependent)
        return false;
    const size_t rank = size - core->deficiency;
    for (size_t set = 0; set < core->deficiency; set++)
        for (size_t row = 0; row < size; row++)
            core->dependent[set * size + row] = jscc_echelon_get(parities, rank + set, size + row);
    return true;
}

/* With a circulant of 1, the reduction already holds the inverse. Free unknowns stay 0. */
static void take_binary_inverse(jscc_core *core, const jscc_echelon *parities)
{
    const size_t size = core->size;
    memset(core->entries, 0, size * core->row_words * sizeof *core->entries);
    for (size_t row = 0; row < size - core->deficiency; row++) {
        for (size_t column = 0; column < size; column++) {
            const uint8_t bit = jscc_echelon_get(parities, row, size + column);
            jscc_core_set(core, parities->pivots[row], column, &bit);
        }
    }
}

/* Adds a block of all ones where each dependent row meets a free column. That changes only the
 * parities, makes them invertible, and is 0 on a solution whose free blocks have even parity. */
static void regularise_parities(jscc_core *core, const jscc_echelon *parities)
{
    const size_t rank = core->size - core->deficiency;
    size_t pivot = 0;
    size_t set = 0;
    for (size_t column = 0; column < core->size; column++) {
        if (pivot < rank && parities->pivots[pivot] == column) {
            pivot++;
            continue;
        }
        const size_t row = parities->pivots[rank + set++] - core->size;
        uint64_t *block = row_of(core, row) + column * core->ring.words;
        for (size_t i = 0; i < core->ring.circulant; i++)
            block[i / 64] ^= (uint64_t)1 << (i % 64);
    }
}

/* Gauss-Jordan elimination on [core | identity]. */
typedef struct {
    const jscc_ring *ring;
    size_t size;
    uint64_t *rows; /* and one spare */
    uint64_t *factor;
    uint64_t *scratch;
} elimination;

static uint64_t *block_at(const elimination *self, size_t row, size_t column)
{
    return self->rows + (row * 2 * self->size + column) * self->ring->words;
}

/* Adds `factor` times one row to another. Both are 0 before `first_column`. */
static void add_row(const elimination *self, size_t to, size_t from, size_t first_column)
{
    for (size_t column = first_column; column < 2 * self->size; column++)
        jscc_ring_add_products(self->ring, self->factor, block_at(self, from, column), 1,
                               block_at(self, to, column), self->scratch);
}

/* Makes the diagonal block of `pivot` invertible, and leaves its inverse in `factor`. A failed
 * inversion leaves a factor that is 0 except at the roots where the block is, so adding later
 * rows times it fills in those roots and spoils no other. */
static bool find_pivot(const elimination *self, size_t pivot)
{
    for (size_t next = pivot + 1;; next++) {
        if (jscc_ring_invert(self->ring, block_at(self, pivot, pivot), self->factor, self->scratch))
            return true;
        if (next == self->size)
            return false;
        add_row(self, pivot, next, pivot);
    }
}

static bool eliminate(const elimination *self)
{
    const size_t size = self->size;
    const size_t block_bytes = self->ring->words * sizeof(uint64_t);
    for (size_t pivot = 0; pivot < size; pivot++) {
        if (!find_pivot(self, pivot))
            return false;
        memcpy(block_at(self, size, 0), block_at(self, pivot, 0), 2 * size * block_bytes);
        memset(block_at(self, pivot, 0), 0, 2 * size * block_bytes);
        add_row(self, pivot, size, pivot);
        for (size_t row = 0; row < size; row++) {
            memcpy(self->factor, block_at(self, row, pivot), block_bytes);
            if (row != pivot)
                add_row(self, row, pivot, pivot);
        }
    }
    return true;
}

static bool invert_circulants(jscc_core *core, jscc_error *error)
{
    const size_t size = core->size;
    const size_t words = core->ring.words;
    const size_t blocks = (size + 1) * 2 * size;
    uint64_t *memory = jscc_allocate((blocks + 1 + JSCC_INVERSE_SCRATCH) * words, 8, error);
    if (!memory)
        return false;
    const elimination self = {&core->ring, size, memory, memory + blocks * words,
                              memory + (blocks + 1) * words};
    const size_t row_bytes = core->row_words * sizeof(uint64_t);
    for (size_t row = 0; row < size; row++) {
        memcpy(block_at(&self, row, 0), row_of(core, row), row_bytes);
        block_at(&self, row, size + row)[0] = 1;
    }
    const bool invertible = eliminate(&self);
    for (size_t row = 0; row < size; row++)
        memcpy(row_of(core, row), block_at(&self, row, size), row_bytes);
    free(memory);
    return invertible || jscc_reject(error, "its non-source columns are singular beyond repair");
}

bool jscc_core_invert(jscc_core *core, jscc_error *error)
{
    jscc_echelon parities;
    bool ok = reduce_parities(core, &parities, error);
    if (ok && is_binary(core)) {
        take_binary_inverse(core, &parities);
    } else if (ok) {
        regularise_parities(core, &parities);
        ok = invert_circulants(core, error);
    }
    jscc_echelon_free(&parities);
    return ok;
}

size_t jscc_core_scratch_words(const jscc_core *core)
{
    return core->row_words + (1 + JSCC_PRODUCT_SCRATCH) * core->ring.words;
}

static void solve_bits(const jscc_core *core, uint8_t *blocks, size_t stride, uint64_t *given)
{
    memset(given, 0, core->row_words * sizeof *given);
    for (size_t i = 0; i < core->size; i++)
        given[i / 64] |= (uint64_t)blocks[i * stride] << (i % 64);
    for (size_t row = 0; row < core->size; row++) {
        uint64_t sum = 0;
        for (size_t i = 0; i < core->row_words; i++)
            sum ^= row_of(core, row)[i] & given[i];
        blocks[row * stride] = (uint8_t)__builtin_parityll(sum);
    }
}

static void solve_circulants(const jscc_core *core, uint8_t *blocks, size_t stride, uint64_t *given)
{
    const jscc_ring *ring = &core->ring;
    uint64_t *sum = given + core->row_words;
    for (size_t i = 0; i < core->size; i++)
        jscc_bits_to_words(blocks + i * stride, ring->circulant, given + i * ring->words);
    for (size_t row = 0; row < core->size; row++) {
        memset(sum, 0, ring->words * sizeof *sum);
        jscc_ring_add_products(ring, row_of(core, row), given, core->size, sum, sum + ring->words);
        jscc_bits_from_words(sum, ring->circulant, blocks + row * stride);
    }
}

void jscc_core_solve(const jscc_core *core, uint8_t *blocks, size_t stride, uint64_t *scratch)
{
    if (is_binary(core))
        solve_bits(core, blocks, stride, scratch);
    else
        solve_circulants(core, blocks, stride, scratch);
}
