/* A protograph's EXIT chart, and its predicted trajectory. */
#include <jscc/exit.h>

#include "base/numbers.h"
#include "design/analyser.h"
#include "design/information.h"

#include <jscc/channel.h>
#include <math.h>
#include <string.h>

static size_t unsent_degree(const jscc_protograph *protograph, size_t row)
{
    size_t degree = 0;
    for (size_t column = 0; column < protograph->columns; column++)
        if (!jscc_role_is_sent(protograph->roles[column]))
            degree += protograph->edges[row][column];
    return degree;
}

/* Equations 15 and 16 of Zhan and Lau. */
static double inner_curve(const jscc_protograph *protograph, const jscc_gaussian *model,
                          double a_priori)
{
    const double variance = jscc_gaussian_variance(model, a_priori);
    double sum = 0;
    double edges = 0;
    for (size_t column = 0; column < protograph->columns; column++) {
        const char role = protograph->roles[column];
        if (jscc_role_is_sent(role))
            continue;
        const double degree = (double)jscc_protograph_column_degree(protograph, column);
        sum += degree *
               jscc_gaussian_information(model, jscc_role_is_source(role), (degree - 1) * variance);
        edges += degree;
    }
    return sum / edges;
}

/* Their equation 17. */
static double outer_curve(const jscc_protograph *protograph, const jscc_gaussian *model,
                          double a_priori)
{
    const double variance = jscc_gaussian_variance(model, 1 - a_priori);
    double sum = 0;
    double edges = 0;
    for (size_t row = 0; row < protograph->rows; row++) {
        const double degree = (double)unsent_degree(protograph, row);
        if (degree > 0)
            sum += degree * (1 - jscc_gaussian_information(model, false, (degree - 1) * variance));
        edges += degree;
    }
    return sum / edges;
}

bool jscc_chart_exit(const jscc_protograph *protograph, double p, const jscc_analysis *analysis,
                     jscc_exit_chart *chart, jscc_error *error)
{
    jscc_method method;
    if (!jscc_check_p(p, error) || !jscc_method_find(analysis->method, &method, error))
        return false;
    jscc_gaussian model;
    jscc_gaussian_init(&model, method != JSCC_METHOD_PEXIT);
    jscc_gaussian_set_p(&model, p);
    for (int i = 0; i < JSCC_CHART_POINTS; i++) {
        chart->a_priori[i] = i / (JSCC_CHART_POINTS - 1.0);
        chart->inner[i] = inner_curve(protograph, &model, chart->a_priori[i]);
        chart->outer[i] = outer_curve(protograph, &model, chart->a_priori[i]);
    }
    return true;
}

/* Gives the curve through the points (x, y) at each of the chart's a priori values, and NaN where
 * it does not reach. The x values rise. */
static void resample(const double *x, const double *y, jscc_exit_chart *chart)
{
    size_t next = 1;
    for (size_t i = 0; i < JSCC_CHART_POINTS; i++) {
        const double at = chart->a_priori[i];
        while (next + 1 < JSCC_CHART_POINTS && x[next] < at)
            next++;
        const double share = (at - x[next - 1]) / (x[next] - x[next - 1]);
        chart->outer[i] =
            share >= 0 && share <= 1 ? y[next - 1] + share * (y[next] - y[next - 1]) : NAN;
    }
}

bool jscc_chart_exit_at(const jscc_protograph *protograph, double p, double snr_db,
                        const jscc_analysis *analysis, jscc_exit_chart *chart, jscc_error *error)
{
    double variance;
    jscc_analysis gaussian = *analysis;
    if (strcmp(gaussian.method, "density") == 0)
        gaussian.method = "exact";
    if (!jscc_check_p(p, error) || !jscc_noise_variance(snr_db, 1, &variance, error))
        return false;
    jscc_analyser *analyser = jscc_analyser_create(protograph, &gaussian, error);
    if (!analyser)
        return false;
    jscc_analyser_start(analyser, p, snr_db);
    double returned[JSCC_CHART_POINTS];
    for (int i = 0; i < JSCC_CHART_POINTS; i++) {
        chart->a_priori[i] = i / (JSCC_CHART_POINTS - 1.0);
        jscc_pexit_transfer(analyser->evolution, chart->a_priori[i], &chart->inner[i],
                            &returned[i]);
    }
    resample(chart->inner, returned, chart);
    jscc_analyser_destroy(analyser);
    return true;
}

bool jscc_predict_trajectory(const jscc_protograph *protograph, double p, double snr_db,
                             const jscc_analysis *analysis, double *information, jscc_error *error)
{
    double variance;
    if (!jscc_check_p(p, error) || !jscc_noise_variance(snr_db, 1, &variance, error))
        return false;
    jscc_analyser *analyser = jscc_analyser_create(protograph, analysis, error);
    if (!analyser)
        return false;
    jscc_evolution *evolution = analyser->evolution;
    jscc_analyser_start(analyser, p, snr_db);
    for (int i = 0; i <= analysis->max_iterations; i++) {
        const double equivocation = jscc_analyser_source_equivocation(analyser);
        information[i] = 1 - equivocation;
        if (equivocation >= JSCC_CONVERGED)
            evolution->iterate(evolution);
    }
    jscc_analyser_destroy(analyser);
    return true;
}
