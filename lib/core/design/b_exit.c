/* Dong and Niu's B-EXIT analysis: the mutual information in the messages that pass between the
 * source's and the channel's graphs, from histograms of real frames. Each kept bit has its own
 * bias, and so its own histogram. */
#include <jscc/exit.h>

#include "base/numbers.h"
#include "polar/family.h"
#include "polar/joint.h"
#include "sim/trial.h"

#include <stdlib.h>

enum {
    /* Bins of LLRs from -6 to 6. More would make the estimate read high, unless frames are many. */
    BINS = 24,
    BIN_STEPS = JSCC_GRAPH_STEPS / 2,

    MOST_HISTOGRAMS = 1 << 20
};

typedef struct {
    uint32_t counts[2][BINS]; /* by the bit's value */
} histogram;

typedef struct {
    jscc_joint joint;
    jscc_polar_frame frame;
    float llrs[JSCC_POLAR_MAX_N];
    float priors[JSCC_POLAR_MAX_K];
    histogram histograms[]; /* by iteration, then kept bit, then direction */
} observer;

static void count(histogram *into, uint8_t bit, int message)
{
    const int shifted = message + BINS / 2 * BIN_STEPS;
    into->counts[bit][shifted < 0                   ? 0
                      : shifted >= BINS * BIN_STEPS ? BINS - 1
                                                    : shifted / BIN_STEPS]++;
}

static double information_in(const histogram *from, double frames)
{
    double totals[2] = {0};
    for (int bit = 0; bit < 2; bit++)
        for (int bin = 0; bin < BINS; bin++)
            totals[bit] += from->counts[bit][bin];
    double sum = 0;
    for (int bin = 0; bin < BINS; bin++) {
        const double both = (double)from->counts[0][bin] + from->counts[1][bin];
        for (int bit = 0; bit < 2; bit++) {
            const double own = from->counts[bit][bin];
            sum += own > 0 ? own * log2(own * frames / (both * totals[bit])) : 0;
        }
    }
    return sum / frames;
}

/* As in the paper, the decoder is told the size of the error set. */
static void observe(observer *self, const jscc_trial *trial, int iterations)
{
    const jscc_polar_code *code = self->joint.code;
    const size_t errors = jscc_polar_frame_write(&self->frame, trial->bits);
    for (size_t i = 0; i < code->design.n; i++)
        self->llrs[i] = -trial->samples[i];
    jscc_joint_load(&self->joint, self->llrs, self->priors);
    jscc_joint_restart(&self->joint, errors < code->slots ? errors : code->slots);
    histogram *next = self->histograms;
    for (int iteration = 0; iteration < iterations; iteration++) {
        jscc_joint_iterate(&self->joint);
        for (size_t i = 0; i < code->kept; i++) {
            const uint8_t bit = self->frame.transformed[code->kept_bits[i]];
            count(next++, bit, jscc_joint_to_source(&self->joint, i));
            count(next++, bit, jscc_joint_to_channel(&self->joint, i));
        }
    }
}

static void average(const observer *self, const jscc_simulation *simulation, double *from_channel,
                    double *from_source)
{
    const size_t kept = self->joint.code->kept;
    const double frames = (double)simulation->max_frames;
    const histogram *next = self->histograms;
    for (int iteration = 0; iteration < simulation->decoder.max_iterations; iteration++) {
        from_channel[iteration] = from_source[iteration] = 0;
        for (size_t i = 0; i < kept; i++) {
            from_channel[iteration] += information_in(next++, frames) / (double)kept;
            from_source[iteration] += information_in(next++, frames) / (double)kept;
        }
    }
}

static bool check(const jscc_code *code, const jscc_simulation *simulation, jscc_error *error)
{
    if (code->family != &jscc_polar_family)
        return jscc_reject(error, "B-EXIT is for double polar codes, and not %s", code->name);
    const int most = (int)(MOST_HISTOGRAMS / (2 * jscc_polar(code)->kept));
    if (simulation->decoder.max_iterations > most || simulation->max_frames > UINT32_MAX)
        return jscc_reject(error,
                           "B-EXIT follows at most %d iterations of this code, and %u frames", most,
                           UINT32_MAX);
    return jscc_check_iterations(simulation->decoder.max_iterations, error);
}

bool jscc_measure_b_exit(const jscc_code *code, const jscc_simulation *simulation,
                         double *from_channel, double *from_source, jscc_error *error)
{
    if (!check(code, simulation, error))
        return false;
    const jscc_polar_code *polar = jscc_polar(code);
    const int iterations = simulation->decoder.max_iterations;
    jscc_simulation alone = *simulation;
    alone.threads = 1;
    jscc_trial_pool pool = {0};
    jscc_isa isa;
    observer *self = jscc_allocate(
        1, sizeof *self + 2 * polar->kept * (size_t)iterations * sizeof(histogram), error);
    const bool ok = self && jscc_trial_pool_init(&pool, code, &alone, error) &&
                    jscc_isa_select(simulation->decoder.kernel, &isa, error) &&
                    jscc_source_decoder_init(&self->frame.source_decoder, polar, isa, error) &&
                    jscc_joint_init(&self->joint, polar, isa, error);
    for (size_t i = 0; ok && i < polar->length; i++)
        self->priors[i] = i < code->k ? -jscc_prior(simulation->p) : INFINITY;
    for (uint64_t frame = 0; ok && frame < simulation->max_frames; frame++) {
        jscc_trial_send(pool.trials, frame);
        observe(self, pool.trials, iterations);
    }
    if (ok)
        average(self, simulation, from_channel, from_source);
    if (self) {
        jscc_source_decoder_free(&self->frame.source_decoder);
        jscc_joint_free(&self->joint);
    }
    jscc_trial_pool_free(&pool);
    free(self);
    return ok;
}
