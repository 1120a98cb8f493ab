/* An oscillator that follows a Doppler table, or the values that it is steered with. */
#include <jscc/doppler.h>

#include "base/bits.h"
#include "base/error.h"
#include "link/burst/arithmetic.h"

#include <gsl/gsl_fit.h>
#include <stdlib.h>
#include <string.h>

/* The frequency is held for this many seconds at a time. At 200 Hz a second, that bends the phase
 * by less than a thousandth of a radian. */
#define HELD_SECONDS 1e-3

/* The trend is a straight line through the values of the latest seconds. The oscillator closes its
 * distance from that line in the next number of seconds. */
#define TREND_SECONDS 8.0
#define GLIDE_SECONDS 3.0

/* A value this many Hz off the trend is another sender's. */
#define JUMP 1000.0

enum {
    KEPT_VALUES = 256
};

struct jscc_doppler_corrector {
    double sample_rate;
    const jscc_doppler_table *table;
    double start_time;
    size_t held_samples;
    uint64_t position;
    double phase; /* in cycles */
    double shift; /* that is being held */

    /* The latest values, oldest first, and the line through them. */
    double times[KEPT_VALUES];
    double values[KEPT_VALUES];
    size_t count;
    double intercept; /* at the latest time */
    double slope;
};

static bool check_shift(double shift, double sample_rate, jscc_error *error)
{
    return fabs(shift) <= sample_rate / 2 ||
           jscc_reject(error, "a Doppler shift of %g Hz is beyond %g samples a second", shift,
                       sample_rate);
}

jscc_doppler_corrector *jscc_doppler_corrector_create(double sample_rate,
                                                      const jscc_doppler_table *table,
                                                      double start_time, jscc_error *error)
{
    if (!(sample_rate >= 1 && sample_rate <= 1e12)) {
        jscc_reject(error, "a sample rate of %g is out of range: 1 to 1e12", sample_rate);
        return NULL;
    }
    if (table && !check_shift(jscc_doppler_table_extent(table).largest_shift, sample_rate, error))
        return NULL;
    jscc_doppler_corrector *self = jscc_allocate(1, sizeof *self, error);
    if (!self)
        return NULL;
    self->sample_rate = sample_rate;
    self->table = table;
    self->start_time = start_time;
    self->held_samples = (size_t)ceil(HELD_SECONDS * sample_rate);
    return self;
}

void jscc_doppler_corrector_destroy(jscc_doppler_corrector *corrector)
{
    free(corrector);
}

static double now(const jscc_doppler_corrector *self)
{
    return (double)self->position / self->sample_rate;
}

/* A trend that gets no more values levels out. */
static double trend_at(const jscc_doppler_corrector *self, double time)
{
    return self->intercept + self->slope * fmin(time - self->times[self->count - 1], TREND_SECONDS);
}

static void fit_trend(jscc_doppler_corrector *self)
{
    const double latest = self->times[self->count - 1];
    double at_zero = self->values[self->count - 1];
    double unused[4];
    self->slope = 0;
    if (latest - self->times[0] >= HELD_SECONDS * 100)
        gsl_fit_linear(self->times, 1, self->values, 1, self->count, &at_zero, &self->slope,
                       &unused[0], &unused[1], &unused[2], &unused[3]);
    self->intercept = at_zero + self->slope * latest;
}

bool jscc_doppler_corrector_steer(jscc_doppler_corrector *corrector, double shift,
                                  jscc_error *error)
{
    jscc_doppler_corrector *self = corrector;
    if (!check_shift(shift, self->sample_rate, error))
        return false;
    if (self->count == 0 || fabs(shift - trend_at(self, now(self))) > JUMP) {
        self->count = 0;
        self->shift = shift;
    }
    size_t old = self->count == KEPT_VALUES;
    while (old + 1 < self->count && now(self) - self->times[old] > TREND_SECONDS)
        old++;
    self->count -= old;
    memmove(self->times, self->times + old, self->count * sizeof *self->times);
    memmove(self->values, self->values + old, self->count * sizeof *self->values);
    self->times[self->count] = now(self);
    self->values[self->count++] = shift;
    self->table = NULL;
    fit_trend(self);
    return true;
}

static void update_shift(jscc_doppler_corrector *self)
{
    const double held = (double)self->held_samples / self->sample_rate;
    if (self->table) {
        self->shift =
            jscc_doppler_table_shift(self->table, self->start_time + now(self) + held / 2);
    } else if (self->count > 0) {
        const double wanted = trend_at(self, now(self));
        self->shift += trend_at(self, now(self) + held) - wanted +
                       (wanted - self->shift) * held / GLIDE_SECONDS;
    }
}

void jscc_doppler_corrector_run(jscc_doppler_corrector *corrector, const float *in, size_t count,
                                float *out)
{
    jscc_doppler_corrector *self = corrector;
    for (size_t done = 0; done < count;) {
        const size_t place = self->position % self->held_samples;
        const size_t size = jscc_min(count - done, self->held_samples - place);
        if (place == 0)
            update_shift(self);
        const double frequency = -self->shift / self->sample_rate;
        jscc_rotate((const float complex *)in + done, (float complex *)out + done, size,
                    self->phase, frequency);
        self->phase = fmod(self->phase + frequency * (double)size, 1);
        self->position += size;
        done += size;
    }
}
