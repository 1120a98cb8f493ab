/* The whole receiver. The caller's thread finds and acquires the bursts. Any thread demodulates
 * one, and decodes it in its likeliest mode. The caller's thread then finishes them in order. */
#include "link/frame/receiver.h"
#include "base/bits.h"
#include "base/numbers.h"
#include "base/pipeline.h"
#include "code/rate_adaptive.h"
#include "link/burst/synchroniser.h"
#include "link/bursts.h"
#include "link/transport/receiver.h"

#include <jscc/receiver.h>

typedef struct {
    jscc_acquired_burst acquired;
    float *llrs;
    float *symbols;
    jscc_burst burst;
    jscc_frame_attempt attempt;
} job;

/* All that depends on the number of threads. */
typedef struct {
    jscc_arena arena;
    jscc_demodulator *(*demodulators)[JSCC_MAX_BURST_KINDS];
    job *jobs;
    jscc_pipeline *pipeline;
} workers;

/* Each kind of burst has its own code. The first is the caller's. */
struct jscc_receiver {
    jscc_arena arena;
    jscc_receiver_settings settings;
    size_t kinds;
    size_t longest_frame; /* in source or channel bits, whichever are more */
    jscc_frame_receiver *frames[JSCC_MAX_BURST_KINDS];
    jscc_synchroniser *synchroniser;
    jscc_transport_receiver *transport;
    workers *workers;
};

jscc_receiver_settings jscc_receiver_defaults(void)
{
    return (jscc_receiver_settings){
        .samples_per_symbol = 2, .p = JSCC_P_DESIGN, .decoder = jscc_decoder_defaults()};
}

/* Format 1 does not say its length, so it is taken to have that of the caller's code. */
static float weigh_head(void *receiver, size_t kind, const float *llrs)
{
    return jscc_frame_receiver_weigh(((jscc_receiver *)receiver)->frames[kind], llrs, kind == 0);
}

static void add_kind(jscc_receiver *self, const jscc_code *code, double p,
                     jscc_synchroniser_settings *bursts)
{
    bursts->descriptions[bursts->kinds++] = jscc_describe_burst(code, self->settings.uncertainty);
    self->frames[self->kinds++] =
        jscc_frame_receiver_create(code, p, &self->settings.decoder, &self->arena);
    self->longest_frame =
        jscc_max(self->longest_frame, jscc_max(jscc_code_k(code), jscc_packed_frame_bits(code)));
}

static void destroy_code(void *code)
{
    jscc_code_destroy(code);
}

jscc_receiver *jscc_receiver_create(const jscc_code *code, const jscc_receiver_settings *settings,
                                    jscc_error *error)
{
    jscc_receiver *self =
        jscc_check_input(settings->samples_per_symbol, settings->uncertainty, error)
            ? jscc_arena_create(sizeof *self, error)
            : NULL;
    if (!self)
        return NULL;
    jscc_arena *arena = &self->arena;
    self->settings = *settings;
    jscc_synchroniser_settings bursts = {.samples_per_symbol = settings->samples_per_symbol,
                                         .search = settings->uncertainty.frequency,
                                         .weigh_head = weigh_head,
                                         .context = self};
    add_kind(self, code, settings->p, &bursts);
    for (size_t i = 0; jscc_code_is_auto(code) && jscc_auto_name(i) && !arena->has_failed; i++) {
        if (jscc_auto_name(i) == jscc_auto_name_of(jscc_code_k(code)))
            continue;
        const jscc_code *other =
            jscc_arena_adopt(arena, jscc_auto_open(jscc_auto_name(i), &arena->error), destroy_code);
        if (other)
            add_kind(self, other, JSCC_P_DESIGN, &bursts);
    }
    self->synchroniser = jscc_synchroniser_create(&bursts, arena);
    self->transport =
        jscc_transport_receiver_create(settings->on_message, settings->context, arena);
    arena->has_failed = arena->has_failed || !jscc_receiver_set_threads(self, 1, &arena->error);
    return jscc_arena_finish(arena, error);
}

void jscc_receiver_destroy(jscc_receiver *receiver)
{
    if (receiver)
        jscc_arena_free((jscc_arena *)receiver->workers);
    jscc_arena_free((jscc_arena *)receiver);
}

static void run_job(void *receiver, size_t slot, size_t thread)
{
    const jscc_receiver *self = receiver;
    job *own = &self->workers->jobs[slot];
    const size_t kind = own->acquired.kind;
    own->burst = jscc_demodulator_run(self->workers->demodulators[thread][kind], &own->acquired,
                                      own->llrs, own->symbols);
    jscc_frame_receiver_attempt(self->frames[kind], thread, &own->attempt);
}

static void equip(jscc_receiver *self, workers *crew, size_t threads)
{
    jscc_arena *arena = &crew->arena;
    const jscc_burst_layout *layouts = jscc_synchroniser_layouts(self->synchroniser);
    crew->demodulators = jscc_arena_allocate(arena, threads, sizeof *crew->demodulators);
    crew->jobs = jscc_arena_allocate(arena, jscc_pipeline_slots(threads), sizeof(job));
    for (size_t kind = 0; kind < self->kinds && !arena->has_failed; kind++) {
        for (size_t thread = 0; thread < threads; thread++)
            crew->demodulators[thread][kind] = jscc_demodulator_create(&layouts[kind], arena);
        arena->has_failed |=
            !jscc_frame_receiver_add_threads(self->frames[kind], threads, &arena->error);
    }
    for (size_t slot = 0; slot < jscc_pipeline_slots(threads) && !arena->has_failed; slot++) {
        job *own = &crew->jobs[slot];
        own->acquired = jscc_synchroniser_new_burst(self->synchroniser, arena);
        own->attempt.frame.llrs = own->llrs =
            jscc_arena_allocate(arena, self->longest_frame, sizeof(float));
        own->symbols = jscc_arena_allocate(arena, self->longest_frame, 2 * sizeof(float));
        own->attempt.frame.payload = jscc_arena_allocate(arena, self->longest_frame / 8, 1);
    }
    crew->pipeline = jscc_pipeline_create(threads, run_job, self, arena);
}

bool jscc_receiver_set_threads(jscc_receiver *receiver, int threads, jscc_error *error)
{
    size_t count;
    workers *crew =
        jscc_count_threads(threads, &count, error) ? jscc_arena_create(sizeof *crew, error) : NULL;
    if (!crew)
        return false;
    if (receiver->workers)
        jscc_receiver_drain(receiver);
    equip(receiver, crew, count);
    if (!jscc_arena_finish(&crew->arena, error))
        return false;
    jscc_arena_free((jscc_arena *)receiver->workers);
    receiver->workers = crew;
    return true;
}

bool jscc_receiver_tune(jscc_receiver *receiver, double offset, jscc_error *error)
{
    return jscc_input_tune(jscc_synchroniser_input(receiver->synchroniser), offset, error);
}

void jscc_receiver_narrow(jscc_receiver *receiver, double search)
{
    jscc_input_narrow(jscc_synchroniser_input(receiver->synchroniser), search);
}

jscc_decoder *jscc_receiver_decoder(jscc_receiver *receiver)
{
    return jscc_frame_receiver_decoder(receiver->frames[0]);
}

jscc_interference jscc_receiver_interference(const jscc_receiver *receiver)
{
    return jscc_synchroniser_interference(receiver->synchroniser);
}

static void finish_oldest(jscc_receiver *self)
{
    const job *own = &self->workers->jobs[jscc_pipeline_take(self->workers->pipeline)];
    jscc_received_frame frame =
        jscc_frame_receiver_finish(self->frames[own->acquired.kind], &own->attempt);
    jscc_transport_receiver_add(self->transport, frame.mode, frame.payload, &frame.result);
    if (self->settings.on_burst)
        self->settings.on_burst(&own->burst, &frame.result, self->settings.context);
}

/* Starts a job for each burst whose samples have been written, and finishes those that are done. */
static void start_jobs(jscc_receiver *self)
{
    jscc_pipeline *pipeline = self->workers->pipeline;
    for (;;) {
        while (jscc_pipeline_is_full(pipeline) || jscc_pipeline_is_ready(pipeline))
            finish_oldest(self);
        job *own = &self->workers->jobs[jscc_pipeline_next_slot(pipeline)];
        if (!jscc_synchroniser_read(self->synchroniser, &own->acquired))
            return;
        jscc_frame_receiver_plan(self->frames[own->acquired.kind], jscc_receiver_decoder(self),
                                 &own->attempt);
        jscc_pipeline_submit(pipeline);
    }
}

void jscc_receiver_write(jscc_receiver *receiver, const float *samples, size_t count)
{
    for (size_t done = 0; done < count; start_jobs(receiver))
        done += jscc_synchroniser_write(receiver->synchroniser, samples + 2 * done, count - done);
}

void jscc_receiver_drain(jscc_receiver *receiver)
{
    while (jscc_pipeline_pending(receiver->workers->pipeline) > 0)
        finish_oldest(receiver);
}

void jscc_receiver_flush(jscc_receiver *receiver)
{
    jscc_receiver_drain(receiver);
    jscc_transport_receiver_flush(receiver->transport);
    for (size_t kind = 0; kind < receiver->kinds; kind++)
        jscc_frame_receiver_flush(receiver->frames[kind]);
}

void jscc_receiver_end(jscc_receiver *receiver)
{
    jscc_input_end(jscc_synchroniser_input(receiver->synchroniser));
    start_jobs(receiver);
    jscc_receiver_flush(receiver);
}
