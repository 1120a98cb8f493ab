/* Hands the outcome of each message to the user's handler, with the decoder's statistics. */
#ifndef JSCC_LINK_TRANSPORT_REPORTER_H
#define JSCC_LINK_TRANSPORT_REPORTER_H

#include "link/transport/reassembly.h"

typedef struct {
    jscc_message_handler handler;
    void *context;
    unsigned latest_sequence; /* that of the last report */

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

#endif
