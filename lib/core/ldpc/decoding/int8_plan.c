/* Where the 8-bit decoder keeps each block column, and when. */
#include "ldpc/decoding/int8_plan.h"

#include "base/bits.h"
#include "base/error.h"
#include "ldpc/decoding/schedule.h"

#include <stdlib.h>

typedef struct {
    size_t buffer; /* an offset into the beliefs */
    size_t rotation;
} buffer_position;

/* The buffers through which a block column passes in one iteration. */
typedef struct {
    buffer_position home;
    buffer_position now;
    size_t spares; /* the first of its other buffers */
    size_t degree;
    size_t visits;
} column_schedule;

/* A layer must not write the buffer that it reads, except for a column of degree 1, which never
 * rotates. So a column alternates between home and a spare, and an odd degree takes a second
 * spare to end at home. */
static size_t spare_count(size_t degree)
{
    return degree <= 1 ? 0 : 1 + degree % 2;
}

static size_t next_buffer(const column_schedule *column, size_t buffer_length)
{
    const size_t visits_left = column->degree - column->visits;
    if (column->visits == 0 && spare_count(column->degree) == 2)
        return column->spares + buffer_length;
    return visits_left % 2 ? column->home.buffer : column->spares;
}

/* Returns the length of all buffers. */
static size_t assign_buffers(const jscc_matrix *matrix, const jscc_schedule *schedule,
                             size_t buffer_length, column_schedule *columns)
{
    for (const jscc_layer *layer = schedule->layers; layer < schedule->layers + schedule->count;
         layer++) {
        for (size_t i = 0; i < jscc_matrix_degree(matrix, layer->row); i++) {
            const jscc_edge edge = jscc_matrix_row(matrix, layer->row)[i];
            columns[edge.node].degree++;
            columns[edge.node].home.rotation = edge.shift;
        }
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

static const column_schedule *highest_degree(const column_schedule *columns, size_t count)
{
    const column_schedule *highest = columns;
    for (size_t i = 1; i < count; i++)
        if (columns[i].degree > highest->degree)
            highest = &columns[i];
    return highest;
}

/* Returns the offset in the beliefs of one lane of a column that is stored at `where`. */
static uint32_t offset_of(buffer_position where, size_t lane, size_t circulant)
{
    return (uint32_t)(where.buffer + (lane + circulant - where.rotation) % circulant);
}

static void route_layers(jscc_int8_plan *plan, const jscc_ldpc_code *code,
                         const jscc_schedule *schedule, column_schedule *columns)
{
    const jscc_matrix *matrix = &code->matrix;
    const jscc_int8_graph *graph = &plan->graph;
    size_t first = 0; /* of the layer's edges */
    for (size_t layer = 0; layer < schedule->count; layer++) {
        const jscc_layer own = schedule->layers[layer];
        const size_t degree = jscc_matrix_degree(matrix, own.row) - (own.leaf != NULL);
        graph->layers[layer] = (jscc_int8_layer){
            .degree = (uint32_t)degree,
            .first_edge = (uint32_t)first,
            .leaf = own.leaf ? (uint32_t)columns[own.leaf->node].home.buffer : JSCC_NO_LEAF,
            .leaf_is_source = own.leaf && jscc_role_is_source(code->block_roles[own.leaf->node])};
        const jscc_edge *edges = jscc_matrix_row(matrix, own.row);
        const size_t before_leaf = own.leaf ? (size_t)(own.leaf - edges) : degree;
        for (size_t i = 0; i < degree; i++) {
            const jscc_edge *edge = &edges[i < before_leaf ? i : i + 1];
            column_schedule *column = &columns[edge->node];
            for (size_t index = 0; index < graph->vectors; index++) {
                const size_t entry = first * graph->vectors + index * degree + i;
                const size_t lane = edge->shift + index * plan->vector_bytes;
                graph->reads[entry] = offset_of(column->now, lane, graph->circulant);
                graph->tests[entry] = offset_of(column->home, lane, graph->circulant);
            }
            column->now = (buffer_position){next_buffer(column, plan->buffer_length), edge->shift};
            column->visits++;
            graph->layers[layer].works_in_place |= column->degree == 1;
            graph->writes[first + i] = (uint32_t)column->now.buffer;
        }
        first += degree;
    }
}

/* Converts runs of the codeword to spans of the image. A run is one span, or two where it wraps
 * around the end of its buffer. */
static bool find_spans(jscc_spans *out, const jscc_runs *runs, const column_schedule *columns,
                       size_t circulant, jscc_error *error)
{
    out->spans = jscc_allocate(2 * runs->count, sizeof *out->spans, error);
    if (!out->spans)
        return false;
    for (size_t i = 0; i < runs->count; i++) {
        const jscc_run run = runs->runs[i];
        const buffer_position home = columns[run.column].home;
        const uint32_t start = offset_of(home, run.lane, circulant);
        const uint32_t length = (uint32_t)jscc_min(run.length, home.buffer + circulant - start);
        out->spans[out->count++] = (jscc_span){start, run.offset, length};
        if (length < run.length)
            out->spans[out->count++] =
                (jscc_span){(uint32_t)home.buffer, run.offset + length, run.length - length};
    }
    return true;
}

static bool find_word_spans(jscc_spans *out, const jscc_matrix *matrix,
                            const column_schedule *columns, jscc_error *error)
{
    const uint32_t circulant = (uint32_t)matrix->circulant;
    const jscc_runs word = {.runs = jscc_allocate(matrix->columns, sizeof(jscc_run), error),
                            .count = matrix->columns};
    for (uint32_t column = 0; word.runs && column < word.count; column++)
        word.runs[column] = (jscc_run){column, 0, circulant, column * circulant};
    const bool ok = word.runs && find_spans(out, &word, columns, circulant, error);
    free(word.runs);
    return ok;
}

static bool allocate_graph(jscc_int8_plan *plan, size_t edges, size_t belief_count,
                           jscc_error *error)
{
    jscc_int8_graph *graph = &plan->graph;
    graph->message_count = edges * graph->vectors * plan->vector_bytes;
    graph->layers = jscc_allocate(graph->layer_count, sizeof *graph->layers, error);
    graph->writes = jscc_allocate(edges, sizeof *graph->writes, error);
    graph->reads = jscc_allocate(edges * graph->vectors, sizeof *graph->reads, error);
    graph->tests = jscc_allocate(edges * graph->vectors, sizeof *graph->tests, error);
    graph->messages = jscc_allocate(graph->message_count, 1, error);
    graph->beliefs = jscc_allocate(belief_count, sizeof(int16_t), error);
    return graph->layers && graph->writes && graph->reads && graph->tests && graph->messages &&
           graph->beliefs;
}

static bool make_plan(jscc_int8_plan *plan, const jscc_ldpc_code *code,
                      const jscc_schedule *schedule, column_schedule *columns, jscc_error *error)
{
    const jscc_matrix *matrix = &code->matrix;
    const size_t circulant = matrix->circulant;
    const size_t belief_count = assign_buffers(matrix, schedule, plan->buffer_length, columns);
    plan->graph.layer_count = schedule->count;
    plan->highest_degree_home = highest_degree(columns, matrix->columns)->home.buffer;
    if (!allocate_graph(plan, schedule->edges, belief_count, error))
        return false;
    route_layers(plan, code, schedule, columns);
    return find_spans(&plan->source, &code->layout.source, columns, circulant, error) &&
           find_spans(&plan->sent, &code->layout.sent, columns, circulant, error) &&
           find_spans(&plan->shortened, &code->layout.shortened, columns, circulant, error) &&
           find_word_spans(&plan->word, matrix, columns, error);
}

bool jscc_int8_plan_init(jscc_int8_plan *plan, const jscc_ldpc_code *code, size_t vector_bytes,
                         jscc_error *error)
{
    const jscc_matrix *matrix = &code->matrix;
    const size_t vectors = jscc_divide_up(matrix->circulant, vector_bytes);
    *plan = (jscc_int8_plan){
        .graph = {.columns = matrix->columns, .circulant = matrix->circulant, .vectors = vectors},
        .vector_bytes = vector_bytes,
        .buffer_length = (vectors + 1) * vector_bytes,
    };
    jscc_schedule schedule = {0};
    column_schedule *columns = jscc_allocate(matrix->columns, sizeof *columns, error);
    const bool ok = columns && jscc_schedule_init(&schedule, code, error) &&
                    make_plan(plan, code, &schedule, columns, error);
    free(schedule.layers);
    free(columns);
    return ok;
}

void jscc_int8_plan_free(jscc_int8_plan *plan)
{
    free(plan->graph.layers);
    free(plan->graph.writes);
    free(plan->graph.reads);
    free(plan->graph.tests);
    free(plan->graph.messages);
    free(plan->graph.beliefs);
    free(plan->source.spans);
    free(plan->sent.spans);
    free(plan->shortened.spans);
    free(plan->word.spans);
}
