/* A protograph: the small graph, with parallel edges, that a code is many copies of. */
#ifndef JSCC_LDPC_PROTOGRAPH_H
#define JSCC_LDPC_PROTOGRAPH_H

#include <jansson.h>
#include <jscc/protograph.h>

enum {
    JSCC_MAX_PROTOGRAPH_ROWS = 256,
    JSCC_MAX_PROTOGRAPH_COLUMNS = 512,
    JSCC_MAX_PROTOGRAPH_EDGES = 4096,
    JSCC_MAX_PARALLEL_EDGES = 16
};

#define JSCC_PROTOGRAPH_FILE_VERSION 1

struct jscc_protograph {
    char name[128];
    double design_p;
    size_t rows;
    size_t columns;
    char roles[JSCC_MAX_PROTOGRAPH_COLUMNS + 1];
    uint8_t edges[JSCC_MAX_PROTOGRAPH_ROWS][JSCC_MAX_PROTOGRAPH_COLUMNS];
};

static inline bool jscc_role_is_source(char role)
{
    return role == 's' || role == 'b';
}

static inline bool jscc_role_is_sent(char role)
{
    return role == 't' || role == 'b';
}

/* Returns how many of the `roles` pass one of the tests above. */
size_t jscc_roles_count(const char *roles, bool (*test)(char role));

/* Accepts one letter for each of `columns`, with a source and something to send among them. */
bool jscc_roles_check(const char *roles, size_t columns, jscc_error *error);

/* Checks the roles against the protograph's columns, and copies them. NULL is an error. */
bool jscc_protograph_set_roles(jscc_protograph *protograph, const char *roles, jscc_error *error);

/* Returns the rate of a double protograph's source code: its source rows for each source column.
 * That is 0 if all rows are source rows, or if they are no fewer than the source columns. */
double jscc_protograph_compression(const jscc_protograph *protograph);

size_t jscc_protograph_row_degree(const jscc_protograph *protograph, size_t row);
size_t jscc_protograph_column_degree(const jscc_protograph *protograph, size_t column);

/* The parallel edges between one row and one column. */
typedef struct {
    uint16_t row;
    uint16_t column;
    uint16_t count;
} jscc_bundle;

/* Lists the bundles row by row, and returns how many there are. */
size_t jscc_protograph_bundles(const jscc_protograph *protograph, jscc_bundle *bundles);

/* Returns whether a row has an edge to a source column. In a double protograph, the source matrix's
 * do. */
bool jscc_protograph_is_source_row(const jscc_protograph *protograph, size_t row);

/* Returns the matrix as a JSON list of rows, or NULL if memory ran out. */
json_t *jscc_protograph_matrix_json(const jscc_protograph *protograph);

/* Accepts a protograph within the limits, in which every node has an edge. */
bool jscc_protograph_check_graph(const jscc_protograph *protograph, jscc_error *error);

#endif
