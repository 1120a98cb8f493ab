/* Finds the code that needs the least SNR for a frame error rate of 0.01, by short simulations. */
#include "sim/race.h"

#include "base/bits.h"
#include "base/error.h"
#include "ldpc/catalogue.h"
#include "ldpc/code.h"
#include "ldpc/lifting/lift.h"
#include "ldpc/shipped.h"

#include <jscc/channel.h>
#include <jscc/simulate.h>
#include <math.h>
#include <string.h>

#define FER 0.01

/* The logarithm of the FER falls by about this times the square root of k in each dB. */
#define SLOPE 0.1

/* That slope gives the SNR well enough from this near, in dB or in the logarithm of the FER. */
#define LARGEST_LAST_EXCESS 0.25
#define LARGEST_LAST_STEP_DB 0.08

/* A code that needs this much more than the finite-length limit does not serve. */
#define HOPELESS_DB 8.0

/* A short lifting may send too many bits, so lengths are tried down to this share of the limit. */
#define LEAST_SHARE 0.9

/* Codes whose design p is within this factor go first. A later one must win by the margin. */
#define SIMILAR_P 1.45
#define MARGIN_DB 0.02

enum {
    /* A point ends after this many frame errors divided by k, which gives its SNR to 0.05 dB. */
    ERROR_BITS = 40000,
    FEWEST_ERRORS = 12,
    MOST_ERRORS = 250,
    MOST_POINTS = 40,

    /* All codes are tried up to the first length, and only their winner up to the second. A still
     * longer frame gains under 0.1 dB. */
    LONGEST_RACED = 12800,
    LONGEST_TRIED = 128000,

    MOST_NAMES = 64
};

typedef struct {
    double p;
    double rate;
    jscc_recommendation *best;
    jscc_error *error;
} race;

/* Returns NaN on a failure. */
static double measure_fer(const race *self, const jscc_code *code, double snr_db, uint64_t seed)
{
    jscc_simulation simulation = jscc_simulation_defaults();
    simulation.p = simulation.decoder.p = self->p;
    simulation.snr_db = snr_db;
    simulation.seed = seed;
    simulation.max_frame_errors =
        jscc_min(jscc_max(ERROR_BITS / code->k, FEWEST_ERRORS), MOST_ERRORS);
    simulation.max_frames = (uint64_t)((double)simulation.max_frame_errors / FER);
    jscc_counts counts;
    if (!jscc_simulate(code, &simulation, &counts, self->error))
        return NAN;
    return fmax((double)counts.frame_errors, 0.5) / (double)counts.frames;
}

/* Takes Newton steps along the waterfall's usual slope, within a bracket. Returns infinity if the
 * code does not serve, and NaN on a failure. */
static double find_snr(const race *self, const jscc_code *code, double snr_db, double highest_db)
{
    const double slope = SLOPE * sqrt((double)code->k);
    double failing = -INFINITY;
    double working = INFINITY;
    for (int point = 0; point < MOST_POINTS && snr_db < highest_db; point++) {
        const double excess = log(measure_fer(self, code, snr_db, 2) / FER);
        if (!(fabs(excess / slope) > LARGEST_LAST_STEP_DB && fabs(excess) > LARGEST_LAST_EXCESS))
            return snr_db + excess / slope;
        if (working - failing < LARGEST_LAST_STEP_DB)
            return snr_db;
        *(excess > 0 ? &failing : &working) = snr_db;
        snr_db += copysign(fmax(fabs(excess / slope), 0.03 * point), excess);
        if (snr_db <= failing || snr_db >= working)
            snr_db = (failing + working) / 2;
    }
    return INFINITY;
}

/* Most codes lose at once, in one point at the leader's SNR. This frees the code. */
static bool challenge(const race *self, jscc_code *code)
{
    jscc_recommendation *best = self->best;
    double limit_db;
    double snr_db = INFINITY;
    const bool is_new = code && (isinf(best->snr_db) || strcmp(code->name, best->code) != 0);
    if (is_new &&
        jscc_finite_length_limit("awgn", self->p, code->k, code->n, FER, &limit_db, NULL)) {
        const bool has_leader = isfinite(best->snr_db);
        const double fer = has_leader ? measure_fer(self, code, best->snr_db, 1) : 0;
        if (isnan(fer))
            snr_db = NAN;
        else if (fer <= FER)
            snr_db = find_snr(self, code, has_leader ? best->snr_db : limit_db + 1,
                              limit_db + HOPELESS_DB);
    }
    if (is_new && snr_db < best->snr_db - MARGIN_DB) {
        *best = (jscc_recommendation){.k = code->k, .n = code->n, .snr_db = snr_db};
        snprintf(best->code, sizeof best->code, "%s", code->name);
    }
    jscc_code_destroy(code);
    return !isnan(snr_db);
}

/* Returns NULL if the name has no code of the race's rate near that length. */
static jscc_code *open_near(const race *self, const char *name, size_t max_k)
{
    jscc_protograph *protograph = jscc_is_shipped(name) ? jscc_shipped_protograph(name, max_k, NULL)
                                                        : jscc_protograph_open(name, NULL, NULL);
    size_t k =
        protograph && jscc_same_rate(jscc_protograph_rate(protograph), self->rate) ? max_k : 0;
    while ((double)k >= LEAST_SHARE * (double)max_k && !jscc_is_shipped_table(name, k) &&
           !jscc_same_rate((double)k / (double)jscc_lifting_least_n(protograph, k), self->rate))
        k--;
    jscc_protograph_destroy(protograph);
    char spec[sizeof self->best->code + 32];
    snprintf(spec, sizeof spec, "%s:%zu", name, k);
    jscc_code *code = (double)k >= LEAST_SHARE * (double)max_k ? jscc_code_open(spec, NULL) : NULL;
    if (code && jscc_same_rate((double)code->k / (double)code->n, self->rate))
        return code;
    jscc_code_destroy(code);
    return NULL;
}

bool jscc_race_codes(double p, size_t max_k, double rate, jscc_recommendation *best,
                     jscc_error *error)
{
    const race self = {p, rate, best, error};
    const size_t k = jscc_min(max_k, LONGEST_RACED);
    jscc_code *favourite = isfinite(best->snr_db) ? jscc_code_open(best->code, NULL) : NULL;
    best->snr_db = INFINITY;
    jscc_code *codes[MOST_NAMES] = {0};
#pragma omp parallel for schedule(dynamic)
    for (size_t i = 0; i < MOST_NAMES; i++) {
        jscc_catalogue_entry entry;
        if (jscc_ldpc_catalogue_get(i, &entry) && !jscc_is_revised(entry.name, k))
            codes[i] = open_near(&self, entry.name, k);
    }
    bool ok = challenge(&self, favourite);
    for (size_t i = 0; i < MOST_NAMES; i++) {
        if (codes[i] && fabs(log(codes[i]->design_p / p)) < log(SIMILAR_P)) {
            ok = challenge(&self, codes[i]) && ok;
            codes[i] = NULL;
        }
    }
    for (size_t i = 0; i < MOST_NAMES; i++)
        ok = challenge(&self, codes[i]) && ok;
    if (!ok || max_k == k || !isfinite(best->snr_db))
        return ok;
    char name[sizeof best->code];
    snprintf(name, sizeof name, "%.*s", (int)strcspn(best->code, ":"), best->code);
    return challenge(&self, open_near(&self, name, jscc_min(max_k, LONGEST_TRIED)));
}
