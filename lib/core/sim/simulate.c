/* Monte Carlo error rates. Threads take frames in batches, which are then counted in order. */
#include <jscc/simulate.h>

#include "base/bits.h"
#include "base/error.h"
#include "channel/units.h"
#include "code/family.h"
#include "sim/counts.h"
#include "sim/trial.h"

#include <omp.h>
#include <stdlib.h>

/* Batches grow until one takes this long. Longer ones waste work past the last error, and keep the
 * user waiting; shorter ones leave threads waiting for each other. */
#define BATCH_SECONDS 0.1
#define LARGEST_BATCH_PER_THREAD 4096

typedef struct {
    const jscc_code *code;
    const jscc_simulation *settings;
    jscc_trial_pool pool;
    size_t batch;
    jscc_outcome *outcomes;
} simulator;

jscc_simulation jscc_simulation_defaults(void)
{
    return (jscc_simulation){
        .channel = "awgn",
        .decoder = jscc_decoder_defaults(),
        .max_frames = 100000,
        .max_frame_errors = 100,
        .seed = 1,
    };
}

bool jscc_simulation_is_done(const jscc_simulation *simulation, const jscc_counts *counts)
{
    return counts->frames >= simulation->max_frames ||
           (simulation->max_frame_errors && counts->frame_errors >= simulation->max_frame_errors);
}

static void run_batch(const simulator *self, jscc_counts *counts)
{
    const uint64_t first = counts->frames;
    const size_t count = jscc_min(self->batch, self->settings->max_frames - first);
#pragma omp parallel for num_threads(self->pool.count) schedule(dynamic)
    for (size_t i = 0; i < count; i++)
        self->outcomes[i] = jscc_trial_run(&self->pool.trials[omp_get_thread_num()], first + i);
    for (size_t i = 0; i < count && !jscc_simulation_is_done(self->settings, counts); i++) {
        jscc_counts_add(counts, jscc_simulated_bits(self->code, self->settings),
                        self->outcomes[i].bit_errors, &self->outcomes[i].result);
        counts->unfit += !self->outcomes[i].fits;
        counts->sent_bits += self->outcomes[i].sent_bits;
        counts->sent_bit_errors += self->outcomes[i].sent_bit_errors;
    }
}

static bool simulator_init(simulator *self, jscc_error *error)
{
    if (!jscc_trial_pool_init(&self->pool, self->code, self->settings, error))
        return false;
    self->batch = self->pool.count;
    self->outcomes =
        jscc_allocate(self->pool.count * LARGEST_BATCH_PER_THREAD, sizeof *self->outcomes, error);
    return self->outcomes != NULL;
}

bool jscc_simulate(const jscc_code *code, const jscc_simulation *simulation, jscc_counts *counts,
                   jscc_error *error)
{
    simulator self = {.code = code, .settings = simulation};
    *counts = simulation->start;
    const bool ok = simulator_init(&self, error);
    while (ok && !jscc_simulation_is_done(simulation, counts)) {
        const double started = omp_get_wtime();
        run_batch(&self, counts);
        if (omp_get_wtime() - started < BATCH_SECONDS / 2)
            self.batch = jscc_min(2 * self.batch, self.pool.count * LARGEST_BATCH_PER_THREAD);
        if (simulation->progress && !simulation->progress(counts, simulation->context))
            break;
    }
    jscc_trial_pool_free(&self.pool);
    free(self.outcomes);
    return ok;
}

bool jscc_simulation_snr_per_source_bit(const jscc_code *code, const jscc_simulation *simulation,
                                        double snr_db, const char *unit, double *source_snr_db,
                                        jscc_error *error)
{
    const double bits = (double)jscc_simulated_bits(code, simulation);
    const jscc_snr_units units = {
        code->name, (double)jscc_simulated_symbols(code, simulation) / bits,
        simulation->separate_bits ? (double)code->k / bits : code->compression};
    return jscc_snr_convert(units, snr_db, unit, source_snr_db, error);
}

bool jscc_snr_per_source_bit(const jscc_code *code, double snr_db, const char *unit,
                             double *source_snr_db, jscc_error *error)
{
    const jscc_simulation joint = jscc_simulation_defaults();
    return jscc_simulation_snr_per_source_bit(code, &joint, snr_db, unit, source_snr_db, error);
}
