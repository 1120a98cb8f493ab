/* Runs EXIT analysis or density evolution on a protograph, to see whether decoding converges.
 *
 * A column's equivocation is 1 minus the mutual information between its bits and their LLRs.
 */
#ifndef JSCC_DESIGN_ANALYSER_H
#define JSCC_DESIGN_ANALYSER_H

#include "design/evolution.h"

#include <jscc/threshold.h>

/* Decoding has converged when the equivocation left in all columns together is below this. Every
 * column counts: a protograph in which only the source converges makes poor codes. */
#define JSCC_CONVERGED 1e-6

typedef enum {
    JSCC_METHOD_PEXIT,
    JSCC_METHOD_EXACT,
    JSCC_METHOD_DENSITY,
    JSCC_METHOD_COUNT
} jscc_method;

bool jscc_method_find(const char *name, jscc_method *method, jscc_error *error);

typedef struct {
    jscc_ensemble ensemble;
    jscc_evolution *evolution;
    int max_iterations;
    double target;        /* for a source bit at that limit */
    int final_iterations; /* by which every column must converge */
} jscc_analyser;

/* The protograph must outlive it. */
jscc_analyser *jscc_analyser_create(const jscc_protograph *protograph,
                                    const jscc_analysis *analysis, jscc_error *error);
void jscc_analyser_destroy(jscc_analyser *self);

/* Reads the protograph's entries again after they have changed. Density evolution does not allow
 * this, since its size is fixed. */
void jscc_analyser_reload(jscc_analyser *self);

/* Starts the evolution at an SNR per source bit; infinity means no noise. */
void jscc_analyser_start(jscc_analyser *self, double p, double snr_db);

/* Returns the mean equivocation of the source columns after the latest iteration. */
double jscc_analyser_source_equivocation(const jscc_analyser *self);

/* Returns the sum of all columns' equivocations when decoding converges, stalls, misses its target
 * or runs out of iterations. */
double jscc_analyser_equivocation(jscc_analyser *self, double p, double snr_db);

static inline bool jscc_analyser_converges(jscc_analyser *self, double p, double snr_db)
{
    return jscc_analyser_equivocation(self, p, snr_db) < JSCC_CONVERGED;
}

/* Two SNRs that hold a channel threshold between them. */
typedef struct {
    double failing;
    double working;
} jscc_bracket;

/* Halves the bracket until it is no wider than `tolerance`. */
void jscc_analyser_narrow(jscc_analyser *self, double p, double tolerance, jscc_bracket *bracket);

#endif
