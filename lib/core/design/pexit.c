/* Protograph EXIT (PEXIT) analysis: every message is taken for a Gaussian, and followed by its
 * variance. Zhan and Lau call this PEXIT-JSCC, and the double-protograph papers JPEXIT. Without
 * noise it is Zhan and Lau's source generic protograph EXIT (SGP-EXIT). */
#include "base/error.h"
#include "design/evolution.h"
#include "design/information.h"

#include <math.h>
#include <string.h>

enum {
    TRANSFER_ITERATIONS = 30,
    BISECTIONS = 24
};

typedef struct {
    jscc_evolution common;
    const jscc_ensemble *ensemble;
    jscc_gaussian model;

    double channel_variance;
    double to_columns[JSCC_MAX_PROTOGRAPH_EDGES];
    double column_sums[JSCC_MAX_PROTOGRAPH_COLUMNS];

    /* A check sums the variances that go with 1 - information. */
    double to_rows[JSCC_MAX_PROTOGRAPH_EDGES];
    double row_sums[JSCC_MAX_PROTOGRAPH_ROWS];
} pexit;

/* Returns a column's equivocation, given messages whose variances sum to `variance`. */
static double column_equivocation(const pexit *self, size_t column, double variance)
{
    const jscc_ensemble *ensemble = self->ensemble;
    const char role = ensemble->protograph->roles[column];
    const bool is_source = jscc_role_is_source(role);
    if (!jscc_role_is_sent(role))
        return 1 - jscc_gaussian_information(&self->model, is_source, variance);
    double equivocation = 0;
    for (size_t i = 0; i < ensemble->power_count; i++) {
        const double total = variance + self->channel_variance * ensemble->powers[i];
        equivocation +=
            ensemble->weights[i] * (1 - jscc_gaussian_information(&self->model, is_source, total));
    }
    return equivocation;
}

static void decide(pexit *self)
{
    for (size_t column = 0; column < self->ensemble->protograph->columns; column++)
        self->common.equivocations[column] =
            column_equivocation(self, column, self->column_sums[column]);
}

static void iterate(jscc_evolution *evolution)
{
    pexit *self = (pexit *)evolution;
    const jscc_gaussian *model = &self->model;
    const jscc_ensemble *ensemble = self->ensemble;
    memset(self->row_sums, 0, ensemble->protograph->rows * sizeof(double));
    for (size_t i = 0; i < ensemble->bundle_count; i++) {
        const jscc_bundle edges = ensemble->bundles[i];
        const double others = self->column_sums[edges.column] - self->to_columns[i];
        self->to_rows[i] =
            jscc_gaussian_variance(model, column_equivocation(self, edges.column, others));
        self->row_sums[edges.row] += edges.count * self->to_rows[i];
    }
    memset(self->column_sums, 0, ensemble->protograph->columns * sizeof(double));
    for (size_t i = 0; i < ensemble->bundle_count; i++) {
        const jscc_bundle edges = ensemble->bundles[i];
        const double others = self->row_sums[edges.row] - self->to_rows[i];
        const double information = 1 - jscc_gaussian_information(model, false, others);
        self->to_columns[i] = jscc_gaussian_variance(model, information);
        self->column_sums[edges.column] += edges.count * self->to_columns[i];
    }
    decide(self);
}

static void start(jscc_evolution *evolution, double p, double variance)
{
    pexit *self = (pexit *)evolution;
    jscc_gaussian_set_p(&self->model, p);
    self->channel_variance = variance;
    memset(self->to_columns, 0, self->ensemble->bundle_count * sizeof(double));
    memset(self->column_sums, 0, self->ensemble->protograph->columns * sizeof(double));
    decide(self);
}

/* Returns the mean information over all edges, whose variances are `scale` times these. */
static double mean_information(const pexit *self, const double *variances, double scale)
{
    double sum = 0;
    double edges = 0;
    for (size_t i = 0; i < self->ensemble->bundle_count; i++) {
        const double count = self->ensemble->bundles[i].count;
        sum += count * jscc_gaussian_information(&self->model, false, scale * variances[i]);
        edges += count;
    }
    return sum / edges;
}

/* Scales the variances of all messages to the columns, so that their mean information is given. */
static void rescale(pexit *self, double information)
{
    double low = -12; /* These bound the scale's logarithm. */
    double high = 12;
    for (int i = 0; i < BISECTIONS; i++) {
        const double middle = (low + high) / 2;
        *(mean_information(self, self->to_columns, exp(middle)) < information ? &low : &high) =
            middle;
    }
    memset(self->column_sums, 0, self->ensemble->protograph->columns * sizeof(double));
    for (size_t i = 0; i < self->ensemble->bundle_count; i++) {
        const jscc_bundle edges = self->ensemble->bundles[i];
        self->to_columns[i] *= exp(high);
        self->column_sums[edges.column] += edges.count * self->to_columns[i];
    }
}

/* The edges of a protograph differ, so iterating finds how they share the information. At a fixed
 * point of decoding the scale is 1, and so the curves touch exactly at the threshold. This is the
 * construction of the extended BP EXIT curve (Measson, Montanari and Urbanke, 2008). */
void jscc_pexit_transfer(jscc_evolution *evolution, double a_priori, double *to_checks,
                         double *returned)
{
    pexit *self = (pexit *)evolution;
    for (size_t i = 0; i < self->ensemble->bundle_count; i++)
        self->to_columns[i] = 1;
    for (int i = 0; i < TRANSFER_ITERATIONS; i++) {
        rescale(self, a_priori);
        iterate(evolution);
    }
    *to_checks = 1 - mean_information(self, self->to_rows, 1);
    *returned = mean_information(self, self->to_columns, 1);
}

jscc_evolution *jscc_pexit_create(const jscc_ensemble *ensemble, bool exact, jscc_error *error)
{
    pexit *self = jscc_allocate(1, sizeof *self, error);
    if (!self)
        return NULL;
    self->common.start = start;
    self->common.iterate = iterate;
    self->ensemble = ensemble;
    jscc_gaussian_init(&self->model, exact);
    return &self->common;
}
