/* Receives a stream of frames of one length: it tries each in its likely modes, and then as the sum
 * of its passes. */
#ifndef JSCC_LINK_FRAME_RECEIVER_H
#define JSCC_LINK_FRAME_RECEIVER_H

#include "base/arena.h"

#include <jscc/frame.h>

typedef struct jscc_frame_receiver jscc_frame_receiver;

/* A frame's first decoding, in its likeliest mode. That needs no earlier frame to be finished, so
 * several threads can do it. */
typedef struct {
    unsigned expected_word;
    int max_iterations;
    const jscc_frame_mode *mode; /* the one that was tried, or NULL */
    jscc_frame_decoding frame;   /* The caller sets its `llrs` and `payload`. */
} jscc_frame_attempt;

typedef struct {
    const jscc_frame_mode *mode; /* NULL unless the CRC holds */
    uint8_t *payload;            /* valid until the next frame, or as long as the attempt's */
    jscc_frame_result result;    /* all but what only the transport knows */
} jscc_received_frame;

/* The arguments are those of jscc_frame_codec_create(). It starts with a codec for thread 0. */
jscc_frame_receiver *jscc_frame_receiver_create(const jscc_code *code, double p,
                                                const jscc_decoder_settings *settings,
                                                jscc_arena *arena);

/* Makes codecs for this many threads, unless it has them. */
bool jscc_frame_receiver_add_threads(jscc_frame_receiver *receiver, size_t threads,
                                     jscc_error *error);

/* Returns thread 0's decoder of link format 1. */
jscc_decoder *jscc_frame_receiver_decoder(const jscc_frame_receiver *receiver);

/* Returns the log-likelihood that a signalling field is of one of its modes of format 2, or with
 * `takes_any` also of format 1 or the test pattern. */
float jscc_frame_receiver_weigh(const jscc_frame_receiver *receiver, const float *llrs,
                                bool takes_any);

/* Begins an attempt, on thread 0, with the iteration limit that `leader` has now. */
void jscc_frame_receiver_plan(const jscc_frame_receiver *receiver, const jscc_decoder *leader,
                              jscc_frame_attempt *attempt);

/* Calls with different `thread` may run at the same time, and beside thread 0's other calls. */
void jscc_frame_receiver_attempt(const jscc_frame_receiver *receiver, size_t thread,
                                 jscc_frame_attempt *attempt);

/* Finishes the next frame, on thread 0. The outcome is the same whichever mode was attempted, and
 * if none was. */
jscc_received_frame jscc_frame_receiver_finish(jscc_frame_receiver *receiver,
                                               const jscc_frame_attempt *attempt);

/* Forgets the frames that failed. */
void jscc_frame_receiver_flush(jscc_frame_receiver *receiver);

#endif
