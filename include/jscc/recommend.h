/* The best code for a source, from the measurements that ship with the library. */
#ifndef JSCC_RECOMMEND_H
#define JSCC_RECOMMEND_H

#include <jscc/code.h>

JSCC_BEGIN_DECLS

typedef struct {
    char code[160]; /* for jscc_code_open() */
    size_t k;
    size_t n;

    /* Per source bit, for FER 0.01 over AWGN, with the default decoder. It is interpolated between
     * measurements; with `at_most`, it is that of a denser source. */
    double snr_db;
    bool at_most;

    bool invert; /* ones are the common bit, so invert the source before encoding */
} jscc_recommendation;

/* Among the codes of that rate with at most `max_k` source bits. If none serves p, the message
 * gives the search that would make one. */
JSCC_API bool jscc_recommend(double p, size_t max_k, double rate, jscc_recommendation *best,
                             jscc_error *error);

JSCC_END_DECLS

#endif
