/* Thresholds, by bisection on whether an evolution converges. */
#include <jscc/threshold.h>

#include "base/error.h"
#include "base/numbers.h"
#include "design/analyser.h"

#include <jscc/channel.h>
#include <math.h>

#define SNR_TOLERANCE_DB 0.0005
#define P_TOLERANCE 0.00002

bool jscc_channel_threshold(const jscc_protograph *protograph, double p,
                            const jscc_analysis *analysis, double *snr_db, jscc_error *error)
{
    jscc_analyser *analyser =
        jscc_check_p(p, error) ? jscc_analyser_create(protograph, analysis, error) : NULL;
    if (!analyser)
        return false;
    jscc_bracket bracket = {-JSCC_MAX_SNR_DB, JSCC_MAX_SNR_DB};
    const bool works = jscc_analyser_converges(analyser, p, bracket.working);
    const bool needs_channel = !jscc_analyser_converges(analyser, p, bracket.failing);
    if (works && needs_channel)
        jscc_analyser_narrow(analyser, p, SNR_TOLERANCE_DB, &bracket);
    *snr_db = works ? bracket.working : NAN;
    jscc_analyser_destroy(analyser);
    if (needs_channel)
        return true;
    return jscc_protograph_check_encodable(protograph, error) &&
           jscc_reject(error, "p = %g is too small to analyse: it converges with no signal", p);
}

bool jscc_source_threshold(const jscc_protograph *protograph, const jscc_analysis *analysis,
                           double *p, jscc_error *error)
{
    jscc_analyser *analyser = jscc_analyser_create(protograph, analysis, error);
    if (!analyser)
        return false;
    double failing = 0.5;
    *p = jscc_analyser_converges(analyser, failing, INFINITY) ? failing : 0;
    while (failing - *p > P_TOLERANCE) {
        const double middle = (*p + failing) / 2;
        *(jscc_analyser_converges(analyser, middle, INFINITY) ? p : &failing) = middle;
    }
    if (*p == 0)
        *p = NAN;
    jscc_analyser_destroy(analyser);
    return true;
}
