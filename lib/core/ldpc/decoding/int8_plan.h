/* Where the 8-bit decoder keeps each block column, and when.
 * In its home buffer, a column has the rotation of its last layer.
 */
#ifndef JSCC_LDPC_DECODING_INT8_PLAN_H
#define JSCC_LDPC_DECODING_INT8_PLAN_H

#include "ldpc/code.h"
#include "ldpc/kernels/int8.h"

/* A stretch of a frame, and where it is in an image of the home buffers. */
typedef struct {
    uint32_t home;
    uint32_t offset;
    uint32_t length;
} jscc_span;

typedef struct {
    jscc_span *spans;
    size_t count;
} jscc_spans;

typedef struct {
    jscc_int8_graph graph;
    size_t vector_bytes;
    size_t buffer_length;
    size_t highest_degree_home; /* the home buffer of a column that has the most checks */
    jscc_spans source;
    jscc_spans sent;
    jscc_spans shortened;
    jscc_spans word;
} jscc_int8_plan;

/* Free the plan even after a failure. */
bool jscc_int8_plan_init(jscc_int8_plan *plan, const jscc_ldpc_code *code, size_t vector_bytes,
                         jscc_error *error);
void jscc_int8_plan_free(jscc_int8_plan *plan);

#endif
