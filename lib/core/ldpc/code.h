/* An LDPC code: a lifted protograph, with its encoder's plan and its layout. */
#ifndef JSCC_LDPC_CODE_H
#define JSCC_LDPC_CODE_H

#include "code/family.h"
#include "ldpc/layout.h"
#include "ldpc/protograph.h"

enum {
    JSCC_LDPC_MIN_K = 64,
    JSCC_LDPC_MAX_K = 1 << 20,
    JSCC_LDPC_MAX_EDGES = 1 << 26
};

typedef enum {
    JSCC_LIFTING_QC,
    JSCC_LIFTING_PEG,
    JSCC_LIFTING_REFINED,
    JSCC_LIFTING_IMPORTED
} jscc_lifting_method;

/* Where a matrix came from. */
typedef struct {
    char roles[JSCC_MAX_PROTOGRAPH_COLUMNS + 1]; /* of the protograph's columns; none if imported */
    jscc_lifting_method method;
    uint64_t seed;
} jscc_ldpc_origin;

typedef struct {
    jscc_code common;
    jscc_ldpc_origin origin;
    size_t copies;     /* block columns for each of the protograph's; likewise rows */
    char *block_roles; /* a letter a block column */
    jscc_matrix matrix;
    jscc_solver solver;
    jscc_layout layout;
    jscc_layout bit_layout; /* only if imported: its solver works on single bits */
} jscc_ldpc_code;

static inline const jscc_ldpc_code *jscc_ldpc(const jscc_code *code)
{
    return (const jscc_ldpc_code *)code;
}

static inline bool jscc_ldpc_is_imported(const jscc_ldpc_code *code)
{
    return code->origin.method == JSCC_LIFTING_IMPORTED;
}

#endif
