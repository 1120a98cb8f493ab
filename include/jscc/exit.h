/**
 * @file
 * Extrinsic information transfer (EXIT) analysis: how much a decoder's messages say about their
 * bits, as mutual information from 0 to 1.
 */
#ifndef JSCC_EXIT_H
#define JSCC_EXIT_H

#include <jscc/simulate.h>
#include <jscc/threshold.h>

JSCC_BEGIN_DECLS

/** The number of points on each curve of a chart. */
#define JSCC_CHART_POINTS 101

/**
 * An EXIT chart. Its curves are means over the edges.
 */
typedef struct {
    /** The information that goes into the nodes on every edge. */
    double a_priori[JSCC_CHART_POINTS];

    /** The information that then comes out of the variable nodes. */
    double inner[JSCC_CHART_POINTS];

    /** The information that then comes out of the check nodes. */
    double outer[JSCC_CHART_POINTS];
} jscc_exit_chart;

/**
 * Computes Zhan and Lau's source generic protograph EXIT (SGP-EXIT) chart. The transmitted columns
 * count as known, as on a channel without noise.
 * @param protograph The protograph.
 * @param p The probability that a source bit is 1.
 * @param analysis Only its method is used, and "density" counts as "exact".
 * @param[out] chart The chart. Its curves are NaN if every column is transmitted.
 * @param[out] error Receives the cause of a failure.
 * @return Whether it succeeded.
 */
JSCC_API bool jscc_chart_exit(const jscc_protograph *protograph, double p,
                              const jscc_analysis *analysis, jscc_exit_chart *chart,
                              jscc_error *error);

/**
 * Computes the EXIT chart of the whole graph at an SNR. The curves are means over all edges, which
 * share their information as they do in decoding. So they touch at the channel threshold.
 * @param protograph The protograph.
 * @param p The probability that a source bit is 1.
 * @param snr_db The SNR per source bit, in dB.
 * @param analysis The channel model and the method, of which "density" counts as "exact".
 * @param[out] chart The chart. Its outer curve is NaN at inputs that the columns never give.
 * @param[out] error Receives the cause of a failure.
 * @return Whether it succeeded.
 */
JSCC_API bool jscc_chart_exit_at(const jscc_protograph *protograph, double p, double snr_db,
                                 const jscc_analysis *analysis, jscc_exit_chart *chart,
                                 jscc_error *error);

/**
 * Predicts what flooding belief propagation knows about a source bit after each iteration.
 * jscc_measure_trajectory() measures the same in a real decoder.
 * @param protograph The protograph.
 * @param p The probability that a source bit is 1.
 * @param snr_db The SNR per source bit, in dB.
 * @param analysis The method, the channel model and the iteration limit.
 * @param[out] information analysis->max_iterations + 1 values, the first from before any iteration.
 * @param[out] error Receives the cause of a failure.
 * @return Whether it succeeded.
 */
JSCC_API bool jscc_predict_trajectory(const jscc_protograph *protograph, double p, double snr_db,
                                      const jscc_analysis *analysis, double *information,
                                      jscc_error *error);

/**
 * Measures Dong and Niu's B-EXIT trajectory of a double polar code. That is the mean extrinsic
 * information about a compressed bit that each of its two graphs gives the other.
 * @param code A double polar code.
 * @param simulation The frames to measure on. Its decoder.max_iterations must be set.
 * @param[out] from_channel The channel graph's information, after each iteration.
 * @param[out] from_source The source graph's information, after each iteration.
 * @param[out] error Receives the cause of a failure.
 * @return Whether it succeeded.
 */
JSCC_API bool jscc_measure_b_exit(const jscc_code *code, const jscc_simulation *simulation,
                                  double *from_channel, double *from_source, jscc_error *error);

JSCC_END_DECLS
#endif
