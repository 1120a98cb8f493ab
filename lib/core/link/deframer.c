/* The deframer, which is public as jscc_unpacker. It joins the frame layer and the transport, for
 * frames of one length that something else has demodulated. */
#include "base/numbers.h"
#include "base/pipeline.h"
#include "link/frame/receiver.h"
#include "link/transport/receiver.h"

#include <string.h>

struct jscc_unpacker {
    jscc_arena arena;
    const jscc_code *code;
    jscc_frame_receiver *frames;
    jscc_transport_receiver *transport;

    /* These serve the frames that are decoded before their turn. One thread has no pipeline. */
    jscc_arena workers;
    jscc_pipeline *pipeline;
    size_t slots;
    jscc_frame_attempt *attempts;
    float *llrs;
};

jscc_unpacker *jscc_unpacker_create(const jscc_code *code, double p,
                                    const jscc_decoder_settings *settings,
                                    jscc_message_handler handler, void *context, jscc_error *error)
{
    jscc_unpacker *self = jscc_arena_create(sizeof *self, error);
    if (!self)
        return NULL;
    self->code = code;
    self->frames = jscc_frame_receiver_create(code, p, settings, &self->arena);
    self->transport = jscc_transport_receiver_create(handler, context, &self->arena);
    return jscc_arena_finish(&self->arena, error);
}

void jscc_unpacker_destroy(jscc_unpacker *unpacker)
{
    if (unpacker)
        jscc_arena_free(&unpacker->workers);
    jscc_arena_free((jscc_arena *)unpacker);
}

jscc_decoder *jscc_unpacker_decoder(jscc_unpacker *unpacker)
{
    return jscc_frame_receiver_decoder(unpacker->frames);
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
    jscc_arena *arena = &unpacker->workers;
    jscc_arena_free(arena);
    unpacker->pipeline = NULL;
    if (count == 1 || !jscc_frame_receiver_add_threads(unpacker->frames, count, error))
        return count == 1;
    const size_t bits = jscc_packed_frame_bits(unpacker->code);
    const size_t slots = unpacker->slots = jscc_pipeline_slots(count);
    unpacker->attempts = jscc_arena_allocate(arena, slots, sizeof *unpacker->attempts);
    unpacker->llrs = jscc_arena_allocate(arena, slots, bits * sizeof(float));
    for (size_t slot = 0; slot < slots && !arena->has_failed; slot++)
        unpacker->attempts[slot].frame = (jscc_frame_decoding){
            .llrs = unpacker->llrs + slot * bits,
            .payload = jscc_arena_allocate(arena, jscc_code_k(unpacker->code) / 8, 1)};
    unpacker->pipeline = jscc_pipeline_create(count, attempt_frame, unpacker, arena);
    return jscc_arena_check(arena, error);
}

size_t jscc_unpacker_frames_ahead(const jscc_unpacker *unpacker)
{
    return unpacker->pipeline ? unpacker->slots : 1;
}

void jscc_unpacker_decode_ahead(jscc_unpacker *unpacker, const float *llrs, size_t frames)
{
    jscc_pipeline *pipeline = unpacker->pipeline;
    const size_t bits = jscc_packed_frame_bits(unpacker->code);
    while (pipeline && jscc_pipeline_pending(pipeline) > 0)
        jscc_pipeline_take(pipeline);
    for (size_t i = 0; pipeline && i < frames && !jscc_pipeline_is_full(pipeline); i++) {
        const size_t slot = jscc_pipeline_next_slot(pipeline);
        memcpy(unpacker->llrs + slot * bits, llrs + i * bits, bits * sizeof *llrs);
        jscc_frame_receiver_plan(unpacker->frames, jscc_unpacker_decoder(unpacker),
                                 &unpacker->attempts[slot]);
        jscc_pipeline_submit(pipeline);
    }
}

jscc_frame_result jscc_unpacker_run(jscc_unpacker *unpacker, const float *llrs)
{
    jscc_frame_attempt attempt = {.frame.llrs = llrs};
    jscc_frame_receiver_plan(unpacker->frames, jscc_unpacker_decoder(unpacker), &attempt);
    if (unpacker->pipeline && jscc_pipeline_pending(unpacker->pipeline) > 0) {
        const jscc_frame_attempt *ahead =
            &unpacker->attempts[jscc_pipeline_take(unpacker->pipeline)];
        const void *held = ahead->frame.llrs; /* compared as bytes, so that a NaN equals its copy */
        if (ahead->max_iterations == attempt.max_iterations &&
            memcmp(held, (const void *)llrs,
                   jscc_packed_frame_bits(unpacker->code) * sizeof *llrs) == 0)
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
