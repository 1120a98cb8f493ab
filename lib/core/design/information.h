/* Mutual information between a bit and a Gaussian LLR of a given variance, whose mean is half that.
 */
#ifndef JSCC_DESIGN_INFORMATION_H
#define JSCC_DESIGN_INFORMATION_H

#include <stdbool.h>

enum {
    JSCC_INFORMATION_POINTS = 512
};

/* A table of the true J function for a bit that also has the prior of p. That is the papers' J_BSC,
 * and plain J for p = 0.5. The papers pass it the variance where it takes the mean, which is a
 * misprint. */
typedef struct {
    double log_equivocation[JSCC_INFORMATION_POINTS]; /* ln(1 - information), at even steps of
                                                         deviation */
} jscc_information_table;

/* Unless `exact`, J and its inverse are the fits by ten Brink, Kramer and Ashikhmin. The papers'
 * tables come out only with those; the true functions move thresholds by up to 0.07 dB. */
typedef struct {
    bool exact;
    double p;
    jscc_information_table source;
    jscc_information_table uniform; /* only if exact */
} jscc_gaussian;

void jscc_gaussian_init(jscc_gaussian *model, bool exact);

/* Sets the source's p. This takes milliseconds if p has changed. */
void jscc_gaussian_set_p(jscc_gaussian *model, double p);

/* Returns the mutual information: J_BSC for a source bit, and J for any other. */
double jscc_gaussian_information(const jscc_gaussian *model, bool is_source, double variance);

/* Returns the variance that has this information, which is the inverse of J. */
double jscc_gaussian_variance(const jscc_gaussian *model, double information);

#endif
