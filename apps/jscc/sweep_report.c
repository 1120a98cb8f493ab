/* A simulation's results: as a table, as JSON and as CSV. */
#include "sweep.h"

#include <inttypes.h>
#include <math.h>

#define CSV_VERSION 1

/* Returns NaN if no SNR is enough. */
static double shannon_limit(const sweep *self)
{
    return shannon_limit_or_nan(self->simulation.channel, self->simulation.p,
                                (double)sweep_bits(self) / (double)sweep_symbols(self)) -
           self->unit.offset_db;
}

/* Returns NaN if no SNR is enough. */
static double finite_limit(const sweep *self, double fer)
{
    double snr_db = NAN;
    jscc_finite_length_limit(self->simulation.channel, self->simulation.p, sweep_bits(self),
                             sweep_symbols(self), fer, &snr_db, NULL);
    return snr_db - self->unit.offset_db;
}

static json_t *finite_limits_json(const sweep *self)
{
    static const double rates[] = {0.5, 0.3, 0.1, 0.03, 0.01, 1e-3, 1e-4, 1e-5, 1e-6, 1e-8};
    json_t *limits = json_array();
    for (size_t i = 0; i < JSCC_COUNT(rates); i++)
        json_array_append_new(limits, json_pack("{sf so?}", "fer", rates[i], "snr_db",
                                                json_real(finite_limit(self, rates[i]))));
    return limits;
}

static double speed(const sweep_point *point)
{
    return (double)point->counts.bits / fmax(point->seconds, 1e-9) / 1e6;
}

void print_sweep_heading(const sweep *self)
{
    const jscc_simulation *simulation = &self->simulation;
    if (simulation->separate_bits)
        printf("%zu bits, ideally compressed for ", simulation->separate_bits);
    printf("%s, n = %zu, %s, p = %g", jscc_code_name(self->code), sweep_symbols(self),
           simulation->channel, simulation->p);
    if (simulation->decoder.p == JSCC_P_AUTO)
        printf(" (the decoder is not told)");
    else if (simulation->decoder.p != simulation->p && !simulation->separate_bits)
        printf(" (the decoder assumes %g)", simulation->decoder.p);
    printf("; %s decoder, %s kernel, at most %d iterations\n", simulation->decoder.algorithm,
           simulation->decoder.kernel, simulation->decoder.max_iterations);
    print_snr_unit(self->unit.name);
    const double limit = shannon_limit(self);
    const double finite = finite_limit(self, 0.01);
    if (isnan(limit))
        puts("; no SNR is enough for this p at this rate");
    else if (isnan(finite))
        printf("; the Shannon limit is %.2f dB\n", limit);
    else
        printf("; the Shannon limit is %.2f dB, and %.2f for FER 0.01 at this length\n", limit,
               finite);
    printf("\n%7s %10s %7s %10s %9s %20s %9s %10s %7s\n", "SNR dB", "frames", "errors",
           "undetected", "FER", "95% interval", "BER", "iterations", "Mbit/s");
    fflush(stdout);
}

void print_sweep_row(FILE *stream, const sweep_point *point, char end)
{
    const jscc_counts *counts = &point->counts;
    const jscc_rates rates = jscc_counts_rates(counts);
    fprintf(stream,
            "%7.3f %10" PRIu64 " %7" PRIu64 " %10" PRIu64
            " %9.2e %8.2e to %8.2e %9.2e %10.1f %7.1f",
            point->snr_db, counts->frames, counts->frame_errors, counts->undetected, rates.fer,
            rates.fer_low, rates.fer_high, rates.ber, rates.mean_iterations, speed(point));
    if (counts->unfit > 0)
        fprintf(stream, "  (%" PRIu64 " did not fit)", counts->unfit);
    fputc(end, stream);
    fflush(stream);
}

static json_t *point_json(const sweep_point *point)
{
    const jscc_counts *counts = &point->counts;
    const jscc_rates rates = jscc_counts_rates(counts);
    return json_pack("{sf sI sI sI sI sI so? so? so? so? so? sf so?}", "snr_db", point->snr_db,
                     "frames", (json_int_t)counts->frames, "frame_errors",
                     (json_int_t)counts->frame_errors, "undetected_errors",
                     (json_int_t)counts->undetected, "unfit_frames", (json_int_t)counts->unfit,
                     "bit_errors", (json_int_t)counts->bit_errors, "fer", json_real(rates.fer),
                     "fer_low", json_real(rates.fer_low), "fer_high", json_real(rates.fer_high),
                     "ber", json_real(rates.ber), "mean_iterations",
                     json_real(rates.mean_iterations), "mbit_per_s", speed(point), "sent_ber",
                     json_real(rates.sent_ber));
}

json_t *sweep_settings_json(const sweep *self)
{
    const jscc_simulation *simulation = &self->simulation;
    const jscc_decoder_settings *decoder = &simulation->decoder;
    json_t *settings = code_json(self->code);
    json_object_update_new(
        settings, json_pack("{sI sf so ss ss si sI ss}", "separate_bits",
                            (json_int_t)simulation->separate_bits, "p", simulation->p, "decoder_p",
                            decoder->p == JSCC_P_AUTO ? json_string("auto") : json_real(decoder->p),
                            "channel", simulation->channel, "decoder", decoder->algorithm,
                            "max_iterations", decoder->max_iterations, "seed",
                            (json_int_t)simulation->seed, "snr_per", self->unit.name));
    json_object_set_new(settings, "n", json_integer((json_int_t)sweep_symbols(self)));
    /* A checkpoint of the usual list has no such key. */
    if (decoder->list_size && decoder->list_size != JSCC_USUAL_LIST_SIZE)
        json_object_set_new(settings, "list_size", json_integer(decoder->list_size));
    return settings;
}

json_t *sweep_json(const sweep *self)
{
    json_t *points = json_array();
    for (size_t i = 0; i < self->count; i++)
        if (self->points[i].counts.frames > 0)
            json_array_append_new(points, point_json(&self->points[i]));
    json_t *result = sweep_settings_json(self);
    json_object_update_new(result,
                           json_pack("{ss so? so sb so}", "kernel", self->simulation.decoder.kernel,
                                     "shannon_limit_db", json_real(shannon_limit(self)),
                                     "finite_length_limit", finite_limits_json(self), "interrupted",
                                     is_interrupted(), "points", points));
    return result;
}

static void print_csv_value(FILE *file, const json_t *value)
{
    if (json_is_null(value))
        return;
    if (!json_is_string(value)) {
        json_dumpf(value, file, JSON_ENCODE_ANY | JSON_REAL_PRECISION(12));
        return;
    }
    fputc('"', file);
    for (const char *letter = json_string_value(value); *letter; letter++)
        fprintf(file, *letter == '"' ? "\"%c" : "%c", *letter);
    fputc('"', file);
}

/* Each row repeats the settings, so that files can be joined. */
static void print_csv_row(FILE *file, const sweep *self, const sweep_point *point, bool heading)
{
    json_t *row = json_pack("{si}", "version", CSV_VERSION);
    json_object_update_new(row, point_json(point));
    json_object_update_new(row, sweep_settings_json(self));
    /* Programs may count columns, so a later key comes last. */
    json_t *later = json_incref(json_object_get(row, "sent_ber"));
    json_object_del(row, "sent_ber");
    json_object_set_new(row, "sent_ber", later);
    const char *gap = "";
    const char *key;
    json_t *value;
    json_object_foreach (row, key, value) {
        fprintf(file, "%s%s", gap, heading ? key : "");
        if (!heading)
            print_csv_value(file, value);
        gap = ",";
    }
    fputc('\n', file);
    json_decref(row);
}

bool save_sweep_csv(const sweep *self, const char *path, jscc_error *error)
{
    jscc_output *output = jscc_output_open(path, error);
    if (!output)
        return false;
    print_csv_row(jscc_output_stream(output), self, self->points, true);
    for (size_t i = 0; i < self->count; i++)
        if (self->points[i].counts.frames > 0)
            print_csv_row(jscc_output_stream(output), self, &self->points[i], false);
    return jscc_output_commit(output, error);
}
