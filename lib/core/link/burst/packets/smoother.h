/* A Kalman filter and smoother for a value that moves with a slope and a curvature, such as a
 * carrier's phase. Time counts in steps. */
#ifndef JSCC_LINK_BURST_PACKETS_SMOOTHER_H
#define JSCC_LINK_BURST_PACKETS_SMOOTHER_H

#include "base/arena.h"

typedef struct {
    double value;
    double slope;
    double curvature;
} jscc_motion;

typedef struct {
    double state[3]; /* predicted from the steps before */
    double covariance[3][3];
    double innovation; /* over its variance */
    double precision;  /* one over that variance */
} jscc_smoother_step;

typedef struct {
    jscc_smoother_step *steps;
    size_t count;
    jscc_motion noise; /* the variances that each step adds */
} jscc_smoother;

jscc_smoother jscc_smoother_for(size_t steps, jscc_arena *arena);

/* Begins at step 0, with a mean and its variances. */
void jscc_smoother_start(jscc_smoother *self, jscc_motion mean, jscc_motion variances,
                         jscc_motion noise);

/* Returns the prediction for the next step. */
jscc_motion jscc_smoother_predict(const jscc_smoother *self);

/* Takes the next step's log-likelihood, as its gradient and Fisher information at some value. */
void jscc_smoother_update(jscc_smoother *self, double value, double gradient, double information);

/* Writes the estimate for each step, given all of them. */
void jscc_smoother_finish(const jscc_smoother *self, jscc_motion *estimates);

#endif
