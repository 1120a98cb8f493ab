/* Completes source blocks to a codeword, by back-substitution around a small dense core (Richardson
 * and Urbanke).
 *
 * The matrix of the non-source columns is singular, so some sets of source blocks must have even
 * parity. Each such set gives up one source position, its balance bit, which the solver chooses.
 * That is the last position of the set's balance column.
 */
#ifndef JSCC_LDPC_ENCODING_SOLVER_H
#define JSCC_LDPC_ENCODING_SOLVER_H

#include "ldpc/encoding/core.h"
#include "ldpc/matrix.h"

/* Sums of rotated blocks, in the form that the kernel takes. */
typedef struct {
    size_t count;
    size_t length;
    uint32_t *code;
} jscc_sums;

typedef struct {
    size_t circulant;
    size_t columns;
    size_t stride; /* block column c starts at byte c * stride of a workspace, a byte a bit */

    jscc_core core;
    uint32_t *core_columns;
    size_t balance_count;
    uint32_t *balance_columns;

    jscc_sums balance;   /* the sets of source blocks that must be even */
    jscc_sums syndrome;  /* as far as the core's rows, with its columns at 0 */
    jscc_sums remaining; /* the steps that are missing or stale once the core is solved */
} jscc_solver;

typedef struct {
    uint8_t *blocks;
    uint64_t *core_scratch;
} jscc_workspace;

/* `roles` has a letter a block column. Free the solver even after a failure. */
bool jscc_solver_init(jscc_solver *solver, const jscc_matrix *matrix, const char *roles,
                      jscc_error *error);
void jscc_solver_free(jscc_solver *solver);

/* Free the workspace even after a failure. */
bool jscc_workspace_init(jscc_workspace *workspace, const jscc_solver *solver, jscc_error *error);
void jscc_workspace_free(jscc_workspace *workspace);

/* Fills in the balance bits and the non-source blocks. Each source block must be stored twice,
 * end to end, so that any rotation of it is contiguous. */
void jscc_solver_run(const jscc_solver *solver, const jscc_workspace *workspace);

#endif
