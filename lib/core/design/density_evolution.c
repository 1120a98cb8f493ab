/* Density evolution: follows each message's whole density, as a check on the Gaussian
 * approximation.
 */
#include "base/error.h"
#include "design/density.h"
#include "design/evolution.h"

#include <math.h>

typedef struct {
    jscc_evolution common;
    const jscc_ensemble *ensemble;
    const jscc_density_kernels *kernels;
    jscc_box_plus_table table;
    jscc_density starts[JSCC_MAX_PROTOGRAPH_COLUMNS];
    jscc_density before[JSCC_MAX_DEGREE]; /* scratch for one node */

    /* The density on each bundle of parallel edges. The variable and check updates overwrite them
     * in turn. */
    jscc_density messages[];
} evolver;

static jscc_density point(double llr)
{
    jscc_density density = {{0}};
    jscc_density_add_point(&density, llr, 1);
    return density;
}

static void combine(const evolver *self, bool is_row, jscc_density *into, const jscc_density *other,
                    size_t times)
{
    for (size_t i = 0; i < times; i++) {
        if (is_row)
            jscc_density_box_plus(into, other, &self->table);
        else
            jscc_density_sum(into, other, self->kernels);
    }
}

/* Computes a node's outgoing message on each edge from its `start` and all its other edges, by the
 * forward-backward method. Returns the combination of all its inputs. */
static jscc_density update_node(evolver *self, bool is_row, size_t node, jscc_density start)
{
    const jscc_bundle *bundles = self->ensemble->bundles;
    size_t own[JSCC_MAX_DEGREE];
    size_t count = 0;
    for (size_t i = 0; i < self->ensemble->bundle_count; i++) {
        if ((is_row ? bundles[i].row : bundles[i].column) != node)
            continue;
        combine(self, is_row, &start, &self->messages[i], bundles[i].count - 1U);
        self->before[count] = start;
        combine(self, is_row, &start, &self->messages[i], 1);
        own[count++] = i;
    }
    jscc_density after = point(is_row ? INFINITY : 0);
    while (count-- > 0) {
        const jscc_density incoming = self->messages[own[count]];
        self->messages[own[count]] = after;
        combine(self, is_row, &self->messages[own[count]], &self->before[count], 1);
        combine(self, is_row, &after, &incoming, count > 0 ? bundles[own[count]].count : 0);
    }
    return start;
}

static jscc_density start_of(const evolver *self, char role, double p, double variance)
{
    const jscc_ensemble *ensemble = self->ensemble;
    jscc_density start = {{0}};
    const double prior = jscc_role_is_source(role) ? log((1 - p) / p) : 0;
    jscc_density_add_point(&start, prior, 1 - p);
    jscc_density_add_point(&start, -prior, p);
    if (!jscc_role_is_sent(role))
        return start;
    jscc_density channel = {{0}};
    for (size_t i = 0; i < ensemble->power_count; i++)
        jscc_density_add_gaussian(&channel, variance * ensemble->powers[i], ensemble->weights[i]);
    jscc_density_sum(&start, &channel, self->kernels);
    return start;
}

static void update_columns(evolver *self)
{
    for (size_t column = 0; column < self->ensemble->protograph->columns; column++) {
        const jscc_density belief = update_node(self, false, column, self->starts[column]);
        self->common.equivocations[column] = jscc_density_equivocation(&belief);
    }
}

static void start(jscc_evolution *evolution, double p, double variance)
{
    evolver *self = (evolver *)evolution;
    const jscc_ensemble *ensemble = self->ensemble;
    const jscc_protograph *protograph = ensemble->protograph;
    for (size_t column = 0; column < protograph->columns; column++)
        self->starts[column] = start_of(self, protograph->roles[column], p, variance);
    for (size_t i = 0; i < ensemble->bundle_count; i++)
        self->messages[i] = point(0);
    update_columns(self);
}

static void iterate(jscc_evolution *evolution)
{
    evolver *self = (evolver *)evolution;
    for (size_t row = 0; row < self->ensemble->protograph->rows; row++)
        update_node(self, true, row, point(INFINITY));
    update_columns(self);
}

jscc_evolution *jscc_density_create(const jscc_ensemble *ensemble, jscc_error *error)
{
    jscc_isa isa;
    if (!jscc_isa_select(NULL, &isa, error))
        return NULL;
    evolver *self =
        jscc_allocate(1, sizeof *self + ensemble->bundle_count * sizeof(jscc_density), error);
    if (!self)
        return NULL;
    self->common.start = start;
    self->common.iterate = iterate;
    self->ensemble = ensemble;
    self->kernels = JSCC_PICK_KERNELS(jscc_density_kernels, isa);
    jscc_box_plus_table_init(&self->table);
    return &self->common;
}
