/* The deframer, which is public as jscc_unpacker. It joins the frame layer and the transport, for
 * frames of one length that something else has demodulated. */
#include "base/error.h"
#include "base/numbers.h"
#include "base/pipeline.h"
#include "link/frame/codec.h"
#include "link/frame/receiver.h"
#include "link/transport/receiver.h"

#include <stdlib.h>
#include <string.h>

struct jscc_unpacker {
    size_t frame_bits;
    jscc_frame_receiver *frames;
    jscc_transport_receiver *transport;

    /* The frames that are decoded before their turn. Each has `job_bytes` for its LLRs and payload.
     */
    jscc_pipeline *pipeline;
    size_t slots;
    size_t job_bytes;
    jscc_frame_attempt *attempts;
    uint8_t *memory;
};

jscc_unpacker *jscc_unpacker_create(const jscc_code *code, double p,
                                    const jscc_decoder_settings *settings,
                                    jscc_message_handler handler, void *context, jscc_error *error)
{
    jscc_unpacker *self = jscc_allocate(1, sizeof *self, error);
    if (!self)
        return NULL;
    self->frame_bits = jscc_packed_frame_bits(code);
    self->job_bytes = (self->frame_bits + jscc_code_k(code) / 32 + 1) * sizeof(float);
    self->slots = 1;
    self->frames = jscc_frame_receiver_create(code, p, settings, error);
    if (self->frames)
        self->transport = jscc_transport_receiver_create(handler, context, error);
    if (self->transport)
        return self;
    jscc_unpacker_destroy(self);
    return NULL;
}

static void stop_threads(jscc_unpacker *self)
{
    jscc_pipeline_destroy(self->pipeline);
    free(self->attempts);
    free(self->memory);
    self->pipeline = NULL;
    self->attempts = NULL;
    self->memory = NULL;
    self->slots = 1;
}

void jscc_unpacker_destroy(jscc_unpacker *unpacker)
{
    if (!unpacker)
        return;
    stop_threads(unpacker);
    jscc_transport_receiver_destroy(unpacker->transport);
    jscc_frame_receiver_destroy(unpacker->frames);
    free(unpacker);
}

jscc_decoder *jscc_unpacker_decoder(jscc_unpacker *unpacker)
{
    return jscc_frame_codec_decoder(jscc_frame_receiver_codec(unpacker->frames));
}

static void attempt_frame(void *unpacker, size_t slot, size_t thread)
{
    const jscc_unpacker *self = unpacker;
    jscc_frame_receiver_attempt(self->frames, thread, &self->attempts[slot]);
}

bool jscc_unpacker_set_threads(jscc_unpacker *unpacker, int threads, jscc_error *error)
{
    size_t count;
    if (!jscc_count_threads(threads, &count, error))
        return false;
    stop_threads(unpacker);
    if (count == 1)
        return true;
    const size_t slots = jscc_pipeline_slots(count);
    unpacker->attempts = jscc_allocate(slots, sizeof *unpacker->attempts, error);
    unpacker->memory = jscc_allocate(slots, unpacker->job_bytes, error);
    if (unpacker->attempts && unpacker->memory &&
        jscc_frame_receiver_add_threads(unpacker->frames, count, error))
        unpacker->pipeline = jscc_pipeline_create(count, attempt_frame, unpacker, error);
    unpacker->slots = unpacker->pipeline ? slots : 1;
    return unpacker->pipeline != NULL;
}

size_t jscc_unpacker_frames_ahead(const jscc_unpacker *unpacker)
{
    return unpacker->slots;
}

static jscc_frame_attempt plan_attempt(jscc_unpacker *self, const float *llrs)
{
    return (jscc_frame_attempt){
        .expected_word = jscc_frame_receiver_expected_word(self->frames),
        .max_iterations = jscc_decoder_get_settings(jscc_unpacker_decoder(self)).max_iterations,
        .frame.llrs = llrs};
}

void jscc_unpacker_decode_ahead(jscc_unpacker *unpacker, const float *llrs, size_t frames)
{
    jscc_pipeline *pipeline = unpacker->pipeline;
    while (pipeline && jscc_pipeline_pending(pipeline) > 0)
        jscc_pipeline_take(pipeline);
    for (size_t i = 0; pipeline && i < frames && !jscc_pipeline_is_full(pipeline); i++) {
        const size_t slot = jscc_pipeline_next_slot(pipeline);
        float *copy = (void *)(unpacker->memory + slot * unpacker->job_bytes);
        memcpy(copy, llrs + i * unpacker->frame_bits, unpacker->frame_bits * sizeof *copy);
        unpacker->attempts[slot] = plan_attempt(unpacker, copy);
        unpacker->attempts[slot].frame.payload = (uint8_t *)(copy + unpacker->frame_bits);
        jscc_pipeline_submit(pipeline);
    }
}

jscc_frame_result jscc_unpacker_run(jscc_unpacker *unpacker, const float *llrs)
{
    jscc_frame_attempt attempt = plan_attempt(unpacker, llrs);
    if (unpacker->pipeline && jscc_pipeline_pending(unpacker->pipeline) > 0) {
        const jscc_frame_attempt *ahead =
            &unpacker->attempts[jscc_pipeline_take(unpacker->pipeline)];
        const void *held = ahead->frame.llrs; /* compared as bytes, so that a NaN equals its copy */
        if (ahead->max_iterations == attempt.max_iterations &&
            memcmp(held, (const void *)llrs, unpacker->frame_bits * sizeof *llrs) == 0)
            attempt = *ahead;
    }
    jscc_received_frame frame = jscc_frame_receiver_finish(unpacker->frames, &attempt);
    jscc_transport_receiver_add(unpacker->transport, frame.mode, frame.payload, &frame.result);
    return frame.result;
}

void jscc_unpacker_flush(jscc_unpacker *unpacker)
{
    jscc_transport_receiver_flush(unpacker->transport);
    jscc_frame_receiver_flush(unpacker->frames);
}
