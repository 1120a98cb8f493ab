/* Which positions of the codeword hold the k source bits, and which n are transmitted.
 *
 * The lifting is rounded up, so some source positions are spare. Balance bits take a few (see
 * solver.h), and the rest are shortened: they are zeros that both ends know. Transmitted positions
 * are punctured in the same proportion, to keep the rate. Code files do not store any of this, so
 * these rules are part of their format.
 */
#ifndef JSCC_LDPC_LAYOUT_H
#define JSCC_LDPC_LAYOUT_H

#include "ldpc/encoding/solver.h"

/* At most one transmitted position in this many is punctured. A very short code keeps the rest, and
 * has a lower rate, since puncturing more could stop it from decoding at all. */
enum {
    JSCC_PUNCTURED_ONE_IN = 16
};

/* Neighbouring positions within one block column, and where they are in a frame. */
typedef struct {
    uint32_t column;
    uint32_t lane;
    uint32_t length;
    uint32_t offset;
} jscc_run;

typedef struct {
    jscc_run *runs;
    size_t count;
    size_t positions;
} jscc_runs;

typedef struct {
    char *roles; /* a role letter for each position, or z if it is shortened */
    jscc_runs source;
    jscc_runs sent;
    jscc_runs shortened;
} jscc_layout;

/* `roles` has a letter a block column. Free the layout even after a failure. */
bool jscc_layout_init(jscc_layout *layout, const jscc_matrix *matrix, const char *roles,
                      const jscc_solver *solver, size_t k, jscc_error *error);

/* Does the same from a role letter for each position. */
bool jscc_layout_of_roles(jscc_layout *layout, const char *positions, size_t circulant,
                          jscc_error *error);
void jscc_layout_free(jscc_layout *layout);

#endif
