/* jscc learn: says how predictable a stream of packets is, and what a receiver gains from that. */
#include "command.h"
#include "packet_threshold.h"

#include "base/bits.h"
#include "base/text.h"

#include <math.h>
#include <stdlib.h>

enum {
    /* The first quarter of a log, up to this many packets, only teaches the model. */
    FIRST_PACKETS = 100,

    /* The gain is measured on this many packets at least and at most, and on at most so many bytes
     * beyond the least. */
    LEAST_SENT = 60,
    MOST_SENT = 300,
    MOST_SENT_BYTES = 40000,

    SHOWN_KINDS = 8,
    COUNTED_KINDS = 2 * JSCC_MAX_PACKET_KINDS,
    RUNS = 4
};

typedef struct {
    uint64_t number;
    size_t length;
    size_t packets;
    double bits[JSCC_MAX_PACKET_BYTES]; /* summed over its packets */
} kind_counts;

typedef struct {
    jscc_packet_log *log;
    size_t first; /* the number of packets that only teach */
    jscc_source_model *model;
    jscc_source_model *taught; /* a copy after those packets */
    double *surprises;         /* of each packet */
    double mean_surprise;      /* this and the next leave the first packets out */
    double mean_bytes;
    kind_counts kinds[COUNTED_KINDS];
    packet_threshold runs[RUNS];
} analysis;

/* A kind that is not counted yet takes the place of the rarest. */
static void count_kind(analysis *self, const jscc_surprise *surprise, size_t length)
{
    kind_counts *own = self->kinds;
    for (kind_counts *one = self->kinds; one < self->kinds + COUNTED_KINDS; one++)
        if (own->number != surprise->kind &&
            (one->number == surprise->kind || one->packets < own->packets))
            own = one;
    if (own->number != surprise->kind)
        *own = (kind_counts){.number = surprise->kind, .length = length};
    own->packets++;
    for (size_t byte = 0; byte < length; byte++)
        own->bits[byte] += surprise->byte_bits[byte];
}

static int by_packets(const void *first, const void *second)
{
    const kind_counts *a = first;
    const kind_counts *b = second;
    return a->packets != b->packets ? (a->packets > b->packets ? -1 : 1)
                                    : (a->number > b->number) - (a->number < b->number);
}

static bool learn_all(analysis *self, jscc_error *error)
{
    const jscc_packet_log *log = self->log;
    const double counted = (double)(log->count - self->first);
    for (size_t i = 0; i < log->count; i++) {
        const jscc_logged_packet *packet = &log->packets[i];
        float byte_bits[JSCC_MAX_PACKET_BYTES];
        jscc_surprise surprise = {.byte_bits = byte_bits};
        if (i == self->first && !(self->taught = jscc_source_model_copy(self->model, error)))
            return false;
        if (!jscc_source_model_learn(self->model, packet->bytes, packet->length, packet->time,
                                     &surprise, error))
            return false;
        self->surprises[i] = surprise.bits;
        if (i < self->first)
            continue;
        self->mean_surprise += surprise.bits / counted;
        self->mean_bytes += (double)packet->length / counted;
        count_kind(self, &surprise, packet->length);
    }
    qsort(self->kinds, COUNTED_KINDS, sizeof *self->kinds, by_packets);
    return true;
}

static bool measure_gain(analysis *self, bool is_wanted, jscc_error *error)
{
    const jscc_logged_packet *packets = self->log->packets + self->first;
    const size_t most = jscc_max((size_t)(MOST_SENT_BYTES / self->mean_bytes), LEAST_SENT);
    const size_t count = jscc_min(self->log->count - self->first, jscc_min(most, MOST_SENT));
    jscc_error errors[RUNS] = {0};
    for (size_t run = 0; run < RUNS; run++)
        self->runs[run] =
            (packet_threshold){.mode = run % 2 ? JSCC_PACKET_NORMAL : JSCC_PACKET_ROBUST,
                               .model = run < 2 ? self->taught : NULL,
                               .surprise = self->mean_surprise,
                               .eb_n0_db = NAN};
    if (!is_wanted || count < LEAST_SENT)
        return true;
    fprintf(stderr, "sending %zu packets through noise, with and without learning\n", count);
#pragma omp parallel for schedule(dynamic)
    for (size_t run = 0; run < RUNS; run++)
        measure_packet_threshold(packets, count, &self->runs[run], &errors[run]);
    for (size_t run = 0; run < RUNS; run++)
        if (*errors[run].message)
            return jscc_fail(error, "%s", errors[run].message);
    return true;
}

/* The gain compares the better mode with learning to the better mode without. */
static double gain_of(const analysis *self)
{
    return fmin(self->runs[2].eb_n0_db, self->runs[3].eb_n0_db) -
           fmin(self->runs[0].eb_n0_db, self->runs[1].eb_n0_db);
}

static json_t *result_json(analysis *self, const char *path)
{
    json_t *kinds = json_array();
    for (kind_counts *one = self->kinds; one < self->kinds + SHOWN_KINDS && one->packets; one++) {
        for (size_t byte = 0; byte < one->length; byte++)
            one->bits[byte] /= (double)one->packets;
        json_array_append_new(kinds, json_pack("{sI so}", "packets", (json_int_t)one->packets,
                                               "byte_surprise_bits",
                                               numbers_json(one->bits, one->length)));
    }
    json_t *runs = json_array();
    for (const packet_threshold *run = self->runs; run < self->runs + RUNS; run++)
        json_array_append_new(
            runs, json_pack("{ss sb so? sI sI}", "mode", jscc_packet_mode_name(run->mode),
                            "learning", run->model != NULL, "eb_n0_db", json_real(run->eb_n0_db),
                            "sent", (json_int_t)run->sent, "lost", (json_int_t)run->lost));
    char name[64];
    jscc_name_after(path, name, sizeof name);
    return json_pack("{ss sI sI sI sf sf so? so so so}", "name", name, "packets",
                     (json_int_t)self->log->count, "skipped", (json_int_t)self->log->faults,
                     "first_packets", (json_int_t)self->first, "mean_bytes", self->mean_bytes,
                     "surprise_bits", self->mean_surprise, "gain_db", json_real(gain_of(self)),
                     "thresholds", runs, "kinds", kinds, "packet_surprise_bits",
                     numbers_json(self->surprises, self->log->count));
}

static void print_result(const analysis *self, bool wanted_gain)
{
    printf("%zu packets, of %.0f bytes on average. After the first %zu, a packet's %.0f bits hold "
           "%.1f bits of surprise.\n\n%8s %6s %9s\n",
           self->log->count, self->mean_bytes, self->first, 8 * self->mean_bytes,
           self->mean_surprise, "packets", "bytes", "surprise");
    for (const kind_counts *one = self->kinds; one < self->kinds + SHOWN_KINDS && one->packets;
         one++) {
        double bits = 0;
        for (size_t byte = 0; byte < one->length; byte++)
            bits += one->bits[byte];
        printf("%8zu %6zu %9.1f\n", one->packets, one->length, bits / (double)one->packets);
    }
    if (isnan(gain_of(self))) {
        if (wanted_gain)
            printf("\nThe log is too short to measure the gain; that takes about 100 packets.\n");
        return;
    }
    printf(
        "\nEb/N0 in dB at which 9 packets in 10 arrive, to about 0.3 dB:\n\n%-8s %9s %12s %22s\n",
        "mode", "learning", "no learning", "for Es/N0 per symbol");
    for (size_t run = 0; run < 2; run++) {
        printf("%-8s", jscc_packet_mode_name(self->runs[run].mode));
        print_cell(self->runs[run].eb_n0_db, 9, 1);
        print_cell(self->runs[run + 2].eb_n0_db, 12, 1);
        const size_t symbols =
            jscc_packet_symbols(self->runs[run].mode, (size_t)lround(self->mean_bytes));
        printf(" %17s %4.1f\n", "subtract", 10 * log10((double)symbols / (8 * self->mean_bytes)));
    }
    printf("\nLearning gains %.1f dB.\n", fmax(gain_of(self), 0));
}

static bool analyse(analysis *self, const arguments *given, jscc_error *error)
{
    const jscc_packet_log *log = self->log;
    const char *output = option_text(given, "output");
    const bool wants_gain = !option_text(given, "skip-gain");
    if (log->faults > 0)
        fprintf(stderr, "jscc: %s: skipped %zu; the first is %s\n", given->operand, log->faults,
                log->first_fault.message);
    self->first = jscc_min(log->count / 4, FIRST_PACKETS);
    self->surprises = jscc_allocate(log->count, sizeof(double), error);
    self->model = self->surprises ? jscc_source_model_create(error) : NULL;
    if (!self->model || !learn_all(self, error) ||
        (output && !jscc_source_model_save(self->model, output, error)) ||
        !measure_gain(self, wants_gain, error))
        return false;
    if (given->json)
        return print_json(given, result_json(self, given->operand), error);
    print_result(self, wants_gain);
    return true;
}

static bool run(const arguments *given, jscc_error *error)
{
    analysis *self = try_output("-o", option_text(given, "output"), error)
                         ? jscc_allocate(1, sizeof *self, error)
                         : NULL;
    if (!self)
        return false;
    self->log = jscc_packet_log_read(given->operand, error);
    const bool ok = self->log && analyse(self, given, error);
    jscc_source_model_destroy(self->taught);
    jscc_source_model_destroy(self->model);
    jscc_packet_log_destroy(self->log);
    free(self->surprises);
    free(self);
    return ok;
}

const command learn_command = {
    .name = "learn",
    .operand = "LOG",
    .summary = "Say how predictable a log of packets is, and what a receiver gains by learning it",
    .options =
        {
            {"output", 'o', "MODEL", "also write what was learnt, for jscc-rx --model", false},
            {"skip-gain", 0, NULL, "do not measure the gain, which takes some seconds", false},
        },
    .run = run,
    .output_is_extra = true,
};
