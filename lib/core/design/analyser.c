/* Runs EXIT analysis or density evolution on a protograph, to see whether decoding converges. */
#include "design/analyser.h"

#include "base/error.h"
#include "base/names.h"
#include "base/numbers.h"
#include "channel/model.h"

#include <gsl/gsl_integration.h>
#include <math.h>
#include <stdlib.h>

/* Rayleigh gains beyond this have a probability of 10^-7. */
#define LARGEST_GAIN 4.0

/* An EXIT tunnel whose narrowest step is d takes about pi / sqrt(c d) iterations, with c near 1. So
 * with N iterations allowed, the analysis ends once a step is below this / N^2 of the equivocation.
 */
#define HOPELESS_STEP 0.1

enum {
    USUAL_ITERATIONS = 200
};

jscc_analysis jscc_analysis_defaults(void)
{
    return (jscc_analysis){
        .method = "pexit", .channel = "awgn", .max_iterations = USUAL_ITERATIONS};
}

bool jscc_method_find(const char *name, jscc_method *method, jscc_error *error)
{
    static const char *const names[JSCC_METHOD_COUNT] = {"pexit", "exact", "density"};
    size_t index;
    if (!jscc_name_find("method", name, names, JSCC_METHOD_COUNT, &index, error))
        return false;
    *method = (jscc_method)index;
    return true;
}

void jscc_analyser_reload(jscc_analyser *self)
{
    jscc_ensemble *ensemble = &self->ensemble;
    ensemble->bundle_count = jscc_protograph_bundles(ensemble->protograph, ensemble->bundles);
}

static void list_gains(jscc_ensemble *ensemble, bool fades)
{
    ensemble->power_count = fades ? JSCC_FADING_POINTS : 1;
    ensemble->powers[0] = ensemble->weights[0] = 1;
    gsl_integration_glfixed_table *rule = gsl_integration_glfixed_table_alloc(JSCC_FADING_POINTS);
    for (size_t i = 0; fades && i < JSCC_FADING_POINTS; i++) {
        double gain;
        double weight;
        gsl_integration_glfixed_point(0, LARGEST_GAIN, i, &gain, &weight, rule);
        ensemble->powers[i] = gain * gain;
        ensemble->weights[i] = weight * 2 * gain * exp(-gain * gain);
    }
    gsl_integration_glfixed_table_free(rule);
}

static bool check_target(double target, jscc_error *error)
{
    return target == 0 || target == JSCC_TARGET_ALL ||
           (target >= JSCC_CONVERGED && target <= 0.1) ||
           jscc_reject(error, "the target %g is out of range: 1e-6 to 0.1", target);
}

jscc_analyser *jscc_analyser_create(const jscc_protograph *protograph,
                                    const jscc_analysis *analysis, jscc_error *error)
{
    jscc_method method;
    bool fades;
    if (!jscc_method_find(analysis->method, &method, error) ||
        !jscc_channel_model_fades(analysis->channel, &fades, error) ||
        !jscc_check_iterations(analysis->max_iterations, error) ||
        !check_target(analysis->target, error))
        return NULL;
    jscc_analyser *self = jscc_allocate(1, sizeof *self, error);
    if (!self)
        return NULL;
    self->max_iterations = analysis->max_iterations;
    self->target = analysis->target > 0 ? analysis->target : JSCC_USUAL_TARGET;
    const bool goes_on =
        analysis->target != JSCC_TARGET_ALL && self->max_iterations < USUAL_ITERATIONS;
    self->final_iterations = goes_on ? USUAL_ITERATIONS : self->max_iterations;
    self->ensemble.protograph = protograph;
    jscc_analyser_reload(self);
    list_gains(&self->ensemble, fades);
    self->evolution = method == JSCC_METHOD_DENSITY
                          ? jscc_density_create(&self->ensemble, error)
                          : jscc_pexit_create(&self->ensemble, method == JSCC_METHOD_EXACT, error);
    if (self->evolution)
        return self;
    free(self);
    return NULL;
}

void jscc_analyser_destroy(jscc_analyser *self)
{
    if (self)
        free(self->evolution);
    free(self);
}

void jscc_analyser_start(jscc_analyser *self, double p, double snr_db)
{
    /* An LLR has the variance 4 / sigma^2. */
    const double rate = jscc_protograph_rate(self->ensemble.protograph);
    self->evolution->start(self->evolution, p, 8 * rate * pow(10, snr_db / 10));
}

static double total_equivocation(const jscc_analyser *self)
{
    double equivocation = 0;
    for (size_t column = 0; column < self->ensemble.protograph->columns; column++)
        equivocation += self->evolution->equivocations[column];
    return equivocation;
}

double jscc_analyser_source_equivocation(const jscc_analyser *self)
{
    const jscc_protograph *protograph = self->ensemble.protograph;
    double sum = 0;
    for (size_t column = 0; column < protograph->columns; column++)
        if (jscc_role_is_source(protograph->roles[column]))
            sum += self->evolution->equivocations[column];
    return sum / (double)jscc_roles_count(protograph->roles, jscc_role_is_source);
}

double jscc_analyser_equivocation(jscc_analyser *self, double p, double snr_db)
{
    const double hopeless = HOPELESS_STEP / self->final_iterations / self->final_iterations;
    jscc_analyser_start(self, p, snr_db);
    double equivocation = total_equivocation(self);
    double last_step = 0;
    for (int i = 0; i < self->final_iterations && equivocation >= JSCC_CONVERGED; i++) {
        if (i == self->max_iterations && jscc_analyser_source_equivocation(self) >= self->target)
            break;
        self->evolution->iterate(self->evolution);
        const double before = equivocation;
        equivocation = total_equivocation(self);
        const double step = fabs(before - equivocation);
        if (step <= last_step && step < hopeless * equivocation)
            break;
        last_step = step;
    }
    return equivocation;
}

void jscc_analyser_narrow(jscc_analyser *self, double p, double tolerance, jscc_bracket *bracket)
{
    while (bracket->working - bracket->failing > tolerance) {
        const double middle = (bracket->working + bracket->failing) / 2;
        if (jscc_analyser_converges(self, p, middle))
            bracket->working = middle;
        else
            bracket->failing = middle;
    }
}
