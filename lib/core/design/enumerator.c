/* The asymptotic weight enumerator of a protograph.
 *
 * The concave problem is solved through its dual, which is smooth and has no constraints. Its
 * multipliers are a log odds for each bundle, and last a price for weight.
 */
#include "design/enumerator.h"

#include "base/error.h"
#include "design/parity.h"

#include <gsl/gsl_linalg.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_MULTIPLIERS = JSCC_ENUMERATOR_MAX_BUNDLES + 1,
    NEWTON_STEPS = 100,
    HALVINGS = 30,
    GUESSES = 500
};

/* These two tolerances are shares of the weight. */
#define NEWTON_TOLERANCE 1e-9
#define CLIMB_TOLERANCE 1e-6

/* The longest step in a multiplier. Newton's method overshoots on exponentials. */
#define LONGEST_STEP 3.0

/* Keeps the Hessian regular along directions that change nothing. */
#define RIDGE 1e-10

/* A column whose log odds are this far below the weight's is as good as empty. */
#define EMPTY_COLUMN 25.0

/* While the iteration improves, its over-relaxation grows by this factor at each step. */
#define RELAXATION_GROWTH 1.6

typedef struct {
    double values[MAX_MULTIPLIERS];
} multipliers;

struct jscc_enumerator {
    const jscc_protograph *protograph;
    jscc_bundle bundles[JSCC_MAX_PROTOGRAPH_EDGES];
    size_t count; /* of bundles */
    size_t row_starts[JSCC_MAX_PROTOGRAPH_ROWS + 1];
    double degrees[JSCC_ENUMERATOR_MAX_BUNDLES];
    double counted[JSCC_ENUMERATOR_MAX_BUNDLES]; /* 1 or 0 for each column */
    double counted_columns;

    double ones; /* the weight, for each copy of the protograph */
    double hessian[MAX_MULTIPLIERS * MAX_MULTIPLIERS];
};

static jscc_parity_check check_of(const jscc_enumerator *self, const multipliers *dual, size_t row)
{
    const size_t first = self->row_starts[row];
    return (jscc_parity_check){self->bundles + first, dual->values + first,
                               self->row_starts[row + 1] - first};
}

/* Computes the split of the weight that the multipliers stand for. */
static void find_split(const jscc_enumerator *self, const jscc_weight_split *guess,
                       const multipliers *dual, jscc_weight_split *split)
{
    for (size_t column = 0; column < self->protograph->columns; column++)
        split->log_odds[column] = self->degrees[column] * guess->log_odds[column] +
                                  self->counted[column] * dual->values[self->count];
    for (size_t i = 0; i < self->count; i++)
        split->log_odds[self->bundles[i].column] -= self->bundles[i].count * dual->values[i];
}

/* Returns the dual function. Its minimum over the multipliers is the lower bound at `guess`. */
static double dual_value(const jscc_enumerator *self, const jscc_weight_split *guess,
                         const multipliers *dual)
{
    const size_t columns = self->protograph->columns;
    jscc_weight_split split;
    find_split(self, guess, dual, &split);
    double value = -self->ones * dual->values[self->count];
    for (size_t row = 0; row < self->protograph->rows; row++)
        value += jscc_parity_log_sum(check_of(self, dual, row));
    for (size_t column = 0; column < columns; column++)
        value += jscc_softplus(split.log_odds[column]) -
                 self->degrees[column] * jscc_softplus(guess->log_odds[column]);
    return value;
}

static void add_columns(const jscc_enumerator *self, const jscc_weight_split *split,
                        double *gradient, gsl_matrix *hessian)
{
    const size_t price = self->count;
    for (size_t i = 0; i < self->count; i++) {
        const jscc_bundle edges = self->bundles[i];
        const double share = jscc_logistic(split->log_odds[edges.column]);
        const double variance = share * jscc_logistic(-split->log_odds[edges.column]);
        /* A column's own terms come in once over all its edges. */
        const double counted = self->counted[edges.column];
        const double part = counted * edges.count / self->degrees[edges.column];
        gradient[i] -= edges.count * share;
        gradient[price] += part * share;
        *gsl_matrix_ptr(hessian, price, price) += part * variance;
        *gsl_matrix_ptr(hessian, price, i) -= counted * edges.count * variance;
        for (size_t j = 0; j <= i; j++)
            if (self->bundles[j].column == edges.column)
                *gsl_matrix_ptr(hessian, i, j) += edges.count * self->bundles[j].count * variance;
    }
}

/* Solves by Cholesky decomposition. The entries span many orders of magnitude, so the diagonal is
 * scaled to 1 first. */
static void solve(gsl_matrix *lower, double *vector)
{
    const size_t size = lower->size1;
    double scales[MAX_MULTIPLIERS];
    size_t order[MAX_MULTIPLIERS];
    for (size_t i = 0; i < size; i++) {
        scales[i] = 1 / sqrt(fmax(gsl_matrix_get(lower, i, i), GSL_SQRT_DBL_MIN));
        for (size_t j = 0; j < i; j++)
            *gsl_matrix_ptr(lower, i, j) *= scales[i] * scales[j];
        gsl_matrix_set(lower, i, i, 1 + RIDGE);
        vector[i] *= scales[i];
    }
    gsl_permutation pivots = {size, order};
    gsl_vector_view solution = gsl_vector_view_array(vector, size);
    gsl_linalg_pcholesky_decomp(lower, &pivots);
    gsl_linalg_pcholesky_svx(lower, &pivots, &solution.vector);
    for (size_t i = 0; i < size; i++)
        vector[i] *= scales[i];
}

/* Finds Newton's step, to be subtracted. Returns twice the descent that it promises. */
static double newton_step(jscc_enumerator *self, const jscc_weight_split *guess,
                          const multipliers *dual, multipliers *step)
{
    const size_t size = self->count + 1;
    multipliers gradient = {{0}};
    gsl_matrix_view hessian = gsl_matrix_view_array(self->hessian, size, size);
    gsl_matrix_set_zero(&hessian.matrix);
    gradient.values[self->count] = -self->ones;
    for (size_t row = 0; row < self->protograph->rows; row++) {
        const jscc_parity_check check = check_of(self, dual, row);
        const size_t first = self->row_starts[row];
        gsl_matrix_view block =
            gsl_matrix_submatrix(&hessian.matrix, first, first, check.count, check.count);
        jscc_parity_add_moments(check, gradient.values + first, &block.matrix);
    }
    jscc_weight_split split;
    find_split(self, guess, dual, &split);
    add_columns(self, &split, gradient.values, &hessian.matrix);
    *step = gradient;
    solve(&hessian.matrix, step->values);
    double descent = 0;
    for (size_t i = 0; i < size; i++)
        descent += step->values[i] * gradient.values[i];
    return descent;
}

/* Searches along the step, backtracking until `value` falls. Returns false if it never does. */
static bool descend(const jscc_enumerator *self, const jscc_weight_split *guess,
                    const multipliers *step, multipliers *dual, double *value)
{
    double longest = LONGEST_STEP;
    for (size_t i = 0; i <= self->count; i++)
        longest = fmax(longest, fabs(step->values[i]));
    for (int halvings = 0; halvings < HALVINGS; halvings++) {
        multipliers next = *dual;
        for (size_t i = 0; i <= self->count; i++)
            next.values[i] -= ldexp(LONGEST_STEP / longest, -halvings) * step->values[i];
        const double next_value = dual_value(self, guess, &next);
        if (next_value < *value) {
            *value = next_value;
            *dual = next;
            return true;
        }
    }
    return false;
}

/* Returns the lower bound at `guess`. That is minus infinity if Newton's method fails. */
static double lower_bound(jscc_enumerator *self, const jscc_weight_split *guess, multipliers *dual)
{
    double value = dual_value(self, guess, dual);
    for (int i = 0; i < NEWTON_STEPS; i++) {
        multipliers step;
        const double descent = newton_step(self, guess, dual, &step);
        if (fabs(descent) < NEWTON_TOLERANCE * self->ones)
            return value;
        if (!descend(self, guess, &step, dual, &value))
            break;
    }
    return -INFINITY;
}

/* Moves the guess, and the multipliers with it so that their split moves about as far. */
static void move(const jscc_enumerator *self, const jscc_weight_split *to, jscc_weight_split *guess,
                 multipliers *dual)
{
    for (size_t i = 0; i < self->count; i++) {
        const size_t column = self->bundles[i].column;
        dual->values[i] +=
            (to->log_odds[column] - guess->log_odds[column]) * (1 - 1 / self->degrees[column]);
    }
    *guess = *to;
}

static void extrapolate(const jscc_enumerator *self, const jscc_weight_split *guess,
                        const multipliers *dual, double relaxation, jscc_weight_split *next)
{
    find_split(self, guess, dual, next);
    for (size_t column = 0; column < self->protograph->columns; column++) {
        const double step = relaxation * (next->log_odds[column] - guess->log_odds[column]);
        const double moved =
            guess->log_odds[column] + fmin(fmax(step, -LONGEST_STEP), LONGEST_STEP);
        next->log_odds[column] = fmin(fmax(moved, log(self->ones) - EMPTY_COLUMN), EMPTY_COLUMN);
    }
}

double jscc_enumerator_climb(jscc_enumerator *self, double weight, double enough,
                             jscc_weight_split *split)
{
    self->ones = weight * self->counted_columns;
    multipliers dual = {{0}};
    jscc_weight_split origin = {{0}};
    move(self, split, &origin, &dual);
    double best = lower_bound(self, split, &dual);
    double relaxation = 1;
    for (int i = 0; i < GUESSES && isfinite(best) && best <= enough * self->counted_columns; i++) {
        jscc_weight_split next;
        jscc_weight_split guess = *split;
        multipliers trial = dual;
        extrapolate(self, split, &dual, relaxation, &next);
        move(self, &next, &guess, &trial);
        const double gain = lower_bound(self, &guess, &trial) - best;
        if (gain > 0) {
            best += gain;
            *split = guess;
            dual = trial;
        }
        const bool gained = gain > CLIMB_TOLERANCE * self->ones;
        if (!gained && relaxation == 1)
            break;
        relaxation = gained ? relaxation * RELAXATION_GROWTH : 1;
    }
    return best / self->counted_columns;
}

static bool list_nodes(jscc_enumerator *self, const char *counted, jscc_error *error)
{
    const jscc_protograph *protograph = self->protograph;
    self->count = jscc_protograph_bundles(protograph, self->bundles);
    if (self->count > JSCC_ENUMERATOR_MAX_BUNDLES)
        return jscc_reject(error,
                           "the matrix has %zu entries above 0; the limit for distances is %d",
                           self->count, JSCC_ENUMERATOR_MAX_BUNDLES);
    for (size_t i = 0; i < self->count; i++)
        self->row_starts[self->bundles[i].row + 1] = i + 1;
    for (size_t row = 0; row < protograph->rows; row++)
        if (jscc_protograph_row_degree(protograph, row) < 2)
            return jscc_reject(
                error, "row %zu has one edge, so its column is always 0; remove both", row + 1);
    for (size_t column = 0; column < protograph->columns; column++) {
        self->degrees[column] = (double)jscc_protograph_column_degree(protograph, column);
        self->counted[column] = strchr(counted, protograph->roles[column]) != NULL;
        self->counted_columns += self->counted[column];
    }
    if (counted[strspn(counted, "sptb")] || self->counted_columns == 0)
        return jscc_reject(error, "\"%.80s\" must list some of the protograph's roles, \"%.80s\"",
                           counted, protograph->roles);
    return true;
}

jscc_enumerator *jscc_enumerator_create(const jscc_protograph *protograph, const char *counted,
                                        jscc_error *error)
{
    jscc_enumerator *self = jscc_allocate(1, sizeof *self, error);
    if (!self)
        return NULL;
    self->protograph = protograph;
    if (list_nodes(self, counted, error))
        return self;
    free(self);
    return NULL;
}
