/* The best code for a source, from codes/measured.json or else by simulation. */
#include <jscc/recommend.h>

#include "base/embedded.h"
#include "base/error.h"
#include "base/numbers.h"
#include "base/text.h"
#include "sim/race.h"

#include <jscc/channel.h>
#include <math.h>

/* A measurement still speaks for a source that is this many times sparser. */
#define SPARSER 2.0

/* Of the search that a message suggests. */
#define USUAL_K 3200

typedef struct {
    double p;
    double snr_db;
} measurement;

static double gap_to_limit(measurement one, double rate)
{
    double limit = NAN;
    jscc_shannon_limit("awgn", one.p, rate, &limit, NULL);
    return one.snr_db - limit;
}

/* The gap to the Shannon limit changes slowly with log p. */
static double interpolate(measurement below, measurement above, double p, double rate)
{
    const double share = log(p / below.p) / log(above.p / below.p);
    return (1 - share) * gap_to_limit(below, rate) + share * gap_to_limit(above, rate) -
           gap_to_limit((measurement){p, 0}, rate);
}

/* `points` go up in p. Leaves the SNR infinite if they do not reach p. */
static void find_snr(json_t *points, double p, jscc_recommendation *own)
{
    measurement below = {0};
    own->snr_db = INFINITY;
    for (size_t i = 0; i < json_array_size(points) && isinf(own->snr_db); i++) {
        measurement one = {0};
        json_unpack(json_array_get(points, i), "{sF sF}", "p", &one.p, "snr_db", &one.snr_db);
        const bool same = fabs(one.p - p) < 1e-9;
        own->at_most = !same && i == 0;
        if (same || (i == 0 && one.p > p && one.p <= SPARSER * p))
            own->snr_db = one.snr_db;
        else if (below.p > 0 && below.p < p && p < one.p)
            own->snr_db = interpolate(below, one, p, (double)own->k / (double)own->n);
        below = one;
    }
}

/* A table that has a revision is left out, even if its SNR happens to be a little lower. */
static void choose(json_t *codes, double p, size_t max_k, double rate, jscc_recommendation *best)
{
    best->snr_db = INFINITY;
    for (size_t i = 0; i < json_array_size(codes); i++) {
        const char *name = "";
        int k = 0;
        int n = 1;
        json_t *points = NULL;
        const char *revision = NULL;
        json_unpack(json_array_get(codes, i), "{ss si si so s?s}", "code", &name, "k", &k, "n", &n,
                    "points", &points, "revision", &revision);
        if (revision || (size_t)k > max_k || !jscc_same_rate((double)k / n, rate))
            continue;
        jscc_recommendation own = {.k = (size_t)k, .n = (size_t)n};
        snprintf(own.code, sizeof own.code, "%s", name);
        find_snr(points, p, &own);
        if (own.snr_db < best->snr_db)
            *best = own;
    }
}

/* At a table's own length and design p, the papers' codes were measured beside it. */
static bool is_settled(const jscc_recommendation *best, double p, size_t max_k)
{
    jscc_code *code =
        isfinite(best->snr_db) && best->k == max_k ? jscc_code_open(best->code, NULL) : NULL;
    const bool settled = code && fabs(jscc_code_design_p(code) - p) < 1e-9;
    jscc_code_destroy(code);
    return settled;
}

/* The gain was measured for some tables, which are listed from the shortest up. It is interpolated
 * over the logarithm of the information in a frame. */
static double thorough_gain(json_t *codes, double information)
{
    double gain = NAN;
    double before = 0;
    for (size_t i = 0; i < json_array_size(codes) && before < information; i++) {
        double p;
        double own;
        int k;
        if (json_unpack(json_array_get(codes, i), "{si s{sF sF}}", "k", &k, "thorough", "p", &p,
                        "gain_db", &own))
            continue;
        const double bits = k * jscc_entropy(p);
        const double share =
            before > 0 ? fmin(log(information / before) / log(bits / before), 1) : 1;
        gain = share < 1 ? gain + share * (own - gain) : own;
        before = bits;
    }
    return gain;
}

bool jscc_recommend(double p, size_t max_k, double rate, jscc_recommendation *best,
                    jscc_error *error)
{
    if (!jscc_check_p(p, error) || !jscc_check_rate(p, rate, error))
        return false;
    json_t *table = jscc_text_parse_json(jscc_embedded_text("measured.json"), error);
    if (!table)
        return false;
    const double rare = fmin(p, 1 - p);
    jscc_recommendation longer;
    choose(json_object_get(table, "codes"), rare, max_k, rate, best);
    choose(json_object_get(table, "codes"), rare, SIZE_MAX, rate, &longer);
    const bool ok = max_k == SIZE_MAX || is_settled(best, rare, max_k) ||
                    jscc_race_codes(rare, max_k, rate, best, error);
    best->thorough_gain_db =
        thorough_gain(json_object_get(table, "codes"), (double)best->k * jscc_entropy(p));
    json_decref(table);
    best->invert = p > 0.5;
    if (!ok || isfinite(best->snr_db))
        return ok;
    if (isfinite(longer.snr_db))
        return jscc_reject(error,
                           "at p = %g and rate %g, no code with at most %zu source bits serves; "
                           "allow a longer one, such as %s",
                           p, rate, max_k, longer.code);
    return jscc_reject(error,
                       "no shipped code serves p = %g at rate %g; make one with\n"
                       "  jscc search anneal -p %g --rate %g -o mine.json\n"
                       "  jscc search refine mine.json:%zu -o mine.code",
                       p, rate, rare, rate, max_k >= 64 && max_k < USUAL_K ? max_k : USUAL_K);
}
