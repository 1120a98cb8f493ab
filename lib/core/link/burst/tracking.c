/* A burst's carrier phase and symbol timing. */
#include "link/burst/tracking.h"

#include "base/error.h"
#include "link/burst/baseband.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A sighting's frequency is good to about a tenth of this, in cycles a symbol. */
#define FREQUENCY_REACH 0.002

/* The phase noise that the smoothing is best for: the variance that a symbol adds, in square
 * radians. Ten times less or more costs little. */
#define PHASE_WALK 2e-5

/* The standard deviation expected of the clocks. It keeps a short burst from guessing a drift. */
#define USUAL_DRIFT 40e-6

/* How sharply the matched filter's output falls off around its peak: minus its second derivative.
 */
#define PULSE_CURVATURE (M_PI * M_PI / 3 + JSCC_ROLL_OFF * JSCC_ROLL_OFF * (M_PI * M_PI - 8))
#define CHIRP_CURVATURE (M_PI * M_PI / 3 * JSCC_CHIRP_BAND * JSCC_CHIRP_BAND)

enum {
    SPECTRUM = 4 * JSCC_FREQUENCY_GROUPS
};

bool jscc_tracker_init(jscc_tracker *self, size_t groups, jscc_error *error)
{
    *self = (jscc_tracker){.evidence = jscc_allocate(groups, sizeof(jscc_evidence), error),
                           .phases = jscc_allocate(groups, sizeof(float complex), error),
                           .ahead = jscc_allocate(groups, sizeof(float complex), error)};
    return self->evidence && self->phases && self->ahead &&
           jscc_fourier_init(&self->spectrum, SPECTRUM, FFTW_FORWARD, error);
}

void jscc_tracker_free(jscc_tracker *self)
{
    free(self->evidence);
    free(self->phases);
    free(self->ahead);
    jscc_fourier_free(&self->spectrum);
}

static float power_of(float complex value)
{
    return crealf(value) * crealf(value) + cimagf(value) * cimagf(value);
}

double jscc_track_frequency(jscc_tracker *self, size_t groups)
{
    memset(self->spectrum.in, 0, SPECTRUM * sizeof(float complex));
    for (size_t group = 0; group < groups; group++)
        self->spectrum.in[group] = self->evidence[group].value;
    fftwf_execute(self->spectrum.plan);
    const int reach = (int)(FREQUENCY_REACH * JSCC_GROUP * SPECTRUM);
    float highest = 0;
    self->frequency = 0;
    for (int bin = -reach; bin <= reach; bin++) {
        const float power = power_of(self->spectrum.out[(bin + SPECTRUM) % SPECTRUM]);
        if (power > highest) {
            highest = power;
            self->frequency = (double)bin / SPECTRUM / JSCC_GROUP;
        }
    }
    return sqrtf(highest);
}

/* For a phase that walks at random, the best window falls off exponentially to both sides. */
void jscc_track_phases(jscc_tracker *self, size_t groups, double snr, double known)
{
    const double symbols = fmax(1 / sqrt(2 * snr * known * PHASE_WALK), 2 * JSCC_GROUP);
    const float complex onward =
        (float complex)cexp(JSCC_GROUP * (2 * I * M_PI * self->frequency - 1 / symbols));
    float complex sum = 0;
    for (size_t group = groups; group-- > 0;) {
        self->ahead[group] = sum;
        sum = (sum + self->evidence[group].value) * conjf(onward);
    }
    sum = 0;
    for (size_t group = 0; group < groups; group++) {
        sum = sum * onward + self->evidence[group].value;
        const float complex both = sum + self->ahead[group];
        const float size = sqrtf(power_of(both));
        self->phases[group] = size > 0 && isfinite(size) ? both / size : 1;
    }
}

static double within(double value, double limit)
{
    return fmin(fmax(value, -limit), limit);
}

/* Fits a line to the groups' timing errors, by weighted least squares. */
void jscc_track_timing(jscc_tracker *self, size_t groups, double snr, double amplitude)
{
    const double prior = 1 / (2 * snr * USUAL_DRIFT * USUAL_DRIFT);
    double weights[3] = {0, 0, prior}; /* times 1, the time, and its square */
    double errors[2] = {0, -prior * self->timing.drift};
    for (size_t group = 0; group < groups; group++) {
        const jscc_evidence *own = &self->evidence[group];
        const double time = ((double)group + 0.5) * JSCC_GROUP;
        const double weight =
            own->weight * (group < JSCC_PREAMBLE_GROUPS ? CHIRP_CURVATURE : PULSE_CURVATURE);
        const double error = crealf(own->slope * conjf(self->phases[group])) / amplitude;
        weights[0] += weight;
        weights[1] += weight * time;
        weights[2] += weight * time * time;
        errors[0] += error;
        errors[1] += error * time;
    }
    const double determinant = weights[0] * weights[2] - weights[1] * weights[1];
    const double offset = (errors[0] * weights[2] - errors[1] * weights[1]) / determinant;
    const double drift = (errors[1] * weights[0] - errors[0] * weights[1]) / determinant;
    self->timing = (jscc_timing){within(self->timing.offset + offset, JSCC_MOST_OFFSET),
                                 within(self->timing.drift + drift, JSCC_MOST_DRIFT)};
}
