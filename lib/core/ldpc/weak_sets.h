/* The search for a code's weak sets: its lightest codewords, and the trapping sets that nearly are.
 *
 * A set costs what the prior and the channel say about its bits. A row with a column of degree 1 is
 * soft: that bit closes any of its checks, at its own cost. The other rows are hard. The search
 * grows a set from one bit, through its open hard checks, ever deeper until its budget is spent. So
 * it may miss a set, but what it finds is there. It uses only integers, since lifting depends on
 * it.
 */
#ifndef JSCC_LDPC_WEAK_SETS_H
#define JSCC_LDPC_WEAK_SETS_H

#include "ldpc/matrix.h"

enum {
    JSCC_COST_OF_A_NAT = 16,
    JSCC_MAX_SET_MEMBERS = 32,
    JSCC_MAX_WEAK_SETS = 128
};

typedef struct {
    int source;
    int sent;
    int most;      /* of a set that is worth finding */
    size_t budget; /* the bits that the search may try */
} jscc_weak_costs;

typedef struct {
    int cost;
    size_t source_bits;
    size_t sent_bits;
    size_t open_checks; /* 0 for a codeword */
    size_t rotations;   /* that are distinct sets */
    uint64_t shape;     /* the same for all of those */
    size_t member_count;
    uint32_t members[JSCC_MAX_SET_MEMBERS]; /* positions, without the bits that close soft checks */
} jscc_weak_set;

typedef struct {
    size_t count;
    jscc_weak_set sets[JSCC_MAX_WEAK_SETS]; /* cheapest first */
} jscc_weak_list;

typedef struct {
    jscc_weak_list words;
    jscc_weak_list traps; /* with a cycle, and one or two open checks */
} jscc_weak_sets;

/* `roles` has a letter a block column. Only sets with a source bit count. */
bool jscc_find_weak_sets(const jscc_matrix *matrix, const char *roles, const jscc_weak_costs *costs,
                         jscc_weak_sets *found, jscc_error *error);

#endif
