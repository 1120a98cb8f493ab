/* jscc simulate: error rates over a range of SNRs. */
#include "cluster.h"
#include "dispatch.h"
#include "sweep.h"

#include "base/numbers.h"
#include "base/random.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define PROGRESS_SECONDS 0.2

/* The state with which rank 0 shows the progress of the point that is running, and saves it. */
typedef struct {
    sweep *whole;
    sweep_point *point;
    double last_counted;
    double last_shown;
    bool failed;
    jscc_error *error;
} watch;

static bool read_points(sweep *self, const arguments *given, jscc_error *error)
{
    jscc_range range;
    if (!option_range(given, "snr", &range, error))
        return false;
    self->points = jscc_allocate(range.count, sizeof *self->points, error);
    for (; self->points && self->count < range.count; self->count++)
        self->points[self->count].snr_db = range_at(&range, self->count);
    return self->points != NULL;
}

/* "auto" leaves the source at the code's design p, or at --source-p. */
static bool read_probabilities(sweep *self, const arguments *given, jscc_error *error)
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

static bool read_separate(sweep *self, const arguments *given, jscc_error *error)
{
    const char *text = option_text(given, "separate");
    uint64_t bits = 0;
    if (!text)
        return true;
    if (self->simulation.decoder.p == JSCC_P_AUTO || option_text(given, "source-p"))
        return jscc_reject(error, "--separate takes the source's p from -p, as a number");
    if (strcmp(text, "nr") == 0) {
        jscc_code *joint = self->code;
        self->code = jscc_nr_baseline(joint, &self->simulation, error);
        jscc_code_destroy(joint);
        return self->code != NULL;
    }
    if (isalpha((unsigned char)*text))
        return jscc_reject(error, "--separate takes nr or a number of bits, not \"%.80s\"", text);
    const bool ok = option_count(given, "separate", 1, INT32_MAX, &bits, error);
    self->simulation.separate_bits = bits;
    self->simulation.decoder.p = 0.5;
    return ok;
}

static bool read_settings(sweep *self, const arguments *given, jscc_error *error)
{
    jscc_simulation *simulation = &self->simulation;
    size_t threads;
    *simulation = jscc_simulation_defaults();
    /* Someone who names a number of frames, and none of errors, wants all of those frames. */
    if (option_text(given, "frames"))
        simulation->max_frame_errors = 0;
    if (!read_points(self, given, error) ||
        !read_decoder_options(given, &simulation->decoder, &threads, error) ||
        !option_count(given, "frames", 1, INT64_MAX, &simulation->max_frames, error) ||
        !option_count(given, "errors", 0, INT64_MAX, &simulation->max_frame_errors, error) ||
        !option_count(given, "seed", 0, INT64_MAX, &simulation->seed, error))
        return false;
    simulation->threads = cluster_size() > 1 && !option_text(given, "threads") ? 1 : (int)threads;
    simulation->channel = option_or(given, "channel", simulation->channel);
    self->unit.name = option_or(given, "snr-per", "source");
    self->code = jscc_code_open(given->operand, error);
    if (!self->code || !read_probabilities(self, given, error) ||
        !read_separate(self, given, error))
        return false;
    return jscc_simulation_snr_per_source_bit(self->code, simulation, 0, self->unit.name,
                                              &self->unit.offset_db, error);
}

/* Finds any fault before the first point runs, and fills in the settings that the decoder chose. */
static bool check_settings(sweep *self, jscc_error *error)
{
    double variance;
    const double last = self->points[self->count - 1].snr_db;
    if (!jscc_noise_variance(self->points->snr_db + self->unit.offset_db, 1, &variance, error) ||
        !jscc_noise_variance(last + self->unit.offset_db, 1, &variance, error))
        return false;
    const jscc_channel_settings model = {self->simulation.channel, JSCC_REAL, 0};
    jscc_channel *channel = jscc_channel_create(&model, error);
    jscc_encoder *encoder = channel ? jscc_encoder_create(self->code, error) : NULL;
    self->simulation.decoder.genie = encoder;
    jscc_decoder *decoder =
        encoder ? jscc_decoder_create(self->code, &self->simulation.decoder, error) : NULL;
    const bool ok = decoder != NULL;
    if (ok)
        self->simulation.decoder = jscc_decoder_get_settings(decoder);
    self->simulation.decoder.genie = NULL;
    jscc_decoder_destroy(decoder);
    jscc_encoder_destroy(encoder);
    jscc_channel_destroy(channel);
    return ok;
}

static bool take_counts(const jscc_counts *counts, void *context)
{
    watch *self = context;
    const double time = now();
    self->point->counts = *counts;
    self->point->seconds += time - self->last_counted;
    self->last_counted = time;
    if (time - self->last_shown >= PROGRESS_SECONDS && counts->frames > 0 &&
        isatty(STDERR_FILENO)) {
        print_sweep_row(stderr, self->point, '\r');
        self->last_shown = time;
    }
    if (jscc_checkpoint_is_due(&self->whole->checkpoint))
        self->failed = !save_checkpoint(self->whole, self->error);
    return !self->failed && !is_interrupted();
}

static bool run_point(watch *self, dispatcher *ranks)
{
    jscc_simulation simulation = self->whole->simulation;
    simulation.snr_db = self->point->snr_db + self->whole->unit.offset_db;
    simulation.start = self->point->counts;
    simulation.progress = take_counts;
    simulation.context = self;
    self->last_counted = self->last_shown = now();
    const bool ok = dispatch_simulation(ranks, self->whole->code, &simulation, &self->point->counts,
                                        self->error);
    if (isatty(STDERR_FILENO))
        fputs("\033[K", stderr);
    return ok && !self->failed;
}

static bool lead(sweep *self, const arguments *given, dispatcher *ranks, jscc_error *error)
{
    const char *csv = option_text(given, "csv");
    watch watching = {.whole = self, .error = error};
    note_default_decoder(given, &self->simulation.decoder);
    if (!given->json)
        print_sweep_heading(self);
    bool ok = true;
    for (size_t i = 0; ok && i < self->count && !is_interrupted(); i++) {
        watching.point = &self->points[i];
        ok = run_point(&watching, ranks);
        if (!given->json && watching.point->counts.frames > 0)
            print_sweep_row(stdout, watching.point, '\n');
    }
    ok = ok && save_checkpoint(self, error);
    /* Even after a failure, the counts so far are worth having. */
    if (given->json)
        ok = print_json(given, sweep_json(self), ok ? error : NULL) && ok;
    fflush(stdout);
    if (csv)
        ok = save_sweep_csv(self, csv, ok ? error : NULL) && ok;
    if (!ok || !is_interrupted())
        return ok;
    return jscc_fail(error, "interrupted; these are the counts so far%s",
                     self->checkpoint.path ? ", and the same command goes on from them" : "");
}

static bool prepare_files(sweep *self, const arguments *given, jscc_error *error)
{
    const char *checkpoint = option_text(given, "checkpoint");
    return try_output("--csv", option_text(given, "csv"), error) &&
           try_output("--checkpoint", checkpoint, error) &&
           load_checkpoint(self, checkpoint, error);
}

/* Returns a hash of all that decides a frame's outcome. */
static uint64_t identity_of(const sweep *self)
{
    char text[1024] = "";
    json_t *settings = sweep_settings_json(self);
    json_dumpb(settings, text, sizeof text - 1, 0);
    json_decref(settings);
    uint64_t hash = 0;
    for (const char *letter = text; *letter; letter++)
        hash = jscc_hash(hash, (uint8_t)*letter);
    return hash;
}

static bool run(const arguments *given, jscc_error *error)
{
    if (!cluster_join(error))
        return false;
    const bool leads = cluster_rank() == 0;
    sweep self = {0};
    bool ok = read_settings(&self, given, error) && check_settings(&self, error) &&
              (!leads || prepare_files(&self, given, error));
    ok = cluster_agree(ok, ok ? identity_of(&self) : 0, error) && ok;
    catch_interrupts();
    if (ok && leads) {
        dispatcher *ranks = dispatcher_create(error);
        if (!ranks && cluster_size() > 1)
            cluster_abort(error);
        ok = ranks && lead(&self, given, ranks, error);
        dispatcher_destroy(ranks);
        warn_of_mixed_counts(&self);
    } else if (ok) {
        serve_simulation(self.code, &self.simulation);
    }
    /* The first rank to exit with a failure has the launcher end all the others. */
    if (!ok && cluster_size() > 1 && *error->message) {
        fprintf(stderr, "jscc: %s\n", error->message);
        *error->message = '\0';
    }
    cluster_leave();
    json_decref(self.checkpoint.settings);
    free(self.points);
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
            {"separate", 0, "nr|K",
             "the baseline: compress ideally, and send with 5G's code at CODE's k and n; or "
             "compress K bits, and send with CODE",
             false},
            CHANNEL_OPTIONS,
            {"frames", 0, "N", "the most frames a point (default 100000)", false},
            {"errors", 0, "N", "frame errors that end a point (default 100; none with --frames)",
             false},
            {"seed", 0, "N", "of the source and the noise (default 1)", false},
            {"csv", 0, "FILE", "also write the results there", false},
            CHECKPOINT_OPTION,
            DECODER_OPTIONS,
        },
    .run = run,
};
