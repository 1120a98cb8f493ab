/* Groups frames into points, by the steps of a sweep or by those that it finds in the SNR. */
#include "base/bits.h"
#include "base/error.h"
#include "sim/change_point.h"
#include "sim/counts.h"
#include "sim/sweep.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A smaller step in the SNR starts no point, since a steady path drifts by as much. */
#define LEAST_STEP_DB 0.3

/* The SNR may miss the attenuation by this much, and by so many standard errors. */
#define TOLERANCE_DB 0.4
#define TOLERANCE_ERRORS 4

/* A step in the SNR is looked for among this many of the latest frames. */
enum {
    WINDOW = 64
};

typedef struct {
    jscc_point point;
    jscc_moments snrs_db;
    double snr_sum; /* of the ratios, whose estimates are unbiased */
} tally;

struct jscc_curve {
    jscc_sweep sweep;
    jscc_point total;
    size_t count;
    tally tallies[JSCC_MAX_POINTS];
    bool starts_point;

    /* The last point's latest frames that have an SNR, the newest first. */
    size_t kept;
    jscc_point frames[WINDOW];
    double snrs_db[WINDOW];
};

double jscc_bpsk_ber(double snr_db)
{
    return erfc(pow(10, snr_db / 20)) / 2;
}

jscc_curve *jscc_curve_create(const jscc_sweep *sweep, jscc_error *error)
{
    jscc_curve *self =
        jscc_check_sweep(sweep, error) ? jscc_allocate(1, sizeof *self, error) : NULL;
    if (!self)
        return NULL;
    self->sweep = *sweep;
    jscc_curve_reset(self);
    return self;
}

void jscc_curve_destroy(jscc_curve *curve)
{
    free(curve);
}

void jscc_curve_reset(jscc_curve *curve)
{
    curve->count = 0;
    curve->total = (jscc_point){.attenuation_db = NAN, .snr_db = NAN};
    curve->starts_point = true;
}

void jscc_curve_start_point(jscc_curve *curve)
{
    curve->starts_point = true;
}

/* A sign of -1 takes the counts off, since unsigned sums wrap around. */
static void add_counts(jscc_point *point, const jscc_point *more, int sign)
{
    const uint64_t factor = (uint64_t)(int64_t)sign;
    const jscc_counts *own = &more->counts;
    const jscc_counts scaled = {factor * own->frames,
                                factor * own->frame_errors,
                                factor * own->undetected,
                                factor * own->lost,
                                factor * own->unfit,
                                factor * own->bits,
                                factor * own->bit_errors,
                                factor * own->iterations,
                                0,
                                0};
    jscc_counts_merge(&point->counts, &scaled);
    point->raw_bits += factor * more->raw_bits;
    point->raw_errors += factor * more->raw_errors;
}

static void add_frame(tally *own, const jscc_point *frame, int sign)
{
    add_counts(&own->point, frame, sign);
    if (!isfinite(frame->snr_db))
        return;
    jscc_moments_add(&own->snrs_db, frame->snr_db, sign);
    own->snr_sum += sign * pow(10, frame->snr_db / 10);
}

static jscc_point lost_frames(uint64_t count)
{
    return (jscc_point){.counts = jscc_lost_counts(count)};
}

static tally *step_of(jscc_curve *self, uint64_t frame)
{
    const size_t step = frame / self->sweep.frames;
    for (; self->count <= step; self->count++)
        self->tallies[self->count] =
            (tally){.point = {.first_frame = self->count * self->sweep.frames,
                              .attenuation_db = jscc_sweep_attenuation(&self->sweep, self->count)}};
    return &self->tallies[step];
}

void jscc_curve_add_lost(jscc_curve *curve, uint64_t first, uint64_t count)
{
    while (count > 0 && first < jscc_sweep_length(&curve->sweep)) {
        const uint64_t in_step = jscc_min(count, curve->sweep.frames - first % curve->sweep.frames);
        const jscc_point lost = lost_frames(in_step);
        add_counts(&step_of(curve, first)->point, &lost, 1);
        add_counts(&curve->total, &lost, 1);
        first += in_step;
        count -= in_step;
    }
}

static void add_to_sweep(jscc_curve *self, jscc_point frame)
{
    const jscc_point lost = lost_frames(frame.counts.lost);
    add_counts(&frame, &lost, -1);
    jscc_curve_add_lost(self, frame.first_frame - lost.counts.lost, lost.counts.lost);
    if (frame.first_frame >= jscc_sweep_length(&self->sweep))
        return;
    add_frame(step_of(self, frame.first_frame), &frame, 1);
    add_counts(&self->total, &frame, 1);
}

/* If the curve is full, the smallest point but the last makes room. */
static tally *append_point(jscc_curve *self, uint64_t first_frame)
{
    tally *tallies = self->tallies;
    if (self->count == JSCC_MAX_POINTS) {
        size_t least = 0;
        for (size_t i = 1; i + 1 < self->count; i++)
            least = tallies[i].point.counts.frames < tallies[least].point.counts.frames ? i : least;
        memmove(tallies + least, tallies + least + 1, (--self->count - least) * sizeof *tallies);
    }
    tallies[self->count] = (tally){.point = {.first_frame = first_frame, .attenuation_db = NAN}};
    return &tallies[self->count++];
}

static double mean_snr_db(const tally *own)
{
    return own->snrs_db.count > 0 ? 10 * log10(own->snr_sum / own->snrs_db.count) : NAN;
}

/* Moves the latest frames to a new point. Any that were lost at the step go to the weaker side. */
static void split(jscc_curve *self, size_t count)
{
    const jscc_point *first = &self->frames[count - 1];
    tally *later = append_point(self, first->first_frame);
    tally *earlier = later - 1;
    for (size_t i = 0; i < count; i++) {
        add_frame(earlier, &self->frames[i], -1);
        add_frame(later, &self->frames[i], 1);
    }
    const jscc_point lost = lost_frames(first->counts.lost);
    if (mean_snr_db(later) > mean_snr_db(earlier)) {
        add_counts(&later->point, &lost, -1);
        add_counts(&earlier->point, &lost, 1);
    }
    self->kept = count - 1;
}

static void add_unplanned(jscc_curve *self, const jscc_point *frame)
{
    if (self->starts_point) {
        append_point(self, frame->first_frame);
        self->starts_point = false;
        self->kept = 0;
    }
    tally *last = &self->tallies[self->count - 1];
    add_frame(last, frame, 1);
    add_counts(&self->total, frame, 1);
    if (!isfinite(frame->snr_db))
        return;
    self->kept = jscc_min(self->kept + 1, WINDOW);
    memmove(self->frames + 1, self->frames, (self->kept - 1) * sizeof *self->frames);
    memmove(self->snrs_db + 1, self->snrs_db, (self->kept - 1) * sizeof *self->snrs_db);
    self->frames[0] = *frame;
    self->snrs_db[0] = frame->snr_db;
    const size_t later =
        jscc_find_change_point(&last->snrs_db, self->snrs_db, self->kept, LEAST_STEP_DB);
    if (later > 0)
        split(self, later);
}

void jscc_curve_add(jscc_curve *curve, const jscc_point *frame)
{
    if (curve->sweep.steps)
        add_to_sweep(curve, *frame);
    else
        add_unplanned(curve, frame);
}

/* Where most frames are lost, those that arrive are the lucky ones, whose SNR is too high. */
static bool is_measured(const tally *own)
{
    return own->snrs_db.count > 0 && 2 * own->point.counts.lost <= own->point.counts.frames;
}

/* Returns the SNR that a step would have without its attenuation. */
static double full_snr_db(const tally *own)
{
    return mean_snr_db(own) + own->point.attenuation_db;
}

static const tally *nearest_measured(const jscc_curve *self, size_t step)
{
    for (size_t distance = 0; distance < self->count; distance++) {
        if (distance <= step && is_measured(&self->tallies[step - distance]))
            return &self->tallies[step - distance];
        if (step + distance < self->count && is_measured(&self->tallies[step + distance]))
            return &self->tallies[step + distance];
    }
    return NULL;
}

size_t jscc_curve_points(const jscc_curve *curve, jscc_point *points)
{
    for (size_t i = 0; i < curve->count; i++) {
        const tally *own = &curve->tallies[i];
        const tally *other = curve->sweep.steps ? nearest_measured(curve, i) : NULL;
        points[i] = own->point;
        points[i].snr_is_inferred = other && other != own;
        points[i].snr_db =
            other ? full_snr_db(other) - own->point.attenuation_db : mean_snr_db(own);
    }
    return curve->count;
}

jscc_point jscc_curve_total(const jscc_curve *curve)
{
    return curve->total;
}

static double variance_of_mean(const tally *own)
{
    const jscc_moments *snrs = &own->snrs_db;
    const double squares = snrs->sum_of_squares - snrs->sum * snrs->sum / snrs->count;
    return snrs->count >= 5 ? fmax(squares, 0) / (snrs->count - 1) / snrs->count : INFINITY;
}

/* Returns by how much the SNR misses the attenuation between two steps, beyond the tolerance. */
static double excess_db(const tally *one, const tally *other)
{
    if (!is_measured(one) || !is_measured(other))
        return 0;
    return fabs(full_snr_db(one) - full_snr_db(other)) - TOLERANCE_DB -
           TOLERANCE_ERRORS * sqrt(variance_of_mean(one) + variance_of_mean(other));
}

bool jscc_curve_follows_sweep(const jscc_curve *curve, jscc_error *warning)
{
    const tally *strong = NULL;
    const tally *weak = NULL;
    double largest = 0;
    const tally *end = curve->tallies + curve->count;
    for (const tally *one = curve->tallies; curve->sweep.steps && one < end; one++) {
        for (const tally *other = curve->tallies; other < end; other++) {
            if (other->point.attenuation_db <= one->point.attenuation_db ||
                excess_db(one, other) <= largest)
                continue;
            largest = excess_db(one, other);
            strong = one;
            weak = other;
        }
    }
    return !strong ||
           jscc_reject(warning,
                       "the SNR does not follow the attenuation: from %g to %g dB of it, the SNR "
                       "fell by %.1f dB; %s",
                       strong->point.attenuation_db, weak->point.attenuation_db,
                       mean_snr_db(strong) - mean_snr_db(weak),
                       full_snr_db(weak) > full_snr_db(strong)
                           ? "look for a leak around the attenuator, a saturated amplifier, or a "
                             "signal so strong that the noise is its own distortion"
                           : "the path or a gain changed during the sweep");
}
