/* Following a protograph's messages through the iterations, for codes of unbounded length. */
#ifndef JSCC_DESIGN_EVOLUTION_H
#define JSCC_DESIGN_EVOLUTION_H

#include "ldpc/protograph.h"

enum {
    JSCC_FADING_POINTS = 32
};

typedef struct {
    const jscc_protograph *protograph;
    jscc_bundle bundles[JSCC_MAX_PROTOGRAPH_EDGES]; /* row by row */
    size_t bundle_count;

    /* The channel's power gains, and how likely each is. */
    double powers[JSCC_FADING_POINTS];
    double weights[JSCC_FADING_POINTS];
    size_t power_count;
} jscc_ensemble;

typedef struct jscc_evolution jscc_evolution;

struct jscc_evolution {
    /* `variance` is that of the channel's LLRs at a gain of 1; infinity means no noise. */
    void (*start)(jscc_evolution *evolution, double p, double variance);

    /* One flooding iteration. */
    void (*iterate)(jscc_evolution *evolution);

    /* Both functions leave each column's equivocation here: 1 minus the mutual information of its
     * decision. */
    double equivocations[JSCC_MAX_PROTOGRAPH_COLUMNS];
};

/* free() releases these. The ensemble must outlive them. */
jscc_evolution *jscc_pexit_create(const jscc_ensemble *ensemble, bool exact, jscc_error *error);
jscc_evolution *jscc_density_create(const jscc_ensemble *ensemble, jscc_error *error);

/* For a PEXIT evolution that has started, this holds the mean information on the edges to the
 * columns at `a_priori`. It gives the mean information that the columns then send to the checks,
 * and that the checks return. */
void jscc_pexit_transfer(jscc_evolution *evolution, double a_priori, double *to_checks,
                         double *returned);

#endif
