/* jscc exit: a protograph's EXIT chart, and its trajectory beside a real decoder's. */
#include "b_exit.h"

#include "base/bits.h"
#include "base/numbers.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    /* A protograph's real decoder works on a lifting of the papers' length. */
    DEFAULT_K = 12800,
    DEFAULT_FRAMES = 50,

    /* The chart's table shows one point in CHART_STRIDE, and the trajectory's has about
     * TRAJECTORY_ROWS rows. JSON has every point. */
    CHART_STRIDE = 10,
    TRAJECTORY_ROWS = 20
};

/* A trajectory has settled when it stays this close to its end. */
#define SETTLED 1e-4

typedef struct {
    jscc_protograph *protograph;
    jscc_code *code; /* NULL if nothing is measured */
    jscc_analysis analysis;
    jscc_simulation simulation;
    number_list probabilities;
    snr_unit unit;
    double snr_db; /* in that unit; NaN for no trajectory */

    /* For one p. */
    jscc_exit_chart chart;
    jscc_exit_chart chart_at_snr;
    size_t points;
    double *predicted;
    double *measured;
} job;

/* A polar code leaves the protograph NULL. */
static bool open_operand(job *self, const arguments *given, jscc_error *error)
{
    jscc_error as_code;
    self->protograph = open_protograph(given, error);
    if (self->protograph)
        return true;
    self->code = option_text(given, "columns") ? NULL : jscc_code_open(given->operand, &as_code);
    if (self->code && strcmp(jscc_code_family(self->code), "polar") == 0)
        return true;
    if (self->code)
        self->protograph = jscc_protograph_of_code(self->code, error);
    else if (!option_text(given, "columns") &&
             (strchr(given->operand, ':') || strstr(as_code.message, "damaged code file")))
        *error = as_code;
    return self->protograph != NULL;
}

static bool read_settings(job *self, const arguments *given, jscc_error *error)
{
    jscc_simulation *simulation = &self->simulation;
    size_t threads;
    *simulation = jscc_simulation_defaults();
    simulation->max_frames = DEFAULT_FRAMES;
    self->analysis = read_analysis(given);
    self->snr_db = NAN;
    if (!read_snr_unit(given, self->protograph, &self->unit, error) ||
        !read_decoder_options(given, &simulation->decoder, &threads, error) ||
        !option_count(given, "frames", 0, INT32_MAX, &simulation->max_frames, error) ||
        !option_count(given, "seed", 0, INT64_MAX, &simulation->seed, error) ||
        !option_real(given, "snr", &self->snr_db, error))
        return false;
    if (isnan(self->snr_db) &&
        (option_text(given, "channel") || strcmp(self->analysis.method, "density") == 0))
        return jscc_reject(error,
                           "--channel and --method density are for the trajectory; add --snr");
    warn_unless_encodable(self->protograph);
    if (simulation->decoder.max_iterations)
        self->analysis.max_iterations = simulation->decoder.max_iterations;
    simulation->decoder.max_iterations = self->analysis.max_iterations;
    simulation->decoder.algorithm = option_or(given, "decoder", "flooding");
    simulation->channel = self->analysis.channel;
    simulation->snr_db = self->snr_db + self->unit.offset_db;
    simulation->threads = (int)threads;
    self->probabilities = (number_list){{jscc_protograph_design_p(self->protograph)}, 1};
    return option_list(given, "probability", jscc_check_p, &self->probabilities, error);
}

static bool prepare_trajectories(job *self, jscc_error *error)
{
    if (isnan(self->snr_db))
        return true;
    self->points = (size_t)self->analysis.max_iterations + 1;
    self->predicted = jscc_allocate(self->points, sizeof(double), error);
    if (!self->predicted || self->simulation.max_frames == 0)
        return self->predicted != NULL;
    const jscc_lifting_settings lifting = jscc_lifting_defaults();
    if (!self->code)
        self->code = jscc_protograph_lift(self->protograph, DEFAULT_K, &lifting, error);
    if (!self->code) {
        jscc_error_prefix(error, "there is no decoder to measure (--frames 0 only predicts)");
        return false;
    }
    self->measured = jscc_allocate(self->points, sizeof(double), error);
    return self->measured != NULL;
}

static bool compute(job *self, double p, jscc_error *error)
{
    self->simulation.p = self->simulation.decoder.p = p;
    if (!jscc_chart_exit(self->protograph, p, &self->analysis, &self->chart, error))
        return false;
    if (!self->predicted)
        return !isnan(self->chart.inner[0]) ||
               jscc_reject(error, "every column is sent, so there is no chart; --snr gives the "
                                  "trajectory");
    return jscc_chart_exit_at(self->protograph, p, self->simulation.snr_db, &self->analysis,
                              &self->chart_at_snr, error) &&
           jscc_predict_trajectory(self->protograph, p, self->simulation.snr_db, &self->analysis,
                                   self->predicted, error) &&
           (!self->measured ||
            jscc_measure_trajectory(self->code, &self->simulation, self->measured, error));
}

static size_t settled_at(const double *values, size_t points)
{
    size_t last = points - 1;
    while (last > 0 && fabs(values[last - 1] - values[points - 1]) < SETTLED)
        last--;
    return last;
}

static void print_tables(const job *self)
{
    const jscc_exit_chart *chart = &self->chart;
    printf("p = %g\n%9s %9s %9s", self->simulation.p, "a priori", "inner", "outer");
    puts(self->predicted ? " inner at SNR outer at SNR" : "");
    for (int i = 0; i < JSCC_CHART_POINTS; i += CHART_STRIDE) {
        printf("%9.2f", chart->a_priori[i]);
        print_cell(chart->inner[i], 9, 4);
        print_cell(chart->outer[i], 9, 4);
        if (self->predicted) {
            print_cell(self->chart_at_snr.inner[i], 12, 4);
            print_cell(self->chart_at_snr.outer[i], 12, 4);
        }
        putchar('\n');
    }
    if (!self->predicted)
        return;
    printf("\nInformation about a source bit at %g dB", self->snr_db);
    size_t last = settled_at(self->predicted, self->points);
    if (self->measured) {
        printf("; measured on %d frames of %s, %s decoder", (int)self->simulation.max_frames,
               jscc_code_name(self->code), self->simulation.decoder.algorithm);
        last = jscc_max(last, settled_at(self->measured, self->points));
    }
    printf("\n%9s %9s %9s\n", "iteration", "predicted", "measured");
    const size_t stride = last / TRAJECTORY_ROWS + 1;
    for (size_t i = 0; i < last + stride; i += stride) {
        const size_t row = jscc_min(i, last);
        printf("%9zu %9.4f", row, self->predicted[row]);
        print_cell(self->measured ? self->measured[row] : NAN, 9, 4);
        putchar('\n');
    }
}

static json_t *curves_json(const job *self)
{
    const bool charted = !isnan(self->chart.inner[0]);
    return json_pack(
        "{sf so? so? so? so? so? so?}", "p", self->simulation.p, "inner_at_snr",
        numbers_json(self->predicted ? self->chart_at_snr.inner : NULL, JSCC_CHART_POINTS),
        "outer_at_snr",
        numbers_json(self->predicted ? self->chart_at_snr.outer : NULL, JSCC_CHART_POINTS), "inner",
        charted ? numbers_json(self->chart.inner, JSCC_CHART_POINTS) : NULL, "outer",
        charted ? numbers_json(self->chart.outer, JSCC_CHART_POINTS) : NULL, "predicted",
        numbers_json(self->predicted, self->points), "measured",
        numbers_json(self->measured, self->points));
}

static json_t *result_json(const job *self, json_t *curves)
{
    json_t *result = analysis_json(&self->analysis, self->unit);
    json_object_update_new(
        result, json_pack("{ss so? so sO}", "protograph", jscc_protograph_name(self->protograph),
                          "snr_db", json_real(self->snr_db), "a_priori",
                          numbers_json(self->chart.a_priori, JSCC_CHART_POINTS), "curves", curves));
    if (self->measured) {
        json_object_update_new(result, code_json(self->code));
        json_object_update_new(result, json_pack("{ss sI sI}", "decoder",
                                                 self->simulation.decoder.algorithm, "frames",
                                                 (json_int_t)self->simulation.max_frames, "seed",
                                                 (json_int_t)self->simulation.seed));
    }
    return result;
}

static bool run_protograph(job *self, const arguments *given, jscc_error *error)
{
    json_t *curves = json_array();
    bool ok = read_settings(self, given, error) && prepare_trajectories(self, error);
    for (size_t i = 0; ok && i < self->probabilities.count; i++) {
        ok = compute(self, self->probabilities.values[i], error);
        if (ok && given->json) {
            json_array_append_new(curves, curves_json(self));
        } else if (ok) {
            if (i == 0)
                print_analysis(given->operand, self->protograph, &self->analysis, self->unit);
            else
                putchar('\n');
            print_tables(self);
        }
    }
    if (ok && given->json)
        ok = print_json(given, result_json(self, curves), error);
    json_decref(curves);
    return ok;
}

static bool run(const arguments *given, jscc_error *error)
{
    job self = {0};
    const bool ok = open_operand(&self, given, error) &&
                    (self.protograph ? run_protograph(&self, given, error)
                                     : run_b_exit(given, self.code, error));
    free(self.predicted);
    free(self.measured);
    jscc_code_destroy(self.code);
    jscc_protograph_destroy(self.protograph);
    return ok;
}

const command exit_command = {
    .name = "exit",
    .operand = "PROTOGRAPH|CODE",
    .summary = "Compute an EXIT chart, and the trajectory at an SNR",
    .options =
        {
            {"probability", 'p', "P[,P...]", "that a source bit is 1 (default: the design p)",
             false},
            {"snr", 0, "DB", "also chart this Es/N0, and predict and measure the trajectory",
             false},
            {"frames", 0, "N", "to measure on (default 50; polar 4000); 0 only predicts", false},
            {"decoder", 0, "NAME", "flooding (default, as predicted), layered or int8", false},
            {"iterations", 0, "N", "to follow (default 200; polar 28)", false},
            METHOD_OPTION,
            CHANNEL_OPTIONS,
            COLUMNS_OPTION,
            {"seed", 0, "N", "of the source and the noise (default 1)", false},
            THREADS_OPTION,
        },
    .run = run,
};
