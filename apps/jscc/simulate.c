/* jscc simulate: error rates over a range of SNRs. */
#include "analysis.h"

#include "base/numbers.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

#define MAX_POINTS 10000
#define PROGRESS_SECONDS 0.2

typedef struct {
    double first;
    double step;
    size_t count;
} snr_range;

typedef struct {
    jscc_code *code;
    jscc_simulation simulation;
    snr_range range;
    const char *unit;
    double unit_offset_db; /* from the user's unit to the SNR per source bit */

    double snr_db; /* of the point that is running, in the user's unit */
    double started;
    double last_shown;
} job;

static bool parse_range(const char *text, snr_range *range, jscc_error *error)
{
    char copy[128];
    double values[3] = {0};
    size_t count = 0;
    char *rest = copy;
    bool ok = snprintf(copy, sizeof copy, "%s", text) < (int)sizeof copy;
    while (ok && rest)
        ok = count < 3 && jscc_parse_real("", strsep(&rest, ":"), &values[count++], NULL);
    if (!ok || count == 2)
        return jscc_reject(error, "--snr must be a number or FROM:TO:STEP, not \"%.80s\"", text);
    const double rounding = 1e-6;
    const double steps = count == 1 ? 0 : (values[1] - values[0]) / values[2] + rounding;
    if (!(steps >= 0 && isfinite(steps)))
        return jscc_reject(error, "--snr %s: the step does not lead from FROM to TO", text);
    if (steps >= MAX_POINTS)
        return jscc_reject(error, "--snr %s has more than %d points", text, MAX_POINTS);
    *range = (snr_range){values[0], values[2], (size_t)steps + 1};
    return true;
}

/* Rounded, so that three steps of 0.1 are 0.3. */
static double snr_at(const snr_range *range, size_t index)
{
    return round((range->first + (double)index * range->step) * 1e9) / 1e9 + 0.0;
}

/* "auto" leaves the source at the code's design p, or at --source-p. */
static bool read_probabilities(job *self, const arguments *given, jscc_error *error)
{
    jscc_simulation *simulation = &self->simulation;
    const char *source_p = option_text(given, "source-p");
    if (!jscc_parse_p(option_text(given, "probability"), &simulation->decoder.p, error))
        return false;
    simulation->p = simulation->decoder.p;
    if (simulation->p == JSCC_P_AUTO)
        simulation->p = jscc_code_design_p(self->code);
    return !source_p || (jscc_parse_real("--source-p", source_p, &simulation->p, error) &&
                         jscc_check_p(simulation->p, error));
}

static bool read_settings(job *self, const arguments *given, jscc_error *error)
{
    jscc_simulation *simulation = &self->simulation;
    size_t threads;
    *simulation = jscc_simulation_defaults();
    /* Someone who names a number of frames, and none of errors, wants all of those frames. */
    if (option_text(given, "frames"))
        simulation->max_frame_errors = 0;
    if (!parse_range(option_text(given, "snr"), &self->range, error) ||
        !read_decoder_options(given, &simulation->decoder, &threads, error) ||
        !option_count(given, "frames", 1, INT64_MAX, &simulation->max_frames, error) ||
        !option_count(given, "errors", 0, INT64_MAX, &simulation->max_frame_errors, error) ||
        !option_count(given, "seed", 0, INT64_MAX, &simulation->seed, error))
        return false;
    simulation->threads = (int)threads;
    simulation->channel = option_or(given, "channel", simulation->channel);
    self->unit = option_or(given, "snr-per", "source");
    self->code = jscc_code_open(given->operand, error);
    return self->code && read_probabilities(self, given, error) &&
           jscc_snr_per_source_bit(self->code, 0, self->unit, &self->unit_offset_db, error);
}

/* Finds any fault before the first point runs, and fills in the settings that the decoder chose. */
static bool check_settings(job *self, jscc_error *error)
{
    double variance;
    const double last = snr_at(&self->range, self->range.count - 1);
    if (!jscc_noise_variance(self->range.first + self->unit_offset_db, 1, &variance, error) ||
        !jscc_noise_variance(last + self->unit_offset_db, 1, &variance, error))
        return false;
    const jscc_channel_settings model = {self->simulation.channel, JSCC_REAL, 0};
    jscc_channel *channel = jscc_channel_create(&model, error);
    jscc_decoder *decoder =
        channel ? jscc_decoder_create(self->code, &self->simulation.decoder, error) : NULL;
    const bool ok = decoder != NULL;
    if (ok)
        self->simulation.decoder = jscc_decoder_get_settings(decoder);
    jscc_decoder_destroy(decoder);
    jscc_channel_destroy(channel);
    return ok;
}

/* NaN if no SNR is enough. */
static double shannon_limit(const job *self)
{
    return shannon_limit_or_nan(self->simulation.channel, self->simulation.p,
                                jscc_code_rate(self->code)) -
           self->unit_offset_db;
}

static double speed(const job *self, const jscc_counts *counts)
{
    return (double)counts->bits / (now() - self->started) / 1e6;
}

static void print_heading(const job *self)
{
    const jscc_simulation *simulation = &self->simulation;
    printf("%s, %s, p = %g", jscc_code_name(self->code), simulation->channel, simulation->p);
    if (simulation->decoder.p == JSCC_P_AUTO)
        printf(" (the decoder estimates it)");
    else if (simulation->decoder.p != simulation->p)
        printf(" (the decoder assumes %g)", simulation->decoder.p);
    printf("; %s decoder, %s kernel, at most %d iterations\n", simulation->decoder.algorithm,
           simulation->decoder.kernel, simulation->decoder.max_iterations);
    print_snr_unit(self->unit);
    const double limit = shannon_limit(self);
    if (isnan(limit))
        puts("; no SNR is enough for this p at this rate");
    else
        printf("; the Shannon limit is %.2f dB\n", limit);
    printf("\n%7s %10s %7s %10s %9s %20s %9s %10s %7s\n", "SNR dB", "frames", "errors",
           "undetected", "FER", "95% interval", "BER", "iterations", "Mbit/s");
    fflush(stdout);
}

static void print_row(FILE *stream, const job *self, const jscc_counts *counts, char end)
{
    const jscc_rates rates = jscc_counts_rates(counts);
    fprintf(
        stream,
        "%7.3f %10" PRIu64 " %7" PRIu64 " %10" PRIu64 " %9.2e %8.2e to %8.2e %9.2e %10.1f %7.1f%c",
        self->snr_db, counts->frames, counts->frame_errors, counts->undetected, rates.fer,
        rates.fer_low, rates.fer_high, rates.ber, rates.mean_iterations, speed(self, counts), end);
    fflush(stream);
}

static bool show_progress(const jscc_counts *counts, void *context)
{
    job *self = context;
    if (now() - self->last_shown >= PROGRESS_SECONDS) {
        print_row(stderr, self, counts, '\r');
        self->last_shown = now();
    }
    return true;
}

static json_t *point_json(const job *self, const jscc_counts *counts)
{
    const jscc_rates rates = jscc_counts_rates(counts);
    return json_pack("{sf sI sI sI sI sI sf sf sf sf sf sf}", "snr_db", self->snr_db, "frames",
                     (json_int_t)counts->frames, "frame_errors", (json_int_t)counts->frame_errors,
                     "undetected_errors", (json_int_t)counts->undetected, "unfit_frames",
                     (json_int_t)counts->unfit, "bit_errors", (json_int_t)counts->bit_errors, "fer",
                     rates.fer, "fer_low", rates.fer_low, "fer_high", rates.fer_high, "ber",
                     rates.ber, "mean_iterations", rates.mean_iterations, "mbit_per_s",
                     speed(self, counts));
}

static json_t *result_json(const job *self, json_t *points)
{
    const jscc_simulation *simulation = &self->simulation;
    const jscc_decoder_settings *decoder = &simulation->decoder;
    json_t *result = code_json(self->code);
    json_object_update_new(
        result, json_pack("{sf so ss ss ss si sI ss so? sO}", "p", simulation->p, "decoder_p",
                          decoder->p == JSCC_P_AUTO ? json_string("auto") : json_real(decoder->p),
                          "channel", simulation->channel, "decoder", decoder->algorithm, "kernel",
                          decoder->kernel, "max_iterations", decoder->max_iterations, "seed",
                          (json_int_t)simulation->seed, "snr_per", self->unit, "shannon_limit_db",
                          json_real(shannon_limit(self)), "points", points));
    return result;
}

static bool run_point(job *self, size_t index, jscc_counts *counts, jscc_error *error)
{
    self->snr_db = snr_at(&self->range, index);
    self->simulation.snr_db = self->snr_db + self->unit_offset_db;
    self->simulation.progress = isatty(STDERR_FILENO) ? show_progress : NULL;
    self->simulation.context = self;
    self->started = self->last_shown = now();
    const bool ok = jscc_simulate(self->code, &self->simulation, counts, error);
    if (self->simulation.progress)
        fputs("\033[K", stderr);
    return ok;
}

static bool run(const arguments *given, jscc_error *error)
{
    job self = {0};
    json_t *points = json_array();
    bool ok = read_settings(&self, given, error) && check_settings(&self, error);
    if (ok && !given->json)
        print_heading(&self);
    for (size_t i = 0; ok && i < self.range.count; i++) {
        jscc_counts counts;
        ok = run_point(&self, i, &counts, error);
        if (ok && given->json)
            json_array_append_new(points, point_json(&self, &counts));
        else if (ok)
            print_row(stdout, &self, &counts, '\n');
    }
    if (ok && given->json)
        ok = print_json(given, result_json(&self, points), error);
    json_decref(points);
    jscc_code_destroy(self.code);
    return ok;
}

const command simulate_command = {
    .name = "simulate",
    .operand = "CODE",
    .summary = "Measure error rates on real encoded frames",
    .options =
        {
            {"probability", 'p', "P", "that a source bit is 1; auto has the decoder estimate it",
             true},
            {"snr", 0, "FROM:TO:STEP", "Es/N0 in dB: a range, or one value", true},
            {"source-p", 0, "P", "the source's real p (default: -p; for auto, the code's)", false},
            CHANNEL_OPTIONS,
            {"frames", 0, "N", "the most frames a point (default 100000)", false},
            {"errors", 0, "N", "frame errors that end a point (default 100; none with --frames)",
             false},
            {"seed", 0, "N", "of the source and the noise (default 1)", false},
            DECODER_OPTIONS,
        },
    .run = run,
};
