/* Feed-forward gain control, and weighting by one over the local power. */
#include "link/burst/front_end/weighting.h"

#include "base/bits.h"
#include "link/burst/arithmetic.h"

#include <string.h>

enum {
    CELL_BLOCKS = JSCC_GAIN_CELL / JSCC_POWER_BLOCK,

    /* The sliding percentile covers the cells within this reach. A cell is JSCC_GAIN_CELL samples.
     */
    REACH = 32,

    /* To test whether the power is steady, it is averaged over stretches of this many cells. */
    STRETCH = 16
};

/* The reference level ignores interference that covers less than 60% of the window. A lower
 * percentile would tolerate more, but follow a rise in gain later. */
#define PERCENTILE 0.4F

/* The power counts as steady if its highest mean over a stretch is within this of the lowest. */
#define STEADY_RATIO 1.3F

/* These thresholds are powers over the reference level. Three blocks of noise exceed the first once
 * in 5000. */
#define LOUD_NEIGHBOURHOOD 1.65F
#define LOUD_BLOCK 3.0F
#define QUIET_BLOCK 1.2F
#define DROP 0.35F

/* Samples with less power than this are silence, and their gain would overflow. */
#define LEAST_POWER 1e-30F

jscc_weighting jscc_weighting_for(size_t capacity, jscc_arena *arena)
{
    const size_t cells = jscc_round_up(capacity, JSCC_SEGMENT_MULTIPLE) / JSCC_GAIN_CELL;
    return (jscc_weighting){jscc_arena_allocate(arena, cells, sizeof(float)),
                            jscc_arena_allocate(arena, cells, sizeof(float)),
                            jscc_arena_allocate(arena, cells * CELL_BLOCKS, sizeof(float))};
}

/* A cell that has lost half of its samples gets the power 0, which means that it is unknown. */
static void measure_cells(jscc_weighting *self, const jscc_segment *segment, size_t cells)
{
    segment->kernels->block_means(segment->weights, self->block_shares, cells * CELL_BLOCKS);
    for (size_t cell = 0; cell < cells; cell++) {
        float power = 0;
        float share = 0;
        for (size_t block = cell * CELL_BLOCKS; block < (cell + 1) * CELL_BLOCKS; block++) {
            power += segment->block_powers[block];
            share += self->block_shares[block];
        }
        self->cell_powers[cell] = 2 * share > CELL_BLOCKS ? power / share : 0;
    }
}

/* Returns the mean power if it is steady, and otherwise 0. */
static float steady_power(const jscc_weighting *self, size_t cells)
{
    float lowest = INFINITY;
    float highest = 0;
    double total = 0;
    size_t stretches = 0;
    float sum = 0;
    size_t known = 0;
    for (size_t cell = 0; cell < cells; cell++) {
        sum += self->cell_powers[cell];
        known += self->cell_powers[cell] > 0;
        if (known < STRETCH)
            continue;
        lowest = jscc_minf(lowest, sum);
        highest = jscc_maxf(highest, sum);
        total += sum;
        stretches++;
        sum = 0;
        known = 0;
    }
    const bool rest_agrees = sum * STRETCH <= STEADY_RATIO * highest * (float)known;
    const bool is_steady = stretches > 1 && highest <= STEADY_RATIO * lowest && rest_agrees;
    return is_steady ? (float)(total / (double)(stretches * STRETCH)) : 0;
}

typedef struct {
    float values[2 * REACH + 2];
    size_t count;
} sorted_window;

static size_t count_below(const sorted_window *window, float value)
{
    int below = 0;
    for (size_t i = 0; i < window->count; i++)
        below += window->values[i] < value;
    return (size_t)below;
}

static void insert(sorted_window *window, float value)
{
    if (!(value > 0))
        return;
    const size_t place = count_below(window, value);
    memmove(window->values + place + 1, window->values + place,
            (window->count++ - place) * sizeof value);
    window->values[place] = value;
}

static void erase(sorted_window *window, float value)
{
    if (!(value > 0))
        return;
    const size_t place = count_below(window, value);
    memmove(window->values + place, window->values + place + 1,
            (--window->count - place) * sizeof value);
}

static void find_percentiles(jscc_weighting *self, size_t cells)
{
    sorted_window window = {.count = 0};
    for (size_t cell = 0; cell < jscc_min(REACH, cells); cell++)
        insert(&window, self->cell_powers[cell]);
    for (size_t cell = 0; cell < cells; cell++) {
        if (cell + REACH < cells)
            insert(&window, self->cell_powers[cell + REACH]);
        if (cell > REACH)
            erase(&window, self->cell_powers[cell - REACH - 1]);
        self->levels[cell] =
            window.count > 0 ? window.values[(size_t)(PERCENTILE * (float)window.count)] : 0;
    }
}

/* Lowers a cell's level for a short drop in power that a percentile would miss, such as a step of
 * gain just before a segment ends. */
static float follow_drop(const jscc_weighting *self, size_t cell, size_t cells, float level)
{
    float sum = 0;
    int quiet = 0;
    for (size_t i = cell - jscc_min(cell, 2); i < jscc_min(cell + 3, cells); i++) {
        const bool is_quiet = self->cell_powers[i] > 0 && self->cell_powers[i] < DROP * level;
        sum += is_quiet ? self->cell_powers[i] : 0;
        quiet += is_quiet;
    }
    return quiet >= 3 ? sum / (float)quiet : level;
}

static void find_levels(jscc_weighting *self, jscc_segment *segment, size_t cells)
{
    const float steady = steady_power(self, cells);
    if (steady == 0)
        find_percentiles(self, cells);
    float lowest = INFINITY;
    float highest = 0;
    for (size_t cell = 0; cell < cells; cell++) {
        float level = steady > 0 ? steady : self->levels[cell];
        if (self->cell_powers[cell] < DROP * level)
            level = follow_drop(self, cell, cells, level);
        self->levels[cell] = level;
        segment->gains[cell] = level > LEAST_POWER ? 1 / sqrtf(level) : 0;
        lowest = level > 0 ? jscc_minf(lowest, level) : lowest;
        highest = jscc_maxf(highest, level);
    }
    segment->gain_varies = highest > STEADY_RATIO * lowest;
}

static float block_weight(const float *power, float level)
{
    const float around = (power[-1] + power[0] + power[1]) / 3;
    if (*power > LOUD_BLOCK * level)
        return level / jscc_maxf(*power, around);
    if (around > LOUD_NEIGHBOURHOOD * level && *power > QUIET_BLOCK * level)
        return level / jscc_minf(around, LOUD_BLOCK * *power);
    return 1;
}

double jscc_weighting_run(jscc_weighting *self, jscc_segment *segment, jscc_weighting_rule rule)
{
    const size_t cells = segment->count / JSCC_GAIN_CELL;
    measure_cells(self, segment, cells);
    find_levels(self, segment, cells);
    double total = 0;
    for (size_t block = 0; block < cells * CELL_BLOCKS; block++) {
        const size_t cell = block / CELL_BLOCKS;
        const float weight = block_weight(segment->block_powers + block, self->levels[cell]);
        float scale = segment->gains[cell];
        if (weight < 1) {
            scale *= rule == JSCC_EQUAL_POWER ? sqrtf(weight) : weight;
            for (size_t i = 0; i < JSCC_POWER_BLOCK; i++)
                segment->weights[block * JSCC_POWER_BLOCK + i] *= weight;
        }
        float *values = (float *)(segment->samples + block * JSCC_POWER_BLOCK);
        for (size_t i = 0; i < 2 * JSCC_POWER_BLOCK; i++)
            values[i] *= scale;
        total += weight * self->block_shares[block];
    }
    return total * JSCC_POWER_BLOCK;
}
