/* A lifted graph under construction, and Dijkstra's search through it. */
#include "ldpc/lifting/graph.h"

#include "base/bits.h"
#include "base/error.h"

#include <stdlib.h>
#include <string.h>

/* Reliabilities follow -ln of the Bhattacharyya parameter at p = 0.04 and -5 dB, where a source
 * bit is worth three transmitted ones. An edge that leaves the cycle costs what closing it off
 * usually does: a higher cost favours ACE over girth. No variable costs more than a few open
 * edges, or cycles of four through the busiest would look harmless. */
enum {
    TRANSMITTED_COST = 2,
    SOURCE_COST = 6,
    OPEN_EDGE_COST = 8,
    LARGEST_COST = 4 * OPEN_EDGE_COST,
    BUCKETS = 64 /* more than any step costs */
};

/* The rows or the columns. */
typedef struct {
    size_t count;
    size_t width; /* the room for each one's edges */
    jscc_edge *edges;
    uint8_t *degree;
    uint8_t *cost;      /* of a column with all its edges open; of an open edge into a row */
    uint32_t *distance; /* of each lifted node; JSCC_NO_CYCLE until a search reaches it */
    uint32_t *reached;  /* the lifted nodes whose distance is set */
    size_t reached_count;
} side;

typedef struct {
    uint32_t row;
    uint32_t lane;
    uint32_t next; /* in the same bucket; 0 ends it */
} visit;

struct jscc_graph {
    jscc_graph_shape shape;
    side rows;
    side columns;
    size_t column_order[JSCC_MAX_PROTOGRAPH_COLUMNS];

    size_t work;
    visit *visits;
    uint32_t visit_count;
    uint32_t buckets[BUCKETS]; /* the waiting visits, by distance */
};

/* More than a search adds after it has last looked at its budget. */
static size_t search_room(const jscc_graph *graph)
{
    return graph->shape.search_budget + (graph->rows.width + 1) * (graph->columns.width + 1);
}

static bool side_allocate(side *nodes, const jscc_graph *graph, jscc_error *error)
{
    const size_t lifted = nodes->count * graph->shape.circulant;
    nodes->edges = jscc_allocate(nodes->count * nodes->width, sizeof *nodes->edges, error);
    nodes->degree = jscc_allocate(nodes->count, 1, error);
    nodes->cost = jscc_allocate(nodes->count, 1, error);
    nodes->distance = jscc_allocate(lifted, sizeof *nodes->distance, error);
    nodes->reached = jscc_allocate(lifted, sizeof *nodes->reached, error);
    if (!nodes->edges || !nodes->degree || !nodes->cost || !nodes->distance || !nodes->reached)
        return false;
    for (size_t i = 0; i < lifted; i++)
        nodes->distance[i] = JSCC_NO_CYCLE;
    return true;
}

static void side_free(side *nodes)
{
    free(nodes->edges);
    free(nodes->degree);
    free(nodes->cost);
    free(nodes->distance);
    free(nodes->reached);
}

static jscc_edge *side_edges(const side *nodes, size_t node)
{
    return nodes->edges + node * nodes->width;
}

static size_t reliability(char role)
{
    return (size_t)jscc_role_is_source(role) * SOURCE_COST +
           (size_t)jscc_role_is_sent(role) * TRANSMITTED_COST;
}

/* A column of degree 1 closes off any edge into its row, at no more than its own reliability. */
static size_t open_edge_cost(const jscc_protograph *protograph, size_t row)
{
    size_t cost = OPEN_EDGE_COST;
    for (size_t column = 0; column < protograph->columns; column++)
        if (protograph->edges[row][column] &&
            jscc_protograph_column_degree(protograph, column) == 1)
            cost = jscc_min(cost, reliability(protograph->roles[column]));
    return cost;
}

static void set_costs(jscc_graph *graph)
{
    const jscc_protograph *protograph = graph->shape.protograph;
    const size_t copies = graph->shape.copies;
    const bool ace = graph->shape.costs == JSCC_COSTS_ACE;
    for (size_t row = 0; ace && row < protograph->rows; row++)
        memset(graph->rows.cost + row * copies, (int)open_edge_cost(protograph, row), copies);
    for (size_t column = 0; column < protograph->columns; column++) {
        size_t cost = ace ? jscc_max(reliability(protograph->roles[column]), 1) : 1;
        for (size_t row = 0; row < protograph->rows; row++)
            cost += (size_t)protograph->edges[row][column] * graph->rows.cost[row * copies];
        memset(graph->columns.cost + column * copies, (int)jscc_min(cost, LARGEST_COST), copies);
    }
}

/* Returns a key that sorts columns by cost, and then by degree. */
static size_t column_rank(const jscc_graph *graph, size_t column)
{
    const size_t cost = graph->columns.cost[column * graph->shape.copies];
    return cost * (JSCC_MAX_DEGREE + 1) +
           jscc_protograph_column_degree(graph->shape.protograph, column);
}

static void order_columns(jscc_graph *graph)
{
    size_t *order = graph->column_order;
    for (size_t column = 0; column < graph->shape.protograph->columns; column++) {
        const size_t rank = column_rank(graph, column);
        size_t place = column;
        for (; place > 0 && column_rank(graph, order[place - 1]) > rank; place--)
            order[place] = order[place - 1];
        order[place] = column;
    }
}

jscc_graph *jscc_graph_create(const jscc_graph_shape *shape, jscc_error *error)
{
    jscc_graph *graph = jscc_allocate(1, sizeof *graph, error);
    if (!graph)
        return NULL;
    const jscc_protograph *protograph = shape->protograph;
    graph->shape = *shape;
    graph->rows.count = protograph->rows * shape->copies;
    graph->columns.count = protograph->columns * shape->copies;
    for (size_t i = 0; i < protograph->rows; i++)
        graph->rows.width = jscc_max(graph->rows.width, jscc_protograph_row_degree(protograph, i));
    for (size_t i = 0; i < protograph->columns; i++)
        graph->columns.width =
            jscc_max(graph->columns.width, jscc_protograph_column_degree(protograph, i));
    graph->visits = jscc_allocate(search_room(graph), sizeof *graph->visits, error);
    if (!graph->visits || !side_allocate(&graph->rows, graph, error) ||
        !side_allocate(&graph->columns, graph, error)) {
        jscc_graph_destroy(graph);
        return NULL;
    }
    set_costs(graph);
    order_columns(graph);
    return graph;
}

void jscc_graph_destroy(jscc_graph *graph)
{
    if (!graph)
        return;
    side_free(&graph->rows);
    side_free(&graph->columns);
    free(graph->visits);
    free(graph);
}

/* Keeps a node's edges in order. */
static void side_add(side *nodes, size_t node, size_t other, size_t shift)
{
    jscc_edge *edges = side_edges(nodes, node);
    size_t place = nodes->degree[node]++;
    for (; place > 0 && edges[place - 1].node > other; place--)
        edges[place] = edges[place - 1];
    edges[place] = (jscc_edge){(uint32_t)other, (uint32_t)shift};
}

static void side_remove(side *nodes, size_t node, size_t other)
{
    jscc_edge *edges = side_edges(nodes, node);
    size_t kept = 0;
    for (size_t i = 0; i < nodes->degree[node]; i++)
        if (edges[i].node != other)
            edges[kept++] = edges[i];
    nodes->degree[node] = (uint8_t)kept;
}

/* Returns the shift of the same block, seen from its column. */
static size_t reverse(const jscc_graph *graph, size_t shift)
{
    return shift ? graph->shape.circulant - shift : 0;
}

void jscc_graph_add(jscc_graph *graph, size_t row, size_t column, size_t shift)
{
    side_add(&graph->rows, row, column, shift);
    side_add(&graph->columns, column, row, reverse(graph, shift));
}

void jscc_graph_remove(jscc_graph *graph, size_t row, size_t column)
{
    side_remove(&graph->rows, row, column);
    side_remove(&graph->columns, column, row);
}

bool jscc_graph_has(const jscc_graph *graph, size_t row, size_t column)
{
    for (size_t i = 0; i < graph->columns.degree[column]; i++)
        if (side_edges(&graph->columns, column)[i].node == row)
            return true;
    return false;
}

size_t jscc_graph_row_degree(const jscc_graph *graph, size_t row)
{
    return graph->rows.degree[row];
}

const size_t *jscc_graph_column_order(const jscc_graph *graph)
{
    return graph->column_order;
}

static void side_forget(side *nodes)
{
    for (size_t i = 0; i < nodes->reached_count; i++)
        nodes->distance[nodes->reached[i]] = JSCC_NO_CYCLE;
    nodes->reached_count = 0;
}

/* Records `distance` for a lifted node if it beats the one before. */
static inline bool side_improve(side *nodes, size_t lifted, uint32_t distance)
{
    if (distance >= nodes->distance[lifted])
        return false;
    if (nodes->distance[lifted] == JSCC_NO_CYCLE)
        nodes->reached[nodes->reached_count++] = (uint32_t)lifted;
    nodes->distance[lifted] = distance;
    return true;
}

static inline uint32_t rotate(uint32_t lane, uint32_t shift, size_t circulant)
{
    const uint32_t sum = lane + shift;
    return sum < circulant ? sum : sum - (uint32_t)circulant;
}

/* Leaves a variable, whose distance counts its edges as open, by each edge but the way in. */
static inline void leave_variable(jscc_graph *graph, size_t column, uint32_t lane, size_t way_in,
                                  uint32_t distance)
{
    const size_t circulant = graph->shape.circulant;
    const size_t degree = graph->columns.degree[column];
    const jscc_edge *edges = side_edges(&graph->columns, column);
    graph->work += degree;
    for (size_t i = 0; i < degree; i++) {
        const uint32_t row = edges[i].node;
        const uint32_t check_lane = rotate(lane, edges[i].shift, circulant);
        const uint32_t arrival = distance - graph->rows.cost[row];
        if (row == way_in || !side_improve(&graph->rows, row * circulant + check_lane, arrival))
            continue;
        uint32_t *bucket = &graph->buckets[arrival % BUCKETS];
        graph->visits[++graph->visit_count] = (visit){row, check_lane, *bucket};
        *bucket = graph->visit_count;
    }
}

static void leave_check(jscc_graph *graph, visit check, uint32_t distance)
{
    const size_t circulant = graph->shape.circulant;
    const size_t degree = graph->rows.degree[check.row];
    const jscc_edge *edges = side_edges(&graph->rows, check.row);
    graph->work += degree;
    distance -= graph->rows.cost[check.row];
    for (size_t i = 0; i < degree; i++) {
        const uint32_t column = edges[i].node;
        const uint32_t lane = rotate(check.lane, edges[i].shift, circulant);
        const uint32_t arrival = distance + graph->columns.cost[column];
        if (side_improve(&graph->columns, column * circulant + lane, arrival))
            leave_variable(graph, column, lane, check.row, arrival);
    }
}

void jscc_graph_explore(jscc_graph *graph, size_t column, size_t first_row, size_t count)
{
    const size_t circulant = graph->shape.circulant;
    side_forget(&graph->rows);
    side_forget(&graph->columns);
    memset(graph->buckets, 0, sizeof graph->buckets);
    graph->visit_count = 0;
    graph->work = 0;
    side_improve(&graph->columns, column * circulant, 0);
    leave_variable(graph, column, 0, SIZE_MAX, graph->columns.cost[column]);

    size_t unreached = count * circulant;
    uint32_t distance = 0;
    for (uint32_t done = 0; done < graph->visit_count; done++) {
        while (!graph->buckets[distance % BUCKETS])
            distance++;
        const visit check = graph->visits[graph->buckets[distance % BUCKETS]];
        graph->buckets[distance % BUCKETS] = check.next;
        if (graph->rows.distance[check.row * circulant + check.lane] != distance)
            continue;
        unreached -= check.row - first_row < count;
        if (unreached == 0 || graph->work >= graph->shape.search_budget)
            return;
        leave_check(graph, check, distance);
    }
}

uint32_t jscc_graph_cycle_cost(const jscc_graph *graph, size_t row, size_t shift)
{
    const size_t lifted = row * graph->shape.circulant + reverse(graph, shift);
    const uint32_t distance = graph->rows.distance[lifted];
    return distance == JSCC_NO_CYCLE ? distance : distance - graph->rows.cost[row];
}

bool jscc_graph_to_matrix(const jscc_graph *graph, jscc_matrix *matrix, jscc_error *error)
{
    const side *rows = &graph->rows;
    const size_t edges = jscc_protograph_edge_count(graph->shape.protograph) * graph->shape.copies;
    if (!jscc_matrix_init(matrix, rows->count, graph->columns.count, graph->shape.circulant, edges,
                          error))
        return false;
    for (size_t row = 0; row < rows->count; row++) {
        matrix->row_start[row + 1] = matrix->row_start[row] + rows->degree[row];
        memcpy(jscc_matrix_row(matrix, row), side_edges(rows, row),
               rows->degree[row] * sizeof(jscc_edge));
    }
    return true;
}
