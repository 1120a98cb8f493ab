/* A search's limits on degrees and edges. */
#include "design/search/constraints.h"

#include "base/error.h"

static int above(int value, int limit)
{
    return value > limit ? value - limit : 0;
}

int jscc_constraints_excess(const jscc_space *space, const jscc_protograph *candidate)
{
    const jscc_constraints *limits = &space->constraints;
    int excess = 0;
    int edges = 0;
    for (size_t row = 0; row < candidate->rows; row++) {
        const int degree = (int)jscc_protograph_row_degree(candidate, row);
        edges += degree;
        if (space->free_rows[row])
            excess += above(limits->min_row_degree, degree) + above(degree, limits->max_row_degree);
    }
    int ones = 0;
    int twos = 0;
    int lightest_punctured = JSCC_MAX_DEGREE;
    int heaviest_other = 0;
    for (size_t column = 0; column < candidate->columns; column++) {
        if (!space->free_columns[column])
            continue;
        const int degree = (int)jscc_protograph_column_degree(candidate, column);
        excess += above(degree, limits->max_column_degree) + (degree == 0);
        if (jscc_role_is_source(candidate->roles[column]))
            excess += above(limits->min_source_degree, degree) - (degree == 0);
        ones += degree == 1;
        twos += degree == 2;
        if (candidate->roles[column] == 'p')
            lightest_punctured -= above(lightest_punctured, degree);
        else
            heaviest_other += above(degree, heaviest_other);
    }
    if (!limits->puncture_any)
        excess += above(heaviest_other, lightest_punctured);
    return excess + above(edges, limits->max_edges) + above(ones, limits->max_degree_one) +
           above(twos, limits->max_degree_two);
}

int jscc_fixed_edges(const jscc_space *space)
{
    int edges = (int)jscc_protograph_edge_count(&space->base);
    for (size_t i = 0; i < space->count; i++)
        edges -= space->base.edges[space->cells[i].row][space->cells[i].column];
    return edges;
}

static bool check_ranges(const jscc_constraints *limits, jscc_error *error)
{
    const struct {
        const char *what;
        double value;
        double least;
        double most;
    } ranges[] = {
        {"largest entry", limits->max_entry, 1, JSCC_MAX_PARALLEL_EDGES},
        {"limit on edges", limits->max_edges, 1, JSCC_MAX_PROTOGRAPH_EDGES},
        {"least row degree", limits->min_row_degree, 2, JSCC_MAX_DEGREE},
        {"largest row degree", limits->max_row_degree, 2, JSCC_MAX_DEGREE},
        {"largest column degree", limits->max_column_degree, 1, JSCC_MAX_DEGREE},
        {"least source degree", limits->min_source_degree, 1, limits->max_column_degree},
        {"limit on columns of degree 1", limits->max_degree_one, 0, JSCC_MAX_PROTOGRAPH_COLUMNS},
        {"limit on columns of degree 2", limits->max_degree_two, 0, JSCC_MAX_PROTOGRAPH_COLUMNS},
        {"number of kept columns", limits->kept_columns, 0, JSCC_MAX_PROTOGRAPH_COLUMNS},
        {"least source threshold", limits->min_source_threshold, 0, 0.5},
        {"least distance ratio", limits->min_distance_ratio, 0, 0.5},
    };
    for (size_t i = 0; i < JSCC_COUNT(ranges); i++)
        if (!(ranges[i].value >= ranges[i].least && ranges[i].value <= ranges[i].most))
            return jscc_reject(error, "the %s, %g, is out of range: %g to %g", ranges[i].what,
                               ranges[i].value, ranges[i].least, ranges[i].most);
    return true;
}

/* Rejects constraints that a count of edges shows to be impossible, in a space in which every entry
 * is free. */
static bool check_whole(const jscc_space *space, jscc_error *error)
{
    const jscc_constraints *limits = &space->constraints;
    const int rows = (int)space->base.rows;
    const int columns = (int)space->base.columns;
    const int column_most =
        limits->max_column_degree - above(limits->max_column_degree, rows * limits->max_entry);
    const int for_rows = rows * limits->min_row_degree;
    if (for_rows > columns * column_most)
        return jscc_reject(error,
                           "the constraints are impossible: rows of degree %d need %d edges, but "
                           "columns of degree %d at most hold %d",
                           limits->min_row_degree, for_rows, column_most, columns * column_most);
    const int beyond_one = above(columns, limits->max_degree_one);
    const int beyond_two = above(beyond_one, limits->max_degree_two);
    if ((beyond_one > 0 && column_most < 2) || (beyond_two > 0 && column_most < 3))
        return jscc_reject(error,
                           "the constraints are impossible: no column's degree can exceed %d, but "
                           "only %d of %d may have degree 1, and %d degree 2",
                           column_most, limits->max_degree_one, columns, limits->max_degree_two);
    const int needed = for_rows + above(columns + beyond_one + beyond_two, for_rows);
    if (needed > limits->max_edges)
        return jscc_reject(error,
                           "the constraints are impossible: the limits on degrees need %d edges, "
                           "but only %d are allowed",
                           needed, limits->max_edges);
    return true;
}

bool jscc_constraints_check(const jscc_space *space, jscc_error *error)
{
    if (!check_ranges(&space->constraints, error))
        return false;
    if (space->whole)
        return check_whole(space, error);
    int needed = jscc_fixed_edges(space);
    for (size_t row = 0; row < space->base.rows; row++)
        needed += space->free_rows[row];
    if (needed > space->constraints.max_edges)
        return jscc_reject(
            error,
            "the constraints are impossible: %d edges are allowed, but %d are fixed, "
            "and each free row needs more",
            space->constraints.max_edges, jscc_fixed_edges(space));
    return true;
}
