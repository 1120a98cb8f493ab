/* jscc exit, for a double polar code: its B-EXIT trajectory. */
#include "b_exit.h"

#include <stdlib.h>

enum {
    PAPERS_ITERATIONS = 28,
    DEFAULT_FRAMES = 4000
};

typedef struct {
    const jscc_code *code;
    jscc_simulation simulation;
    snr_unit unit;
    double snr_db; /* in that unit */
    double *from_channel;
    double *from_source;
} job;

static bool read_settings(job *self, const arguments *given, jscc_error *error)
{
    jscc_simulation *simulation = &self->simulation;
    uint64_t iterations = PAPERS_ITERATIONS;
    *simulation = jscc_simulation_defaults();
    simulation->max_frames = DEFAULT_FRAMES;
    simulation->p = jscc_code_design_p(self->code);
    simulation->channel = option_or(given, "channel", simulation->channel);
    self->unit.name = option_or(given, "snr-per", "source");
    if (!option_text(given, "snr") || option_text(given, "method") || option_text(given, "decoder"))
        return jscc_reject(error, "a polar code's B-EXIT chart is measured in its BP decoder: it "
                                  "needs --snr, and takes no --method or --decoder");
    if (!option_real(given, "snr", &self->snr_db, error) ||
        !option_real(given, "probability", &simulation->p, error) ||
        !option_count(given, "frames", 1, INT32_MAX, &simulation->max_frames, error) ||
        !option_count(given, "iterations", 1, JSCC_MAX_ITERATIONS, &iterations, error) ||
        !option_count(given, "seed", 0, INT64_MAX, &simulation->seed, error) ||
        !jscc_snr_per_source_bit(self->code, self->snr_db, self->unit.name, &simulation->snr_db,
                                 error))
        return false;
    simulation->decoder.max_iterations = (int)iterations;
    return true;
}

static json_t *result_json(const job *self)
{
    const jscc_simulation *simulation = &self->simulation;
    const size_t count = (size_t)simulation->decoder.max_iterations;
    json_t *result = code_json(self->code);
    json_object_update_new(result, json_pack("{ss sf ss ss sf sI sI so so}", "method", "b-exit",
                                             "p", simulation->p, "channel", simulation->channel,
                                             "snr_per", self->unit.name, "snr_db", self->snr_db,
                                             "frames", (json_int_t)simulation->max_frames, "seed",
                                             (json_int_t)simulation->seed, "from_channel",
                                             numbers_json(self->from_channel, count), "from_source",
                                             numbers_json(self->from_source, count)));
    return result;
}

static void print_table(const job *self)
{
    const jscc_simulation *simulation = &self->simulation;
    printf("%s, %s, p = %g, %g dB, %d frames; ", jscc_code_name(self->code), simulation->channel,
           simulation->p, self->snr_db, (int)simulation->max_frames);
    print_snr_unit(self->unit.name);
    printf("\n\nExtrinsic information about a kept bit\n%9s %12s %11s\n", "iteration",
           "from channel", "from source");
    for (int i = 0; i < simulation->decoder.max_iterations; i++)
        printf("%9d %12.4f %11.4f\n", i + 1, self->from_channel[i], self->from_source[i]);
}

bool run_b_exit(const arguments *given, const jscc_code *code, jscc_error *error)
{
    job self = {.code = code};
    if (!read_settings(&self, given, error))
        return false;
    const size_t count = (size_t)self.simulation.decoder.max_iterations;
    self.from_channel = jscc_allocate(count, sizeof(double), error);
    self.from_source = jscc_allocate(count, sizeof(double), error);
    bool ok =
        self.from_channel && self.from_source &&
        jscc_measure_b_exit(code, &self.simulation, self.from_channel, self.from_source, error);
    if (ok && given->json)
        ok = print_json(given, result_json(&self), error);
    else if (ok)
        print_table(&self);
    free(self.from_channel);
    free(self.from_source);
    return ok;
}
