/* A queue whose jobs run on several threads, and come out in order. Idle threads sleep, since they
 * share their cores with the rest of a flowgraph. */
#include "base/pipeline.h"

#include "base/error.h"

#include <pthread.h>
#include <stdint.h>
#include <string.h>

enum {
    /* With fewer, the other threads would run out of jobs while the caller does one. */
    SLOTS_PER_THREAD = 4
};

struct jscc_pipeline {
    jscc_job_function *run;
    void *context;
    size_t slots;
    pthread_t *workers;
    size_t worker_count;
    uint64_t taken;

    pthread_mutex_t mutex; /* It guards the fields below. Only the caller changes `submitted`. */
    pthread_cond_t job_submitted;
    pthread_cond_t job_done;
    uint64_t submitted;
    uint64_t started;
    size_t numbered_workers;
    bool is_stopping;
    bool is_done[];
};

size_t jscc_pipeline_slots(size_t threads)
{
    return threads > 1 ? SLOTS_PER_THREAD * threads : 1;
}

/* Runs the oldest job that has not started. The mutex is held, except while the job runs. */
static void run_job(jscc_pipeline *self, size_t thread)
{
    const size_t slot = self->started++ % self->slots;
    pthread_mutex_unlock(&self->mutex);
    self->run(self->context, slot, thread);
    pthread_mutex_lock(&self->mutex);
    self->is_done[slot] = true;
    pthread_cond_signal(&self->job_done);
}

static void *work(void *pipeline)
{
    jscc_pipeline *self = pipeline;
    pthread_mutex_lock(&self->mutex);
    const size_t thread = ++self->numbered_workers;
    while (!self->is_stopping) {
        if (self->started < self->submitted)
            run_job(self, thread);
        else
            pthread_cond_wait(&self->job_submitted, &self->mutex);
    }
    pthread_mutex_unlock(&self->mutex);
    return NULL;
}

static void stop(void *pipeline)
{
    jscc_pipeline *self = pipeline;
    pthread_mutex_lock(&self->mutex);
    self->is_stopping = true;
    pthread_cond_broadcast(&self->job_submitted);
    pthread_mutex_unlock(&self->mutex);
    for (size_t i = 0; i < self->worker_count; i++)
        pthread_join(self->workers[i], NULL);
    pthread_mutex_destroy(&self->mutex);
    pthread_cond_destroy(&self->job_submitted);
    pthread_cond_destroy(&self->job_done);
}

jscc_pipeline *jscc_pipeline_create(size_t threads, jscc_job_function *run, void *context,
                                    jscc_arena *arena)
{
    const size_t slots = jscc_pipeline_slots(threads);
    pthread_t *workers = jscc_arena_allocate(arena, threads, sizeof *workers);
    jscc_pipeline *self = jscc_arena_allocate(arena, 1, sizeof *self + slots * sizeof(bool));
    if (!self)
        return NULL;
    *self = (jscc_pipeline){.run = run, .context = context, .slots = slots, .workers = workers};
    pthread_mutex_init(&self->mutex, NULL);
    pthread_cond_init(&self->job_submitted, NULL);
    pthread_cond_init(&self->job_done, NULL);
    if (!jscc_arena_adopt(arena, self, stop))
        return NULL;
    for (; self->worker_count + 1 < threads; self->worker_count++) {
        const int status = pthread_create(&workers[self->worker_count], NULL, work, self);
        if (status != 0) {
            jscc_fail(&arena->error, "cannot start %zu threads: %s", threads, strerror(status));
            arena->has_failed = true;
            return NULL;
        }
    }
    return self;
}

size_t jscc_pipeline_pending(const jscc_pipeline *pipeline)
{
    return (size_t)(pipeline->submitted - pipeline->taken);
}

bool jscc_pipeline_is_full(const jscc_pipeline *pipeline)
{
    return jscc_pipeline_pending(pipeline) == pipeline->slots;
}

size_t jscc_pipeline_next_slot(const jscc_pipeline *pipeline)
{
    return pipeline->submitted % pipeline->slots;
}

void jscc_pipeline_submit(jscc_pipeline *pipeline)
{
    pthread_mutex_lock(&pipeline->mutex);
    pipeline->submitted++;
    pthread_cond_signal(&pipeline->job_submitted);
    pthread_mutex_unlock(&pipeline->mutex);
}

bool jscc_pipeline_is_ready(jscc_pipeline *pipeline)
{
    pthread_mutex_lock(&pipeline->mutex);
    const bool is_ready = pipeline->is_done[pipeline->taken % pipeline->slots];
    pthread_mutex_unlock(&pipeline->mutex);
    return is_ready;
}

size_t jscc_pipeline_take(jscc_pipeline *pipeline)
{
    const size_t slot = pipeline->taken++ % pipeline->slots;
    pthread_mutex_lock(&pipeline->mutex);
    while (!pipeline->is_done[slot]) {
        if (pipeline->started < pipeline->submitted)
            run_job(pipeline, 0);
        else
            pthread_cond_wait(&pipeline->job_done, &pipeline->mutex);
    }
    pipeline->is_done[slot] = false;
    pthread_mutex_unlock(&pipeline->mutex);
    return slot;
}
