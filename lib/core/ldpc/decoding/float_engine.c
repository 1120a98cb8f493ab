/* Exact belief propagation on any graph, with a layered or a flooding schedule. */
#include "base/error.h"
#include "base/fast_math.h"
#include "ldpc/decoding/engine.h"
#include "ldpc/kernels/floating.h"

#include <stdlib.h>

/* Inputs stay below the largest message, so that one check can correct a bit that has no other.
 * A known bit is beyond what its checks can overturn. */
#define INPUT_CAP 30.0F
#define KNOWN_BELIEF 1e5F

/* An estimate of p moves on this grid, so that it comes to rest. */
#define PRIOR_STEPS 32.0F
#define LARGEST_ESTIMATED_PRIOR 8.0F

typedef struct {
    jscc_engine common;
    const jscc_ldpc_code *code;
    const jscc_float_kernels *kernels;
    jscc_float_graph graph;
    size_t message_count;
    float *beliefs;  /* of each position, and last a known zero for unused lanes to read */
    float *snapshot; /* of the beliefs as an iteration starts; NULL for the layered schedule */
} float_engine;

static float *beliefs_of(const float_engine *self, jscc_run run)
{
    return self->beliefs + run.column * self->code->matrix.circulant + run.lane;
}

static float limit_prior(float prior)
{
    return fabsf(prior) >= JSCC_KNOWN_LLR ? copysignf(KNOWN_BELIEF, prior)
                                          : jscc_clamp(prior, INPUT_CAP);
}

static void start(jscc_engine *engine, const float *llrs, const float *priors, float prior)
{
    float_engine *self = (float_engine *)engine;
    const jscc_layout *layout = &self->code->layout;
    const size_t length = self->code->common.word_length;
    memset(self->graph.messages, 0, self->message_count * sizeof(float));
    memset(self->beliefs, 0, length * sizeof(float));
    self->beliefs[length] = -KNOWN_BELIEF;
    for (size_t i = 0; i < layout->source.count; i++) {
        const jscc_run run = layout->source.runs[i];
        for (size_t j = 0; j < run.length; j++)
            beliefs_of(self, run)[j] = priors ? limit_prior(priors[run.offset + j]) : prior;
    }
    for (size_t i = 0; i < layout->sent.count; i++) {
        const jscc_run run = layout->sent.runs[i];
        for (size_t j = 0; j < run.length; j++)
            beliefs_of(self, run)[j] += jscc_clamp(llrs[run.offset + j], INPUT_CAP);
    }
    for (size_t i = 0; i < layout->shortened.count; i++)
        for (size_t j = 0; j < layout->shortened.runs[i].length; j++)
            beliefs_of(self, layout->shortened.runs[i])[j] = -KNOWN_BELIEF;
}

static void iterate(jscc_engine *engine)
{
    float_engine *self = (float_engine *)engine;
    if (self->snapshot)
        memcpy(self->snapshot, self->beliefs, (self->code->common.word_length + 1) * sizeof(float));
    self->kernels->iterate(&self->graph, self->snapshot ? self->snapshot : self->beliefs,
                           self->beliefs);
}

static bool checks_hold(jscc_engine *engine)
{
    const float_engine *self = (const float_engine *)engine;
    const uint32_t *variables = self->graph.variables;
    for (size_t tile = 0; tile < self->graph.tiles; tile++) {
        const size_t count = (size_t)self->graph.degrees[tile] * JSCC_TILE_CHECKS;
        for (size_t check = 0; check < JSCC_TILE_CHECKS; check++) {
            bool odd = false;
            bool undecided = false;
            for (size_t i = check; i < count; i += JSCC_TILE_CHECKS) {
                odd ^= self->beliefs[variables[i]] > 0;
                undecided |= self->beliefs[variables[i]] == 0;
            }
            if (odd || undecided)
                return false;
        }
        variables += count;
    }
    return true;
}

static void shift_priors(jscc_engine *engine, float change)
{
    float_engine *self = (float_engine *)engine;
    const jscc_runs *source = &self->code->layout.source;
    for (size_t i = 0; i < source->count; i++)
        for (size_t j = 0; j < source->runs[i].length; j++)
            beliefs_of(self, source->runs[i])[j] += change;
}

static void add_llrs(jscc_engine *engine, const float *llrs)
{
    float_engine *self = (float_engine *)engine;
    for (size_t i = 0; i < self->code->common.word_length; i++)
        self->beliefs[i] += llrs[i];
}

static void source_bits(jscc_engine *engine, uint8_t *bits)
{
    float_engine *self = (float_engine *)engine;
    const jscc_runs *source = &self->code->layout.source;
    for (size_t i = 0; i < source->count; i++) {
        const jscc_run run = source->runs[i];
        const float *beliefs = beliefs_of(self, run);
        for (size_t j = 0; j < run.length; j++)
            bits[run.offset + j] = beliefs[j] > 0;
    }
}

static void source_llrs(jscc_engine *engine, float *llrs)
{
    float_engine *self = (float_engine *)engine;
    const jscc_runs *source = &self->code->layout.source;
    for (size_t i = 0; i < source->count; i++) {
        const jscc_run run = source->runs[i];
        memcpy(llrs + run.offset, beliefs_of(self, run), run.length * sizeof(float));
    }
}

static void word_llrs(jscc_engine *engine, float *llrs)
{
    const float_engine *self = (float_engine *)engine;
    memcpy(llrs, self->beliefs, self->code->common.word_length * sizeof(float));
}

static void destroy(jscc_engine *engine)
{
    float_engine *self = (float_engine *)engine;
    free(self->graph.degrees);
    free(self->graph.variables);
    free(self->graph.messages);
    free(self->beliefs);
    free(self->snapshot);
    free(self);
}

/* Returns how many checks, from number `first` on, have the same degree and fit one tile. */
static size_t tile_length(const jscc_matrix *matrix, size_t first)
{
    const size_t degree = jscc_matrix_degree(matrix, first / matrix->circulant);
    size_t length = 1;
    while (length < JSCC_TILE_CHECKS && first + length < matrix->rows * matrix->circulant &&
           jscc_matrix_degree(matrix, (first + length) / matrix->circulant) == degree)
        length++;
    return length;
}

static void fill_tile(const jscc_matrix *matrix, size_t first, uint32_t *variables)
{
    const size_t circulant = matrix->circulant;
    const size_t length = tile_length(matrix, first);
    for (size_t i = 0; i < jscc_matrix_degree(matrix, first / circulant); i++) {
        for (size_t check = first; check < first + length; check++) {
            const jscc_edge edge = jscc_matrix_row(matrix, check / circulant)[i];
            *variables++ = (uint32_t)jscc_matrix_position(matrix, edge, check % circulant);
        }
        for (size_t unused = length; unused < JSCC_TILE_CHECKS; unused++)
            *variables++ = (uint32_t)(matrix->columns * circulant);
    }
}

static bool build_tiles(float_engine *self, jscc_error *error)
{
    const jscc_matrix *matrix = &self->code->matrix;
    const size_t checks = matrix->rows * matrix->circulant;
    jscc_float_graph *graph = &self->graph;
    for (size_t first = 0; first < checks; first += tile_length(matrix, first)) {
        self->message_count +=
            jscc_matrix_degree(matrix, first / matrix->circulant) * JSCC_TILE_CHECKS;
        graph->tiles++;
    }
    graph->degrees = jscc_allocate(graph->tiles, sizeof *graph->degrees, error);
    graph->variables = jscc_allocate(self->message_count, sizeof *graph->variables, error);
    graph->messages = jscc_allocate(self->message_count, sizeof *graph->messages, error);
    if (!graph->degrees || !graph->variables || !graph->messages)
        return false;
    uint32_t *variables = graph->variables;
    for (size_t first = 0, tile = 0; first < checks; first += tile_length(matrix, first), tile++) {
        graph->degrees[tile] = (uint8_t)jscc_matrix_degree(matrix, first / matrix->circulant);
        fill_tile(matrix, first, variables);
        variables += (size_t)graph->degrees[tile] * JSCC_TILE_CHECKS;
    }
    return true;
}

static jscc_engine *create(const jscc_ldpc_code *code, jscc_isa isa, bool flooding,
                           jscc_error *error)
{
    float_engine *self = jscc_allocate(1, sizeof *self, error);
    if (!self)
        return NULL;
    self->common = (jscc_engine){.start = start,
                                 .iterate = iterate,
                                 .checks_hold = checks_hold,
                                 .shift_priors = shift_priors,
                                 .add_llrs = add_llrs,
                                 .source_bits = source_bits,
                                 .source_llrs = source_llrs,
                                 .word_llrs = word_llrs,
                                 .destroy = destroy,
                                 .steps = PRIOR_STEPS,
                                 .most_steps = PRIOR_STEPS * LARGEST_ESTIMATED_PRIOR};
    self->code = code;
    self->kernels = JSCC_PICK_KERNELS(jscc_float_kernels, isa);
    self->beliefs = jscc_allocate(code->common.word_length + 1, sizeof(float), error);
    if (flooding)
        self->snapshot = jscc_allocate(code->common.word_length + 1, sizeof(float), error);
    if (self->beliefs && (self->snapshot || !flooding) && build_tiles(self, error))
        return &self->common;
    destroy(&self->common);
    return NULL;
}

jscc_engine *jscc_layered_engine_create(const jscc_ldpc_code *code, jscc_isa isa, jscc_error *error)
{
    return create(code, isa, false, error);
}

jscc_engine *jscc_flooding_engine_create(const jscc_ldpc_code *code, jscc_isa isa,
                                         jscc_error *error)
{
    return create(code, isa, true, error);
}
