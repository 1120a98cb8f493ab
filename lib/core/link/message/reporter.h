/* Hands the outcome of each message to the user's handler, with the decoder's statistics. */
#ifndef JSCC_LINK_MESSAGE_REPORTER_H
#define JSCC_LINK_MESSAGE_REPORTER_H

#include "link/message/reassembly.h"

enum {
    /* Sequence numbers count a sender's messages modulo this. */
    JSCC_SEQUENCES = 1 << 12
};

typedef struct {
    jscc_message_handler handler;
    void *context;

    /* These are counts since the last report. */
    size_t frames;
    size_t failed_frames;
    size_t iterations;
} jscc_reporter;

/* Counts a frame toward the next report. */
void jscc_reporter_count(jscc_reporter *reporter, const jscc_frame_result *frame);

/* Adds the failed frames and the mean iterations to `message`, and calls the handler. */
void jscc_report(jscc_reporter *reporter, jscc_message message);

/* Does the same with the ranges that the message lacks, if any, and frees that list. */
void jscc_report_with_holes(jscc_reporter *reporter, jscc_message message, jscc_hole_list *holes);

/* Returns how many messages a sender has skipped if `sequence` comes in place of `expected`. A step
 * back skips none. */
unsigned jscc_sequence_gap(unsigned expected, unsigned sequence);

/* Returns how many messages a receiver has lost if the first that it hears of is `sequence`. A
 * receiver that was started late has lost nothing, so this is at most one for each failed frame. */
unsigned jscc_initial_gap(const jscc_reporter *reporter, unsigned sequence);

#endif
