/* An LDPC code's error floor, from a search for its low-weight words and trapping sets. */
#ifndef JSCC_FLOOR_H
#define JSCC_FLOOR_H

#include <jscc/code.h>

JSCC_BEGIN_DECLS

#define JSCC_MAX_WEAKNESSES 256

/* All sets that were found with the same weights. Punctured bits are not counted. */
typedef struct {
    size_t source_bits;
    size_t sent_bits;
    size_t open_checks; /* 0 for codewords */
    size_t count;
    double fer; /* what they add to the floor */
} jscc_weakness;

/* The search misses sets, and a decoder also fails near those that it finds. So simulations of the
 * shipped tables have counted from 1.4 to this many times the errors that the found sets explain.
 */
#define JSCC_FLOOR_UNCERTAINTY 8.0

typedef struct {
    double fer; /* what the found sets explain; see JSCC_FLOOR_UNCERTAINTY */
    size_t count;
    jscc_weakness weaknesses[JSCC_MAX_WEAKNESSES]; /* the worst first */
    double fer_high; /* `fer` times JSCC_FLOOR_UNCERTAINTY, and at most 1 */
} jscc_floor;

/* Over AWGN, at an SNR per source bit. The search has a budget, so it may miss sets. */
JSCC_API bool jscc_estimate_floor(const jscc_code *code, double p, double snr_db, jscc_floor *floor,
                                  jscc_error *error);

JSCC_END_DECLS

#endif
