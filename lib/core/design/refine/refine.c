/* Refines a code: the preparation, the checkpoints, and the loop over the rounds. */
#include "base/checkpoint.h"
#include "base/error.h"
#include "base/numbers.h"
#include "design/floor.h"
#include "design/refine/round.h"
#include "ldpc/assembly.h"
#include "ldpc/family.h"
#include "ldpc/files/load.h"
#include "ldpc/files/store.h"

#include <jscc/channel.h>
#include <stdlib.h>
#include <string.h>

/* The SNRs at which the first test frames are drawn, and at which weak sets get their costs, in dB
 * above the Shannon limit. */
#define FIRST_MARGIN_DB 1.0
#define WEAK_SET_MARGIN_DB 2.0

enum {
    /* The search for weak sets at an effort of 1. It takes about a tenth of a second for each
     * candidate that passes the sequential test. */
    WEAK_SET_BUDGET = 4000000,
    MOST_EFFORT = 1000,

    MOST_CALIBRATIONS = 60,
    LARGEST_K = 1 << 16
};

jscc_refine_settings jscc_refine_defaults(void)
{
    return (jscc_refine_settings){.p = JSCC_P_DESIGN,
                                  .rounds = 300,
                                  .max_floor = 2e-5,
                                  .floor_effort = 1,
                                  .floor_price = 6,
                                  .seed = 1};
}

static bool check_job(const jscc_code *code, const jscc_refine_settings *settings,
                      jscc_error *error)
{
    if (code->family != &jscc_ldpc_family || jscc_ldpc(code)->matrix.circulant == 1 ||
        jscc_ldpc_is_imported(jscc_ldpc(code)))
        return jscc_reject(error, "%s is not a quasi-cyclic lifting, which refining needs",
                           code->name);
    const jscc_matrix *matrix = &jscc_ldpc(code)->matrix;
    if (code->k > LARGEST_K || matrix->rows > JSCC_MAX_PROTOGRAPH_ROWS ||
        matrix->columns > JSCC_MAX_PROTOGRAPH_COLUMNS ||
        jscc_matrix_edge_count(matrix) > JSCC_MAX_PROTOGRAPH_EDGES)
        return jscc_reject(error,
                           "%s is too large to refine: the limits are k = %d, and %d by %d blocks "
                           "of which %d are not empty",
                           code->name, LARGEST_K, JSCC_MAX_PROTOGRAPH_ROWS,
                           JSCC_MAX_PROTOGRAPH_COLUMNS, JSCC_MAX_PROTOGRAPH_EDGES);
    if (settings->floor_effort < 1 || settings->floor_effort > MOST_EFFORT)
        return jscc_reject(error, "a floor effort of %d is out of range: 1 to %d",
                           settings->floor_effort, MOST_EFFORT);
    if (!(settings->floor_price >= 0 && settings->floor_price <= JSCC_MAX_ITERATIONS))
        return jscc_reject(error, "a floor price of %g is out of range: 0 to %d",
                           settings->floor_price, JSCC_MAX_ITERATIONS);
    if (settings->rounds < 1)
        return jscc_reject(error, "refining needs at least 1 round, not %d", settings->rounds);
    if (!(settings->max_floor > 0 && settings->max_floor <= 1))
        return jscc_reject(error, "the highest floor must be above 0 and at most 1, not %g",
                           settings->max_floor);
    return jscc_check_p(settings->p, error) &&
           jscc_check_rate(settings->p, jscc_code_rate(code), error);
}

/* Returns the same code, described as one copy of a larger protograph, so that each block can
 * change alone. */
static jscc_code *unfold(const jscc_ldpc_code *code, double p, jscc_error *error)
{
    jscc_code common = {.k = code->common.k, .design_p = p};
    snprintf(common.name, sizeof common.name, "refined:%zu", common.k);
    jscc_ldpc_origin origin = {.method = JSCC_LIFTING_REFINED};
    memcpy(origin.roles, code->block_roles, code->matrix.columns);
    jscc_matrix matrix = {0};
    jscc_code *unfolded = jscc_matrix_copy(&code->matrix, &matrix, error)
                              ? jscc_ldpc_assemble(&common, &origin, &matrix, error)
                              : NULL;
    jscc_matrix_free(&matrix);
    return unfolded;
}

static bool save(const jscc_refiner *self, const jscc_checkpoint *checkpoint, jscc_error *error)
{
    return jscc_checkpoint_save(checkpoint,
                                json_pack("{si si sf so}", "rounds", self->state.rounds, "changes",
                                          self->state.changes, "snr_db", self->state.snr_db, "ldpc",
                                          jscc_ldpc_store(self->code)),
                                error);
}

static bool read_state(json_t *state, void *context, jscc_error *error)
{
    jscc_refiner *self = context;
    json_t *stored;
    double variance;
    if (json_unpack(state, "{si si sF so}", "rounds", &self->state.rounds, "changes",
                    &self->state.changes, "snr_db", &self->state.snr_db, "ldpc", &stored) ||
        !jscc_noise_variance(self->state.snr_db, 1, &variance, NULL))
        return jscc_reject(error, "it is damaged: it lacks the search's state");
    if (self->state.rounds > self->settings->rounds)
        return jscc_reject(error, "it has run %d rounds, which is more than %d", self->state.rounds,
                           self->settings->rounds);
    jscc_code *code = jscc_ldpc_load(self->code, stored, error);
    if (!code)
        return false;
    const bool same = jscc_ldpc(code)->copies == 1 && check_job(code, self->settings, NULL);
    jscc_code_destroy(self->code);
    self->code = code;
    return same || jscc_reject(error, "it is damaged: its code is not this search's");
}

static bool find_waterfall(jscc_refiner *self, jscc_error *error)
{
    jscc_random random = {.key = jscc_random_key(self->settings->seed, JSCC_STREAM_REFINING)};
    for (int step = 0; step < MOST_CALIBRATIONS; step++) {
        double failures;
        if (!jscc_refiner_calibrate(self, &random, &failures, error))
            return false;
        if (failures > 0.03 && failures < 0.3)
            return true;
    }
    return jscc_reject(error,
                       "at p = %g the code has no waterfall between the Shannon limit and %.1f dB; "
                       "start from one that suits this p, as \"jscc search anneal\" finds them",
                       self->settings->p, self->state.snr_db);
}

static bool prepare(jscc_refiner *self, const jscc_checkpoint *checkpoint, jscc_error *error)
{
    const double p = self->settings->p;
    const double rate = jscc_code_rate(self->code);
    double limit;
    double variance;
    if (!jscc_shannon_limit("awgn", p, rate, &limit, error) ||
        !jscc_noise_variance(limit + WEAK_SET_MARGIN_DB, rate, &variance, error))
        return false;
    self->state.snr_db = limit + FIRST_MARGIN_DB;
    self->costs =
        jscc_weak_costs_at(p, variance, (size_t)self->settings->floor_effort * WEAK_SET_BUDGET);
    if (!jscc_checkpoint_load(checkpoint, read_state, self, error) ||
        !jscc_test_frames_init(&self->test_frames, jscc_ldpc(self->code), error))
        return false;
    const jscc_ldpc_code *code = jscc_ldpc(self->code);
    self->scores = jscc_allocate(self->test_frames.frames, sizeof *self->scores, error);
    self->weak = jscc_allocate(1, sizeof *self->weak, error);
    return self->scores && self->weak &&
           jscc_find_weak_sets(&code->matrix, code->block_roles, &self->costs, self->weak, error) &&
           (self->state.rounds > 0 || find_waterfall(self, error));
}

static bool run(jscc_refiner *self, jscc_checkpoint *checkpoint, jscc_error *error)
{
    const jscc_refine_settings *settings = self->settings;
    if (!prepare(self, checkpoint, error))
        return false;
    jscc_refiner_update_floor(self);
    while (self->state.rounds < settings->rounds && !self->state.interrupted) {
        if (!jscc_refiner_run_round(self, error) ||
            (jscc_checkpoint_is_due(checkpoint) && !save(self, checkpoint, error)))
            return false;
        self->state.interrupted =
            settings->progress && !settings->progress(self->code, &self->state, settings->context);
    }
    return save(self, checkpoint, error);
}

jscc_code *jscc_refine(const jscc_code *code, const jscc_refine_settings *settings,
                       jscc_refinement *outcome, jscc_error *error)
{
    jscc_refine_settings own = *settings;
    own.p = own.p == JSCC_P_DESIGN ? code->design_p : own.p;
    settings = &own;
    jscc_refiner self = {.settings = settings};
    if (!check_job(code, settings, error) ||
        !jscc_count_threads(settings->threads, &self.threads, error))
        return NULL;
    jscc_checkpoint checkpoint = {
        .path = settings->checkpoint,
        .kind = "refinement",
        .settings = json_pack("{ss ss sf sf si sf sI}", "code", code->name, "fingerprint",
                              code->fingerprint, "p", settings->p, "max_floor", settings->max_floor,
                              "floor_effort", settings->floor_effort, "floor_price",
                              settings->floor_price, "seed", (json_int_t)settings->seed)};
    self.code = unfold(jscc_ldpc(code), settings->p, error);
    if (self.code && !run(&self, &checkpoint, error)) {
        jscc_code_destroy(self.code);
        self.code = NULL;
    }
    if (outcome)
        *outcome = self.state;
    json_decref(checkpoint.settings);
    jscc_test_frames_free(&self.test_frames);
    free(self.scores);
    free(self.weak);
    return self.code;
}
