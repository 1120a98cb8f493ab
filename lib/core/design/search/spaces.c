/* The search spaces, each with its default constraints. */
#include "design/search/spaces.h"

#include "base/bits.h"
#include "base/error.h"
#include "design/search/constraints.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The free entries are those where a free row meets a free column. */
static bool list_cells(jscc_space *space, jscc_error *error)
{
    const jscc_protograph *base = &space->base;
    size_t count = 0;
    for (int sent = 0; sent <= 1; sent++) {
        space->untransmitted_count = count;
        for (size_t column = 0; column < base->columns; column++) {
            if (!space->free_columns[column] || jscc_role_is_sent(base->roles[column]) != sent)
                continue;
            for (size_t row = 0; row < base->rows; row++)
                if (space->free_rows[row] && count++ < JSCC_MAX_CELLS)
                    space->cells[count - 1] = (jscc_cell){(uint16_t)row, (uint16_t)column};
        }
    }
    if (count > JSCC_MAX_CELLS)
        return jscc_reject(error,
                           "the search is too large to finish: it has %zu free entries, and the "
                           "limit is %d",
                           count, JSCC_MAX_CELLS);
    space->count = count;
    return count > 0 || jscc_reject(error, "no entry is left for the search to change");
}

static void settle(int *constraint, size_t usual)
{
    if (*constraint == JSCC_USUAL)
        *constraint = (int)usual;
}

/* Gives the loosest value to each constraint that has none yet, and checks them. Frees the space on
 * failure. */
static jscc_space *finish(jscc_space *space, jscc_error *error)
{
    jscc_constraints *limits = &space->constraints;
    settle(&limits->max_edges, JSCC_MAX_PROTOGRAPH_EDGES);
    settle(&limits->min_row_degree, 2);
    settle(&limits->max_column_degree, JSCC_MAX_DEGREE);
    settle(&limits->min_source_degree, 1);
    settle(&limits->max_row_degree, JSCC_MAX_DEGREE);
    settle(&limits->max_degree_one, JSCC_MAX_PROTOGRAPH_COLUMNS);
    settle(&limits->max_degree_two, JSCC_MAX_PROTOGRAPH_COLUMNS);
    limits->puncture_any |= !space->whole;
    if (list_cells(space, error) && jscc_constraints_check(space, error))
        return space;
    free(space);
    return NULL;
}

static bool is_punctured(char role)
{
    return role == 'p';
}

static bool check_shape(size_t rows, const char *roles, jscc_error *error)
{
    const size_t columns = strlen(roles);
    if (!jscc_roles_check(roles, columns, error))
        return false;
    if (rows > JSCC_MAX_PROTOGRAPH_ROWS || columns > JSCC_MAX_PROTOGRAPH_COLUMNS)
        return jscc_reject(error,
                           "the search is too large to finish: a protograph has at most %d rows "
                           "and %d columns",
                           JSCC_MAX_PROTOGRAPH_ROWS, JSCC_MAX_PROTOGRAPH_COLUMNS);
    const size_t unknowns = columns - jscc_roles_count(roles, jscc_role_is_source);
    if (rows != unknowns)
        return jscc_reject(error,
                           "%zu rows cannot encode the columns \"%.80s\": they need %zu, one for "
                           "each p or t",
                           rows, roles, unknowns);
    return true;
}

/* The usual constraints are Zhan and Lau's conditions (i) and (iii) to (vi). */
jscc_space *jscc_fstct_space(size_t rows, const char *roles, const jscc_constraints *constraints,
                             jscc_error *error)
{
    jscc_space *space =
        check_shape(rows, roles, error) ? jscc_allocate(1, sizeof *space, error) : NULL;
    if (!space)
        return NULL;
    jscc_protograph *base = &space->base;
    snprintf(base->roles, sizeof base->roles, "%s", roles);
    base->rows = rows;
    base->columns = strlen(roles);
    memset(space->free_rows, true, base->rows);
    memset(space->free_columns, true, base->columns);
    space->whole = true;
    space->large_strategy = "differential";

    const size_t sources = base->columns - rows;
    jscc_constraints *limits = &space->constraints;
    *limits = *constraints;
    settle(&limits->max_entry, 3);
    settle(&limits->min_row_degree, 3);
    settle(&limits->max_column_degree, jscc_min(jscc_max(3 * rows, 4) - 1, JSCC_MAX_DEGREE));
    settle(&limits->max_degree_one, 1);
    settle(&limits->max_degree_two,
           sources - jscc_min(jscc_roles_count(roles, is_punctured), sources));
    return finish(space, error);
}

/* The default constraints keep a code fast, since denser graphs gain almost nothing. They also keep
 * PEXIT accurate: a source column of low degree sends little but its prior, which is not Gaussian.
 */
jscc_space *jscc_open_space(const char *roles, const jscc_constraints *constraints,
                            jscc_error *error)
{
    const size_t columns = strlen(roles);
    jscc_constraints limits = *constraints;
    limits.puncture_any = true;
    settle(&limits.max_column_degree, 16);
    settle(&limits.min_source_degree, 3);
    settle(&limits.max_row_degree, 16);
    settle(&limits.max_edges, jscc_min(9 * columns / 2, JSCC_MAX_PROTOGRAPH_EDGES));
    settle(&limits.max_degree_one, JSCC_MAX_PROTOGRAPH_COLUMNS);
    settle(&limits.max_degree_two, JSCC_MAX_PROTOGRAPH_COLUMNS);
    return jscc_fstct_space(columns - jscc_roles_count(roles, jscc_role_is_source), roles, &limits,
                            error);
}

/* Frees the rows of a double protograph's source matrix, or those of its channel matrix. */
static jscc_space *split_double(const jscc_protograph *protograph,
                                const jscc_constraints *constraints, bool source_side,
                                jscc_error *error)
{
    jscc_space *space = jscc_protograph_check_encodable(protograph, error)
                            ? jscc_allocate(1, sizeof *space, error)
                            : NULL;
    if (!space)
        return NULL;
    space->base = *protograph;
    space->constraints = *constraints;
    size_t source_rows = 0;
    for (size_t row = 0; row < protograph->rows; row++) {
        const bool is_source = constraints->source_rows == JSCC_USUAL
                                   ? jscc_protograph_is_source_row(protograph, row)
                                   : (int)row < constraints->source_rows;
        space->free_rows[row] = is_source == source_side;
        source_rows += is_source;
    }
    if (source_rows > 0 && source_rows < protograph->rows)
        return space;
    jscc_reject(error,
                "%s is not a double protograph: %zu of its %zu rows count as the source matrix's; "
                "give their number if channel rows have source edges too",
                protograph->name, source_rows, protograph->rows);
    free(space);
    return NULL;
}

static size_t largest_free_entry(const jscc_space *space, size_t column)
{
    size_t largest = 0;
    for (size_t row = 0; row < space->base.rows; row++)
        if (space->free_rows[row])
            largest = jscc_max(largest, space->base.edges[row][column]);
    return largest;
}

jscc_space *jscc_linking_space(const jscc_protograph *protograph,
                               const jscc_constraints *constraints, jscc_error *error)
{
    jscc_space *space = split_double(protograph, constraints, true, error);
    if (!space)
        return NULL;
    for (size_t column = 0; column < protograph->columns; column++)
        space->free_columns[column] = !jscc_role_is_source(protograph->roles[column]) &&
                                      (constraints->link_any || largest_free_entry(space, column));
    space->large_strategy = "differential";
    settle(&space->constraints.max_entry, 2);
    return finish(space, error);
}

/* The usual constraints are those that the given protograph meets, as in Xu, Song, Zheng and Wang:
 * no more edges, and no more of the weak columns that cost distance. */
jscc_space *jscc_complexity_space(const jscc_protograph *protograph,
                                  const jscc_constraints *constraints, jscc_error *error)
{
    jscc_space *space = split_double(protograph, constraints, false, error);
    if (!space)
        return NULL;
    size_t largest = 1;
    size_t of_degree[3] = {0};
    int channel_columns = 0;
    for (size_t column = 0; column < protograph->columns; column++) {
        if (jscc_role_is_source(protograph->roles[column]) ||
            channel_columns++ < constraints->kept_columns)
            continue;
        space->free_columns[column] = true;
        largest = jscc_max(largest, largest_free_entry(space, column));
        const size_t degree = jscc_protograph_column_degree(protograph, column);
        if (degree < JSCC_COUNT(of_degree))
            of_degree[degree]++;
    }
    space->large_strategy = "genetic";
    settle(&space->constraints.max_entry, largest);
    settle(&space->constraints.max_edges, jscc_protograph_edge_count(protograph));
    settle(&space->constraints.max_degree_one, of_degree[1]);
    settle(&space->constraints.max_degree_two, of_degree[2]);
    return finish(space, error);
}
