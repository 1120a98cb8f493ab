/* Hands the outcome of each message to the user's handler, with the decoder's statistics. */
#include "link/transport/reporter.h"

#include "base/bits.h"

#include <stdlib.h>

void jscc_reporter_count(jscc_reporter *reporter, const jscc_frame_result *frame)
{
    reporter->frames += frame->good;
    reporter->failed_frames += !frame->good;
    reporter->iterations += (size_t)frame->iterations;
}

void jscc_report(jscc_reporter *reporter, jscc_message message)
{
    const size_t decoded = jscc_max(reporter->frames + reporter->failed_frames, 1);
    message.failed_frames = reporter->failed_frames;
    message.mean_iterations = (double)reporter->iterations / (double)decoded;
    reporter->latest_sequence = message.sequence;
    if (reporter->handler)
        reporter->handler(&message, reporter->context);
    reporter->frames = reporter->failed_frames = reporter->iterations = 0;
}

void jscc_report_with_holes(jscc_reporter *reporter, jscc_message message, jscc_hole_list *holes)
{
    /* If memory ran out for the list of holes, the whole message is reported as missing. */
    const jscc_byte_range everything = {0, message.length};
    message.missing = holes->out_of_memory ? &everything : holes->ranges;
    message.missing_count = holes->out_of_memory ? 1 : holes->count;
    jscc_report(reporter, message);
    free(holes->ranges);
}
