/* A protograph's degrees and rates, and what makes one valid. */
#include "ldpc/protograph.h"

#include "base/error.h"
#include "channel/units.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

size_t jscc_roles_count(const char *roles, bool (*test)(char role))
{
    size_t count = 0;
    for (; *roles; roles++)
        count += test(*roles);
    return count;
}

bool jscc_roles_check(const char *roles, size_t columns, jscc_error *error)
{
    const size_t valid = strspn(roles, "sptb");
    if (roles[valid])
        return jscc_reject(error,
                           "letter %zu of the column roles \"%.80s\" is not s (source), "
                           "p (punctured), t (transmitted) or b (both s and t)",
                           valid + 1, roles);
    if (valid != columns)
        return jscc_reject(error, "the matrix has %zu columns, but \"%.80s\" gives %zu roles",
                           columns, roles, valid);
    if (!jscc_roles_count(roles, jscc_role_is_source))
        return jscc_reject(error, "the roles \"%.80s\" have no source column (s or b)", roles);
    if (!jscc_roles_count(roles, jscc_role_is_sent))
        return jscc_reject(error, "the roles \"%.80s\" have no transmitted column (t or b)", roles);
    return true;
}

bool jscc_protograph_set_roles(jscc_protograph *protograph, const char *roles, jscc_error *error)
{
    if (!roles)
        return jscc_reject(error, "the column roles are missing; give a letter a column, such as "
                                  "ssptt, as \"columns\" in JSON, as a heading, or with --columns");
    char lower[2 * sizeof protograph->roles] = "";
    for (size_t i = 0; roles[i] && i + 1 < sizeof lower; i++)
        lower[i] = strchr("SPTB", roles[i]) ? (char)(roles[i] - 'A' + 'a') : roles[i];
    if (!jscc_roles_check(lower, protograph->columns, error))
        return false;
    memcpy(protograph->roles, lower, protograph->columns + 1);
    return true;
}

size_t jscc_protograph_row_degree(const jscc_protograph *protograph, size_t row)
{
    size_t degree = 0;
    for (size_t column = 0; column < protograph->columns; column++)
        degree += protograph->edges[row][column];
    return degree;
}

size_t jscc_protograph_column_degree(const jscc_protograph *protograph, size_t column)
{
    size_t degree = 0;
    for (size_t row = 0; row < protograph->rows; row++)
        degree += protograph->edges[row][column];
    return degree;
}

size_t jscc_protograph_edge_count(const jscc_protograph *protograph)
{
    size_t count = 0;
    for (size_t row = 0; row < protograph->rows; row++)
        count += jscc_protograph_row_degree(protograph, row);
    return count;
}

size_t jscc_protograph_bundles(const jscc_protograph *protograph, jscc_bundle *bundles)
{
    size_t count = 0;
    for (size_t row = 0; row < protograph->rows; row++)
        for (size_t column = 0; column < protograph->columns; column++)
            if (protograph->edges[row][column])
                bundles[count++] =
                    (jscc_bundle){(uint16_t)row, (uint16_t)column, protograph->edges[row][column]};
    return count;
}

void jscc_protograph_destroy(jscc_protograph *protograph)
{
    free(protograph);
}

const char *jscc_protograph_name(const jscc_protograph *protograph)
{
    return protograph->name;
}

const char *jscc_protograph_roles(const jscc_protograph *protograph)
{
    return protograph->roles;
}

double jscc_protograph_design_p(const jscc_protograph *protograph)
{
    return protograph->design_p;
}

size_t jscc_protograph_rows(const jscc_protograph *protograph)
{
    return protograph->rows;
}

size_t jscc_protograph_columns(const jscc_protograph *protograph)
{
    return protograph->columns;
}

unsigned jscc_protograph_entry(const jscc_protograph *protograph, size_t row, size_t column)
{
    const bool inside = row < protograph->rows && column < protograph->columns;
    return inside ? protograph->edges[row][column] : 0;
}

static double source_columns(const char *roles)
{
    return (double)jscc_roles_count(roles, jscc_role_is_source);
}

double jscc_protograph_rate(const jscc_protograph *protograph)
{
    return source_columns(protograph->roles) /
           (double)jscc_roles_count(protograph->roles, jscc_role_is_sent);
}

double jscc_protograph_edges_per_source_bit(const jscc_protograph *protograph)
{
    return (double)jscc_protograph_edge_count(protograph) / source_columns(protograph->roles);
}

bool jscc_protograph_is_source_row(const jscc_protograph *protograph, size_t row)
{
    for (size_t column = 0; column < protograph->columns; column++)
        if (protograph->edges[row][column] && jscc_role_is_source(protograph->roles[column]))
            return true;
    return false;
}

double jscc_protograph_compression(const jscc_protograph *protograph)
{
    size_t source_rows = 0;
    for (size_t row = 0; row < protograph->rows; row++)
        source_rows += jscc_protograph_is_source_row(protograph, row);
    const double share = (double)source_rows / source_columns(protograph->roles);
    return share < 1 && source_rows < protograph->rows ? share : 0;
}

bool jscc_protograph_snr_per_source_bit(const jscc_protograph *protograph, double snr_db,
                                        const char *unit, double *source_snr_db, jscc_error *error)
{
    const jscc_snr_units units = {protograph->name, 1 / jscc_protograph_rate(protograph),
                                  jscc_protograph_compression(protograph)};
    return jscc_snr_convert(units, snr_db, unit, source_snr_db, error);
}

static bool check_degree(const char *kind, size_t index, size_t degree, jscc_error *error)
{
    if (degree == 0)
        return jscc_reject(error, "%s %zu of the matrix has no edges", kind, index + 1);
    if (degree > JSCC_MAX_DEGREE)
        return jscc_reject(error, "%s %zu of the matrix has %zu edges; the limit is %d", kind,
                           index + 1, degree, JSCC_MAX_DEGREE);
    return true;
}

bool jscc_protograph_check_graph(const jscc_protograph *protograph, jscc_error *error)
{
    for (size_t row = 0; row < protograph->rows; row++)
        if (!check_degree("row", row, jscc_protograph_row_degree(protograph, row), error))
            return false;
    for (size_t column = 0; column < protograph->columns; column++)
        if (!check_degree("column", column, jscc_protograph_column_degree(protograph, column),
                          error))
            return false;
    const size_t edges = jscc_protograph_edge_count(protograph);
    if (edges > JSCC_MAX_PROTOGRAPH_EDGES)
        return jscc_reject(error, "the matrix has %zu edges; the limit is %d", edges,
                           JSCC_MAX_PROTOGRAPH_EDGES);
    return true;
}

typedef struct {
    size_t owner[JSCC_MAX_PROTOGRAPH_COLUMNS]; /* the column's row, counted from 1; 0 if free */
    bool tried[JSCC_MAX_PROTOGRAPH_COLUMNS];
} matching;

/* Gives `row` a non-source column, moving earlier rows to others where needed (Kuhn). */
static bool match_row(const jscc_protograph *protograph, size_t row, matching *state)
{
    for (size_t column = 0; column < protograph->columns; column++) {
        if (!protograph->edges[row][column] || jscc_role_is_source(protograph->roles[column]) ||
            state->tried[column])
            continue;
        state->tried[column] = true;
        if (!state->owner[column] || match_row(protograph, state->owner[column] - 1, state)) {
            state->owner[column] = row + 1;
            return true;
        }
    }
    return false;
}

bool jscc_protograph_check_encodable(const jscc_protograph *protograph, jscc_error *error)
{
    const size_t unknowns =
        protograph->columns - jscc_roles_count(protograph->roles, jscc_role_is_source);
    if (unknowns != protograph->rows)
        return jscc_reject(error,
                           "the protograph cannot encode: it needs as many non-source columns "
                           "(p or t) as rows, but has %zu and %zu",
                           unknowns, protograph->rows);
    matching state = {0};
    for (size_t row = 0; row < protograph->rows; row++) {
        memset(state.tried, 0, sizeof state.tried);
        if (!match_row(protograph, row, &state))
            return jscc_reject(error,
                               "the protograph cannot encode: no non-source column (p or t) is "
                               "left for row %zu to solve for",
                               row + 1);
    }
    return true;
}
