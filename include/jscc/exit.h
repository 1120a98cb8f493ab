/* EXIT analysis: how much a decoder's messages say about their bits, as mutual information. */
#ifndef JSCC_EXIT_H
#define JSCC_EXIT_H

#include <jscc/simulate.h>
#include <jscc/threshold.h>

JSCC_BEGIN_DECLS

#define JSCC_CHART_POINTS 101

/* What comes out of the nodes when `a_priori` goes in on every edge, averaged over the edges of the
 * columns that are not sent. The others are known, as without noise. */
typedef struct {
    double a_priori[JSCC_CHART_POINTS];
    double inner[JSCC_CHART_POINTS]; /* from the columns */
    double outer[JSCC_CHART_POINTS]; /* from the checks */
} jscc_exit_chart;

/* Zhan and Lau's SGP-EXIT chart. Its curves are NaN if every column is sent. */
JSCC_API bool jscc_chart_exit(const jscc_protograph *protograph, double p,
                              const jscc_analysis *analysis, jscc_exit_chart *chart,
                              jscc_error *error);

/* The information that flooding has about a source bit, at an SNR per source bit. Fills
 * analysis->max_iterations + 1 values, the first from before any iteration.
 * jscc_measure_trajectory() finds the same in a real decoder. */
JSCC_API bool jscc_predict_trajectory(const jscc_protograph *protograph, double p, double snr_db,
                                      const jscc_analysis *analysis, double *information,
                                      jscc_error *error);

/* Dong and Niu's B-EXIT trajectory of a double polar code: the mean extrinsic information about a
 * kept bit that each graph gives the other, after each of decoder.max_iterations iterations. */
JSCC_API bool jscc_measure_b_exit(const jscc_code *code, const jscc_simulation *simulation,
                                  double *from_channel, double *from_source, jscc_error *error);

JSCC_END_DECLS
#endif
