/* What a search chooses from: a protograph, the entries that may change, and the constraints. */
#ifndef JSCC_DESIGN_SEARCH_SPACE_H
#define JSCC_DESIGN_SEARCH_SPACE_H

#include "ldpc/protograph.h"

#include <jscc/search.h>

enum {
    JSCC_MAX_CELLS = 1024
};

typedef struct {
    uint16_t row;
    uint16_t column;
} jscc_cell;

/* A candidate's value for each free entry. */
typedef struct {
    uint8_t genes[JSCC_MAX_CELLS];
} jscc_genome;

typedef struct {
    jscc_protograph base;

    /* The free entries, column by column. The untransmitted columns come first, since the source
     * threshold depends on no others. */
    jscc_cell cells[JSCC_MAX_CELLS];
    size_t count;
    size_t untransmitted_count;
    bool free_rows[JSCC_MAX_PROTOGRAPH_ROWS];
    bool free_columns[JSCC_MAX_PROTOGRAPH_COLUMNS];

    /* Every entry is free, so permuting rows, or columns of one role, stays within the space.
     * Otherwise the base is the user's, and a candidate to start from. */
    bool whole;

    jscc_constraints constraints; /* with nothing left JSCC_USUAL */
    const char *large_strategy;   /* the strategy for a space that is too large to exhaust */
} jscc_space;

/* Writes the free entries into a copy of the base. */
static inline void jscc_space_fill(const jscc_space *space, const jscc_genome *genome,
                                   jscc_protograph *protograph)
{
    for (size_t i = 0; i < space->count; i++)
        protograph->edges[space->cells[i].row][space->cells[i].column] = genome->genes[i];
}

#endif
