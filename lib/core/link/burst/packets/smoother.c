/* A Kalman filter, and the modified Bryson-Frazier smoother (Bierman, 1977), which inverts no
 * matrix. The transition is F = [1 1 1/2; 0 1 1; 0 0 1], and only the value is measured. */
#include "link/burst/packets/smoother.h"

jscc_smoother jscc_smoother_for(size_t steps, jscc_arena *arena)
{
    return (jscc_smoother){.steps =
                               jscc_arena_allocate(arena, steps + 1, sizeof(jscc_smoother_step))};
}

void jscc_smoother_start(jscc_smoother *self, jscc_motion mean, jscc_motion variances,
                         jscc_motion noise)
{
    self->count = 0;
    self->noise = noise;
    self->steps[0] = (jscc_smoother_step){
        .state = {mean.value, mean.slope, mean.curvature},
        .covariance = {{variances.value}, {0, variances.slope}, {0, 0, variances.curvature}}};
}

jscc_motion jscc_smoother_predict(const jscc_smoother *self)
{
    const double *state = self->steps[self->count].state;
    return (jscc_motion){state[0], state[1], state[2]};
}

/* Multiplies the vector of these three entries by F. */
static void advance(double *value, double *slope, const double *curvature)
{
    *value += *slope + *curvature / 2;
    *slope += *curvature;
}

void jscc_smoother_update(jscc_smoother *self, double value, double gradient, double information)
{
    jscc_smoother_step *own = &self->steps[self->count++];
    const double *first_row = own->covariance[0];
    const double share = 1 / (1 + information * first_row[0]);
    own->innovation = share * (gradient + information * (value - own->state[0]));
    own->precision = share * information;

    double *state = own[1].state;
    double(*covariance)[3] = own[1].covariance;
    for (size_t i = 0; i < 3; i++) {
        state[i] = own->state[i] + first_row[i] * own->innovation;
        for (size_t j = 0; j < 3; j++)
            covariance[i][j] = own->covariance[i][j] - first_row[i] * first_row[j] * own->precision;
        advance(&covariance[i][0], &covariance[i][1], &covariance[i][2]);
    }
    advance(&state[0], &state[1], &state[2]);
    for (size_t j = 0; j < 3; j++)
        advance(&covariance[0][j], &covariance[1][j], &covariance[2][j]);
    covariance[0][0] += self->noise.value;
    covariance[1][1] += self->noise.slope;
    covariance[2][2] += self->noise.curvature;
}

static double dot(const double a[3], const double b[3])
{
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

void jscc_smoother_finish(const jscc_smoother *self, jscc_motion *estimates)
{
    double adjoint[3] = {0};
    for (size_t step = self->count; step-- > 0;) {
        const jscc_smoother_step *own = &self->steps[step];
        adjoint[0] += own->innovation - own->precision * dot(own->covariance[0], adjoint);
        estimates[step] = (jscc_motion){own->state[0] + dot(own->covariance[0], adjoint),
                                        own->state[1] + dot(own->covariance[1], adjoint),
                                        own->state[2] + dot(own->covariance[2], adjoint)};
        adjoint[2] += adjoint[1] + adjoint[0] / 2;
        adjoint[1] += adjoint[0];
    }
}
