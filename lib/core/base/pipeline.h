/* A queue whose jobs run on several threads, and come out in the order in which they went in.
 *
 * The caller keeps the jobs in an array of jscc_pipeline_slots(), and the pipeline names them by
 * index. All functions here belong to the caller's thread, which is thread 0 and works on jobs too
 * whenever it would wait. So a pipeline of one thread starts none.
 */
#ifndef JSCC_BASE_PIPELINE_H
#define JSCC_BASE_PIPELINE_H

#include "base/arena.h"

typedef struct jscc_pipeline jscc_pipeline;
typedef void jscc_job_function(void *context, size_t slot, size_t thread);

/* Returns the number of jobs that a pipeline holds. */
size_t jscc_pipeline_slots(size_t threads);

/* Freeing the arena waits for the jobs that are running, and drops the others. So create the
 * pipeline after all that its jobs use. */
jscc_pipeline *jscc_pipeline_create(size_t threads, jscc_job_function *run, void *context,
                                    jscc_arena *arena);

/* Returns the number of jobs that were submitted and not yet taken. */
size_t jscc_pipeline_pending(const jscc_pipeline *pipeline);
bool jscc_pipeline_is_full(const jscc_pipeline *pipeline);

/* Returns the slot for the next job of a pipeline that is not full. Fill it, and then submit it. */
size_t jscc_pipeline_next_slot(const jscc_pipeline *pipeline);
void jscc_pipeline_submit(jscc_pipeline *pipeline);

/* Returns whether there is an oldest job, and it is done. */
bool jscc_pipeline_is_ready(jscc_pipeline *pipeline);

/* Waits until the oldest job is done, and returns its slot. Some job must be pending. */
size_t jscc_pipeline_take(jscc_pipeline *pipeline);

#endif
