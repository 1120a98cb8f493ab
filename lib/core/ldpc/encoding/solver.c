/* Completes source blocks to a codeword. */
#include "ldpc/encoding/solver.h"

#include "base/bits.h"
#include "base/error.h"
#include "ldpc/encoding/echelon.h"
#include "ldpc/encoding/triangle.h"
#include "ldpc/protograph.h"

#include <stdlib.h>
#include <string.h>

/* No useful code has nearly this many balance bits. The limit bounds the memory for their sets. */
enum {
    MAX_DEFICIENCY = 1024
};

typedef struct {
    jscc_solver *solver;
    const jscc_matrix *matrix;
    const char *roles;
    jscc_triangle triangle;
    bool *marks; /* one a block column */
} planner;

/* A workspace has the block columns, then spare blocks for the syndrome or the balance sums. */
static size_t spare_block(const jscc_solver *solver, size_t index)
{
    return (solver->columns + index) * solver->stride;
}

static void run_sums(const jscc_solver *solver, const jscc_sums *sums, uint8_t *blocks)
{
    solver->core.ring.kernels->sum_blocks(sums->code, sums->count, solver->circulant, blocks);
}

static bool sums_allocate(jscc_sums *sums, size_t count, size_t terms, jscc_error *error)
{
    sums->code = jscc_allocate(2 * count + terms, sizeof *sums->code, error);
    return sums->code != NULL;
}

/* Starts a sum, and returns its count of terms. */
static uint32_t *sums_open(jscc_sums *sums, size_t target)
{
    sums->count++;
    sums->code[sums->length] = (uint32_t)target;
    sums->length += 2;
    return &sums->code[sums->length - 1];
}

static void sums_add_term(jscc_sums *sums, uint32_t *count, size_t offset)
{
    sums->code[sums->length++] = (uint32_t)offset;
    ++*count;
}

/* Adds entry `index` of the triangle: a step solves its row for its column, and a row of the core
 * sums into a spare block. */
static void add_row(const planner *self, jscc_sums *sums, size_t index)
{
    const jscc_solver *solver = self->solver;
    const size_t row = self->triangle.rows[index];
    const size_t degree = jscc_matrix_degree(self->matrix, row);
    const jscc_edge *edges = jscc_matrix_row(self->matrix, row);
    const bool is_step = index < self->triangle.steps;
    const size_t solved = is_step ? self->triangle.columns[index] : SIZE_MAX;
    size_t turn = 0;
    for (size_t i = 0; i < degree; i++)
        if (edges[i].node == solved)
            turn = solver->circulant - edges[i].shift;
    uint32_t *count = sums_open(sums, is_step ? solved * solver->stride
                                              : spare_block(solver, index - self->triangle.steps));
    for (size_t i = 0; i < degree; i++) {
        const size_t rotation = (edges[i].shift + turn) % solver->circulant;
        if (edges[i].node != solved)
            sums_add_term(sums, count, edges[i].node * solver->stride + rotation);
    }
}

static bool row_has_mark(const planner *self, size_t row)
{
    for (size_t i = 0; i < jscc_matrix_degree(self->matrix, row); i++)
        if (self->marks[jscc_matrix_row(self->matrix, row)[i].node])
            return true;
    return false;
}

static void mark_row(const planner *self, size_t row, bool toggle)
{
    for (size_t i = 0; i < jscc_matrix_degree(self->matrix, row); i++) {
        bool *mark = &self->marks[jscc_matrix_row(self->matrix, row)[i].node];
        *mark = !(toggle && *mark);
    }
}

static bool plan_sums(const planner *self, jscc_error *error)
{
    jscc_solver *solver = self->solver;
    const jscc_triangle *triangle = &self->triangle;
    const size_t rows = self->matrix->rows;
    const size_t edges = jscc_matrix_edge_count(self->matrix);
    if (!sums_allocate(&solver->syndrome, rows, edges, error) ||
        !sums_allocate(&solver->remaining, rows, edges, error))
        return false;

    /* Mark the columns that the core's rows depend on. */
    for (size_t i = rows; i-- > 0;)
        if (i >= triangle->steps || self->marks[triangle->columns[i]])
            mark_row(self, triangle->rows[i], false);
    for (size_t i = 0; i < rows; i++)
        if (i >= triangle->steps || self->marks[triangle->columns[i]])
            add_row(self, &solver->syndrome, i);

    /* Now mark the columns that are not final by then. */
    for (size_t column = 0; column < solver->columns; column++)
        self->marks[column] = !self->marks[column] && !jscc_role_is_source(self->roles[column]);
    for (size_t i = triangle->steps; i < rows; i++)
        self->marks[triangle->columns[i]] = true;
    for (size_t i = 0; i < triangle->steps; i++) {
        self->marks[triangle->columns[i]] = row_has_mark(self, triangle->rows[i]);
        if (self->marks[triangle->columns[i]])
            add_row(self, &solver->remaining, i);
    }
    return true;
}

/* Finds the core a column at a time, as the syndrome of a single one. */
static bool measure_core(jscc_solver *solver, jscc_error *error)
{
    jscc_core *core = &solver->core;
    jscc_workspace workspace;
    const bool ok = jscc_workspace_init(&workspace, solver, error);
    for (size_t column = 0; ok && column < core->size; column++) {
        uint8_t *block = workspace.blocks + solver->core_columns[column] * solver->stride;
        block[0] = block[solver->circulant] = 1;
        run_sums(solver, &solver->syndrome, workspace.blocks);
        block[0] = block[solver->circulant] = 0;
        for (size_t row = 0; row < core->size; row++)
            jscc_core_set(core, row, column, workspace.blocks + spare_block(solver, row));
    }
    jscc_workspace_free(&workspace);
    return ok;
}

/* Marks the source columns that are left when a dependent set of the core's rows is summed, with
 * the steps that cancel everything else. */
static void mark_even_set(const planner *self, const uint8_t *dependent)
{
    const jscc_triangle *triangle = &self->triangle;
    memset(self->marks, 0, self->matrix->columns * sizeof *self->marks);
    for (size_t i = self->matrix->rows; i-- > 0;)
        if (i >= triangle->steps ? dependent[i - triangle->steps]
                                 : self->marks[triangle->columns[i]])
            mark_row(self, triangle->rows[i], true);
}

/* `sets` has its columns in reverse, so that balance bits come as late in the word as they can.
 * Reduced, each set has a balance column that no other set has. */
static bool plan_balance_sums(jscc_solver *solver, const jscc_echelon *sets, jscc_error *error)
{
    const size_t last = solver->columns - 1;
    solver->balance_count = sets->rank;
    solver->balance_columns = jscc_allocate(sets->rank, sizeof *solver->balance_columns, error);
    if (!solver->balance_columns ||
        !sums_allocate(&solver->balance, sets->rank, sets->rank * solver->columns, error))
        return false;
    for (size_t set = 0; set < sets->rank; set++) {
        solver->balance_columns[set] = (uint32_t)(last - sets->pivots[set]);
        uint32_t *count = sums_open(&solver->balance, spare_block(solver, set));
        for (size_t column = 0; column <= last; column++)
            if (jscc_echelon_get(sets, set, last - column))
                sums_add_term(&solver->balance, count, column * solver->stride);
    }
    return true;
}

static bool plan_balance(const planner *self, jscc_error *error)
{
    jscc_solver *solver = self->solver;
    const jscc_core *core = &solver->core;
    if (core->deficiency > MAX_DEFICIENCY)
        return jscc_reject(error, "its non-source columns lack %zu in rank", core->deficiency);
    jscc_echelon sets;
    bool ok = jscc_echelon_init(&sets, core->deficiency, solver->columns, error);
    for (size_t set = 0; ok && set < core->deficiency; set++) {
        mark_even_set(self, core->dependent + set * core->size);
        for (size_t column = 0; column < solver->columns; column++)
            if (self->marks[column])
                jscc_echelon_set(&sets, set, solver->columns - 1 - column);
    }
    if (ok)
        jscc_echelon_reduce(&sets);
    ok = ok && plan_balance_sums(solver, &sets, error);
    jscc_echelon_free(&sets);
    return ok;
}

static bool plan_core(const planner *self, jscc_error *error)
{
    jscc_solver *solver = self->solver;
    const size_t size = self->matrix->rows - self->triangle.steps;
    jscc_isa isa;
    if (!jscc_isa_select(NULL, &isa, error))
        return false;
    solver->core_columns = jscc_allocate(size, sizeof *solver->core_columns, error);
    if (!solver->core_columns)
        return false;
    memcpy(solver->core_columns, self->triangle.columns + self->triangle.steps,
           size * sizeof *solver->core_columns);
    return jscc_core_init(&solver->core, size, solver->circulant,
                          JSCC_PICK_KERNELS(jscc_binary_kernels, isa), error) &&
           measure_core(solver, error) && jscc_core_invert(&solver->core, error);
}

bool jscc_solver_init(jscc_solver *solver, const jscc_matrix *matrix, const char *roles,
                      jscc_error *error)
{
    *solver = (jscc_solver){
        .circulant = matrix->circulant,
        .columns = matrix->columns,
        .stride = 2 * jscc_round_up(matrix->circulant, JSCC_BLOCK_PADDING),
    };
    planner self = {.solver = solver, .matrix = matrix, .roles = roles};
    self.marks = jscc_allocate(matrix->columns, sizeof *self.marks, error);
    const bool ok = self.marks && jscc_triangle_init(&self.triangle, matrix, roles, error) &&
                    plan_sums(&self, error) && plan_core(&self, error) &&
                    plan_balance(&self, error);
    jscc_triangle_free(&self.triangle);
    free(self.marks);
    return ok;
}

void jscc_solver_free(jscc_solver *solver)
{
    jscc_core_free(&solver->core);
    free(solver->core_columns);
    free(solver->balance_columns);
    free(solver->balance.code);
    free(solver->syndrome.code);
    free(solver->remaining.code);
}

bool jscc_workspace_init(jscc_workspace *workspace, const jscc_solver *solver, jscc_error *error)
{
    workspace->blocks = jscc_allocate(spare_block(solver, solver->core.size), 1, error);
    workspace->core_scratch =
        jscc_allocate(jscc_core_scratch_words(&solver->core), sizeof(uint64_t), error);
    return workspace->blocks && workspace->core_scratch;
}

void jscc_workspace_free(jscc_workspace *workspace)
{
    free(workspace->blocks);
    free(workspace->core_scratch);
}

/* Flips each balance bit whose set is odd. Its old value is in the sum, so any will do. */
static void balance(const jscc_solver *solver, uint8_t *blocks)
{
    const size_t circulant = solver->circulant;
    run_sums(solver, &solver->balance, blocks);
    for (size_t set = 0; set < solver->balance_count; set++) {
        const uint8_t odd = jscc_bits_weight(blocks + spare_block(solver, set), circulant) & 1;
        uint8_t *block = blocks + solver->balance_columns[set] * solver->stride;
        block[circulant - 1] ^= odd;
        block[2 * circulant - 1] ^= odd;
    }
}

void jscc_solver_run(const jscc_solver *solver, const jscc_workspace *workspace)
{
    const size_t circulant = solver->circulant;
    uint8_t *blocks = workspace->blocks;
    balance(solver, blocks);
    for (size_t i = 0; i < solver->core.size; i++)
        memset(blocks + solver->core_columns[i] * solver->stride, 0, 2 * circulant);
    run_sums(solver, &solver->syndrome, blocks);
    jscc_core_solve(&solver->core, blocks + spare_block(solver, 0), solver->stride,
                    workspace->core_scratch);
    for (size_t i = 0; i < solver->core.size; i++) {
        uint8_t *block = blocks + solver->core_columns[i] * solver->stride;
        memcpy(block, blocks + spare_block(solver, i), circulant);
        memcpy(block + circulant, blocks + spare_block(solver, i), circulant);
    }
    run_sums(solver, &solver->remaining, blocks);
}
