/* Where the 8-bit decoder keeps each block column, and when. */
#include "ldpc/decoding/int8_plan.h"

#include "base/bits.h"
#include "base/error.h"

#include <stdlib.h>

typedef struct {
    size_t buffer; /* an offset into the beliefs */
    size_t rotation;
} place;

/* A block column on its way through an iteration. */
typedef struct {
    place home;
    place now;
    size_t spares; /* the first of its other buffers */
    size_t degree;
    size_t visits;
} journey;

/* Finer steps lose less in the waterfall, but leave less range before a value saturates. A message
 * can outweigh two inputs, or bits with one strong check would have a floor; but a narrow belief
 * must survive one wrong message. */
static const jscc_int8_precision narrow = {
    .belief_bytes = 1,
    .steps = 6,
    .input_cap = 33,
    .message_cap = 72,
    .early_message_cap = 50, /* at 72, one frame in 10,000 collapses as it converges */
    .correction = {4, 3, 3, 2, 2, 1, 1, 1, 0, 0, 0, 0, 0, 0, 0, 0},
};

static const jscc_int8_precision wide = {
    .belief_bytes = 2,
    .steps = 8,
    .input_cap = 56,
    .message_cap = INT8_MAX,
    .correction = {6, 5, 4, 3, 3, 2, 2, 1, 1, 1, 1, 1, 0, 0, 0, 0},
};

/* Wide beliefs decode a quarter slower. Narrow ones lose 0.07 dB at a column degree of 17. */
enum {
    LARGEST_NARROW_DEGREE = 8
};

static const jscc_int8_precision *choose_precision(const journey *columns, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (columns[i].degree > LARGEST_NARROW_DEGREE)
            return &wide;
    return &narrow;
}

/* Many columns of degree 2 make long chains, in which small messages lose frames: a third more at
 * FER 0.0001 for AR3A, which has two in five. */
static bool has_long_chains(const journey *columns, size_t count)
{
    size_t twos = 0;
    for (size_t i = 0; i < count; i++)
        twos += columns[i].degree == 2;
    return 4 * twos > count;
}

/* A layer must not write the buffer that it reads, except for a column of degree 1, which never
 * rotates. So a column alternates between home and a spare, and an odd degree takes a second
 * spare to end at home. */
static size_t spare_count(size_t degree)
{
    return degree == 1 ? 0 : 1 + degree % 2;
}

static size_t next_buffer(const journey *column, size_t buffer_length)
{
    const size_t visits_left = column->degree - column->visits;
    if (column->visits == 0 && spare_count(column->degree) == 2)
        return column->spares + buffer_length;
    return visits_left % 2 ? column->home.buffer : column->spares;
}

/* A check with two punctured bits has nothing to say at first. So an iteration goes round from the
 * first row that has the fewest, which saves about half an iteration a frame. */
static size_t first_row(const jscc_ldpc_code *code)
{
    const jscc_matrix *matrix = &code->matrix;
    size_t best = 0;
    size_t fewest = SIZE_MAX;
    for (size_t row = 0; row < matrix->rows; row++) {
        size_t punctured = 0;
        for (size_t i = 0; i < jscc_matrix_degree(matrix, row); i++)
            punctured += code->block_roles[jscc_matrix_row(matrix, row)[i].node] == 'p';
        if (punctured < fewest) {
            fewest = punctured;
            best = row;
        }
    }
    return best;
}

/* Returns the length of all buffers. */
static size_t assign_buffers(const jscc_matrix *matrix, size_t start, size_t buffer_length,
                             journey *columns)
{
    const size_t links = jscc_matrix_link_count(matrix);
    for (size_t i = 0; i < links; i++) {
        const jscc_link link = matrix->links[(matrix->row_start[start] + i) % links];
        columns[link.node].degree++;
        columns[link.node].home.rotation = link.shift;
    }
    size_t used = matrix->columns * buffer_length;
    for (size_t i = 0; i < matrix->columns; i++) {
        columns[i].home.buffer = i * buffer_length;
        columns[i].now = columns[i].home;
        columns[i].spares = used;
        used += spare_count(columns[i].degree) * buffer_length;
    }
    return used;
}

/* The offset of position `lane` of a column that is at `where`. */
static uint32_t offset_of(place where, size_t lane, size_t circulant)
{
    return (uint32_t)(where.buffer + (lane + circulant - where.rotation) % circulant);
}

static void route_layer(jscc_int8_plan *plan, const jscc_matrix *matrix, size_t start, size_t layer,
                        journey *columns)
{
    const size_t row = (start + layer) % matrix->rows;
    const size_t links = jscc_matrix_link_count(matrix);
    const jscc_int8_graph *graph = &plan->graph;
    const size_t degree = jscc_matrix_degree(matrix, row);
    const size_t first =
        matrix->row_start[row] + (row < start ? links : 0) - matrix->row_start[start];
    graph->degrees[layer] = (uint8_t)degree;
    for (size_t i = 0; i < degree; i++) {
        const jscc_link link = jscc_matrix_row(matrix, row)[i];
        journey *column = &columns[link.node];
        for (size_t index = 0; index < graph->vectors; index++) {
            const size_t entry = first * graph->vectors + index * degree + i;
            const size_t lane = link.shift + index * plan->vector_bytes;
            graph->reads[entry] = offset_of(column->now, lane, graph->circulant);
            graph->tests[entry] = offset_of(column->home, lane, graph->circulant);
        }
        column->now = (place){next_buffer(column, plan->buffer_length), link.shift};
        column->visits++;
        graph->writes[first + i] = (uint32_t)column->now.buffer;
    }
}

/* A run is one piece, or two where it wraps around the end of its buffer. */
static bool cut_pieces(jscc_pieces *cut, const jscc_runs *runs, const journey *columns,
                       size_t circulant, jscc_error *error)
{
    cut->pieces = jscc_allocate(2 * runs->count, sizeof *cut->pieces, error);
    if (!cut->pieces)
        return false;
    for (size_t i = 0; i < runs->count; i++) {
        const jscc_run run = runs->runs[i];
        const place home = columns[run.column].home;
        const uint32_t start = offset_of(home, run.lane, circulant);
        const uint32_t length = (uint32_t)jscc_min(run.length, home.buffer + circulant - start);
        cut->pieces[cut->count++] = (jscc_piece){start, run.offset, length};
        if (length < run.length)
            cut->pieces[cut->count++] =
                (jscc_piece){(uint32_t)home.buffer, run.offset + length, run.length - length};
    }
    return true;
}

static bool allocate_graph(jscc_int8_plan *plan, size_t links, size_t belief_count,
                           jscc_error *error)
{
    jscc_int8_graph *graph = &plan->graph;
    graph->message_count = links * graph->vectors * plan->vector_bytes;
    graph->degrees = jscc_allocate(graph->layers, sizeof *graph->degrees, error);
    graph->writes = jscc_allocate(links, sizeof *graph->writes, error);
    graph->reads = jscc_allocate(links * graph->vectors, sizeof *graph->reads, error);
    graph->tests = jscc_allocate(links * graph->vectors, sizeof *graph->tests, error);
    graph->messages = jscc_allocate(graph->message_count, 1, error);
    graph->beliefs = jscc_allocate(belief_count, graph->precision->belief_bytes, error);
    return graph->degrees && graph->writes && graph->reads && graph->tests && graph->messages &&
           graph->beliefs;
}

bool jscc_int8_plan_init(jscc_int8_plan *plan, const jscc_ldpc_code *code, size_t vector_bytes,
                         jscc_error *error)
{
    const jscc_matrix *matrix = &code->matrix;
    const size_t circulant = matrix->circulant;
    const size_t vectors = jscc_divide_up(circulant, vector_bytes);
    *plan = (jscc_int8_plan){
        .graph = {.layers = matrix->rows,
                  .columns = matrix->columns,
                  .circulant = circulant,
                  .vectors = vectors},
        .vector_bytes = vector_bytes,
        .buffer_length = (vectors + 1) * vector_bytes,
    };
    journey *columns = jscc_allocate(matrix->columns, sizeof *columns, error);
    if (!columns)
        return false;
    const size_t start = first_row(code);
    const size_t belief_count = assign_buffers(matrix, start, plan->buffer_length, columns);
    plan->graph.precision = choose_precision(columns, matrix->columns);
    plan->needs_large_messages = has_long_chains(columns, matrix->columns);
    const bool ok = allocate_graph(plan, jscc_matrix_link_count(matrix), belief_count, error) &&
                    cut_pieces(&plan->source, &code->layout.source, columns, circulant, error) &&
                    cut_pieces(&plan->sent, &code->layout.sent, columns, circulant, error) &&
                    cut_pieces(&plan->zeros, &code->layout.zeros, columns, circulant, error);
    for (size_t layer = 0; ok && layer < matrix->rows; layer++)
        route_layer(plan, matrix, start, layer, columns);
    free(columns);
    return ok;
}

void jscc_int8_plan_free(jscc_int8_plan *plan)
{
    free(plan->graph.degrees);
    free(plan->graph.writes);
    free(plan->graph.reads);
    free(plan->graph.tests);
    free(plan->graph.messages);
    free(plan->graph.beliefs);
    free(plan->source.pieces);
    free(plan->sent.pieces);
    free(plan->zeros.pieces);
}
