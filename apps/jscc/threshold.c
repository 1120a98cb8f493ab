/* jscc threshold: a protograph's thresholds, for each p and iteration limit. */
#include "analysis.h"

#include "base/numbers.h"

#include <math.h>

typedef struct {
    jscc_protograph *protograph;
    jscc_analysis analysis;
    number_list probabilities;
    number_list iterations;
    snr_unit unit;
    bool encodable;
} job;

/* NaN where there is none. */
typedef struct {
    double p;
    int iterations;
    double channel_threshold_db;
    double shannon_limit_db;
    double source_threshold;
    double complexity; /* edges times iterations, for each source bit */
} row;

static bool check_iterations(double value, jscc_error *error)
{
    if (value != floor(value) || fabs(value) > INT32_MAX)
        return jscc_reject(error, "--iterations must be whole numbers, not %g", value);
    return jscc_check_iterations((int)value, error);
}

static bool read_settings(job *self, const arguments *given, jscc_error *error)
{
    self->analysis = read_analysis(given);
    self->iterations = (number_list){{self->analysis.max_iterations}, 1};
    if (!read_target(given, &self->analysis, error) ||
        !option_list(given, "probability", jscc_check_p, &self->probabilities, error) ||
        !option_list(given, "iterations", check_iterations, &self->iterations, error))
        return false;
    self->protograph = open_protograph(given, error);
    self->encodable = self->protograph && warn_unless_encodable(self->protograph);
    return self->protograph && read_snr_unit(given, self->protograph, &self->unit, error);
}

/* Fills in what depends on p. */
static bool analyse(const job *self, row *result, jscc_error *error)
{
    if (!jscc_channel_threshold(self->protograph, result->p, &self->analysis,
                                &result->channel_threshold_db, error))
        return false;
    result->shannon_limit_db = shannon_limit_or_nan(self->analysis.channel, result->p,
                                                    jscc_protograph_rate(self->protograph));
    result->channel_threshold_db -= self->unit.offset_db;
    result->shannon_limit_db -= self->unit.offset_db;
    return true;
}

static json_t *row_json(const row *result)
{
    return json_pack("{sf si so? so? so? so? sf}", "p", result->p, "iterations", result->iterations,
                     "channel_threshold_db", json_real(result->channel_threshold_db),
                     "shannon_limit_db", json_real(result->shannon_limit_db), "gap_db",
                     json_real(result->channel_threshold_db - result->shannon_limit_db),
                     "source_threshold", json_real(result->source_threshold), "complexity",
                     result->complexity);
}

static void print_row(const job *self, const char *name, const row *result, bool first)
{
    if (first) {
        print_analysis(name, self->protograph, &self->analysis, self->unit);
        printf("%8s %10s %12s %10s %7s %16s %10s\n", "p", "iterations", "threshold dB",
               "Shannon dB", "gap dB", "source threshold", "complexity");
    }
    printf("%8g %10d", result->p, result->iterations);
    print_cell(result->channel_threshold_db, 12, 3);
    print_cell(result->shannon_limit_db, 10, 3);
    print_cell(result->channel_threshold_db - result->shannon_limit_db, 7, 3);
    print_cell(result->source_threshold, 16, 4);
    print_cell(result->complexity, 10, 0);
    puts(isnan(result->channel_threshold_db) ? "  never converges in so many iterations" : "");
    fflush(stdout);
}

static bool run_limit(job *self, const arguments *given, int limit, json_t *rows, jscc_error *error)
{
    row result = {.iterations = limit};
    self->analysis.max_iterations = limit;
    result.complexity = limit * jscc_protograph_edges_per_source_bit(self->protograph);
    if (!jscc_source_threshold(self->protograph, &self->analysis, &result.source_threshold, error))
        return false;
    for (size_t i = 0; i < self->probabilities.count; i++) {
        result.p = self->probabilities.values[i];
        if (!analyse(self, &result, error))
            return false;
        if (!given->json)
            print_row(self, given->operand, &result, json_array_size(rows) == 0);
        json_array_append_new(rows, row_json(&result));
    }
    return true;
}

static bool run(const arguments *given, jscc_error *error)
{
    job self = {0};
    json_t *rows = json_array();
    bool ok = read_settings(&self, given, error);
    for (size_t i = 0; ok && i < self.iterations.count; i++)
        ok = run_limit(&self, given, (int)self.iterations.values[i], rows, error);
    if (ok && given->json) {
        /* The first row's fields also stand at the top, since most runs have no other. */
        json_t *result = analysis_json(&self.analysis, self.unit);
        json_object_update_new(result, json_pack("{ss sb sO}", "protograph",
                                                 jscc_protograph_name(self.protograph), "encodable",
                                                 self.encodable, "rows", rows));
        const double target = self.analysis.target != 0 ? self.analysis.target : JSCC_USUAL_TARGET;
        json_object_set_new(result, "target", target > 0 ? json_real(target) : json_string("all"));
        json_object_update(result, json_array_get(rows, 0));
        ok = print_json(given, result, error);
    }
    json_decref(rows);
    jscc_protograph_destroy(self.protograph);
    return ok;
}

const command threshold_command = {
    .name = "threshold",
    .operand = "PROTOGRAPH",
    .summary = "Find a protograph's channel and source thresholds",
    .options =
        {
            {"probability", 'p', "P[,P...]", "that a source bit is 1", true},
            {"iterations", 0, "N[,N...]", "the limit on flooding iterations (default 200)", false},
            TARGET_OPTION("2e-4"),
            METHOD_OPTION,
            CHANNEL_OPTIONS,
            COLUMNS_OPTION,
        },
    .run = run,
};
