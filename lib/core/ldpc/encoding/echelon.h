/* The reduced row echelon form of a dense matrix over GF(2), by M4RI. */
#ifndef JSCC_LDPC_ENCODING_ECHELON_H
#define JSCC_LDPC_ENCODING_ECHELON_H

#include <jscc/error.h>
#include <stdbool.h>
#include <stddef.h>

typedef struct {
    struct mzd_t *bits;
    size_t rank;    /* after reducing */
    size_t *pivots; /* the column of the first one in each of the first `rank` rows */
} jscc_echelon;

/* Starts as all zeros. Free it even after a failure. M4RI itself aborts if memory runs out. */
bool jscc_echelon_init(jscc_echelon *matrix, size_t rows, size_t columns, jscc_error *error);
void jscc_echelon_free(jscc_echelon *matrix);

void jscc_echelon_set(jscc_echelon *matrix, size_t row, size_t column);
bool jscc_echelon_get(const jscc_echelon *matrix, size_t row, size_t column);
void jscc_echelon_reduce(jscc_echelon *matrix);

#endif
