/* Designs the MMSE equaliser by solving the Wiener-Hopf equations R w = h, where R is the
 * covariance of the matched filter's output, and h is the channel's response behind that filter. */
#include "link/burst/demodulation/equaliser.h"

#include <gsl/gsl_linalg.h>
#include <math.h>

/* The channel taps' own errors act as noise, so the design assumes no higher SNR than this. */
#define HIGHEST_SNR 20.0

/* Diagonal loading keeps the equations solvable where the channel's spectrum is 0. */
#define REGULARISATION 0.01

enum {
    TAPS = 2 * JSCC_EQUALISER_REACH + 1
};

static double at_lag(const double response[TAPS], int lag)
{
    return abs(lag) < TAPS ? response[abs(lag)] : 0;
}

jscc_equaliser_taps jscc_design_equaliser(const jscc_channel_taps *channel, double snr)
{
    double response[TAPS];
    for (int lag = 0; lag < TAPS; lag++)
        response[lag] = jscc_combined_response(channel, lag);

    /* Behind a matched filter, the noise's autocorrelation is the response itself. */
    double autocorrelation[TAPS];
    for (int lag = 0; lag < TAPS; lag++) {
        double signal = 0;
        for (int i = 1 - TAPS; i < TAPS; i++)
            signal += at_lag(response, i) * at_lag(response, i + lag);
        autocorrelation[lag] = 2 * fmin(snr, HIGHEST_SNR) * signal + at_lag(response, lag);
    }
    autocorrelation[0] += REGULARISATION;

    double covariance[TAPS][TAPS];
    double taps[TAPS];
    for (int i = 0; i < TAPS; i++) {
        taps[i] = at_lag(response, i - JSCC_EQUALISER_REACH);
        for (int j = 0; j < TAPS; j++)
            covariance[i][j] = autocorrelation[abs(i - j)];
    }
    gsl_matrix_view matrix = gsl_matrix_view_array((double *)covariance, TAPS, TAPS);
    gsl_vector_view vector = gsl_vector_view_array(taps, TAPS);
    gsl_linalg_cholesky_decomp1(&matrix.matrix);
    gsl_linalg_cholesky_svx(&matrix.matrix, &vector.vector);

    double gain = 0;
    for (int i = 0; i < TAPS; i++)
        gain += taps[i] * at_lag(response, i - JSCC_EQUALISER_REACH);
    jscc_equaliser_taps result;
    for (int i = 0; i < TAPS; i++)
        result.values[i] = (float)(taps[i] / gain);
    return result;
}
