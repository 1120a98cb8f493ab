/* Sums up the results of the frames that a PDU decoder has seen. */
#ifndef JSCC_BLOCKS_FRAME_COUNTS_H
#define JSCC_BLOCKS_FRAME_COUNTS_H

#include "dictionary.h"

#include <jscc/packing.h>

namespace gr::jscc {

/* Returns a mode as a dictionary, or nil for none. */
inline pmt::pmt_t describe_mode(const jscc_mode *mode)
{
    if (!mode)
        return pmt::PMT_NIL;
    return dictionary({{"k", pmt::from_uint64(mode->k)},
                       {"snr_db", pmt::from_double(mode->snr_db)},
                       {"code", pmt::mp(mode->code)},
                       {"weight", pmt::from_uint64(mode->weight)},
                       {"bytes", pmt::from_uint64(mode->bytes)},
                       {"copies", pmt::from_long(mode->copies)}});
}

/* Returns the link format of a frame, or 0 if it is not a message's. */
inline long format_of(const jscc_frame_result &result)
{
    if (result.kind != JSCC_FRAME_MESSAGE)
        return 0;
    return result.mode ? 2 : 1;
}

struct frame_counts {
    uint64_t frames = 0;
    uint64_t failed = 0;
    uint64_t combined = 0;
    uint64_t pattern = 0;
    uint64_t unknown = 0;
    uint64_t without_memory = 0;
    jscc_frame_result previous{};
    jscc_frame_result last_good{};
    jscc_frame_result trusted{false, 0, JSCC_FRAME_UNKNOWN_KIND, 0, 0, nullptr, 0, false, false};

    void add(const jscc_frame_result &result)
    {
        /* A failed frame's signalling field may be misread, so it counts only if the one before
         * agrees. */
        const bool confirmed = result.kind == previous.kind && result.mode == previous.mode;
        if (result.good || confirmed || frames == 0)
            trusted = result;
        if (result.good)
            last_good = result;
        previous = result;
        frames++;
        failed += result.good ? 0 : 1;
        combined += result.combined ? 1 : 0;
        without_memory += result.out_of_memory ? 1 : 0;
        pattern += result.kind == JSCC_FRAME_PATTERN ? 1 : 0;
        unknown += result.kind == JSCC_FRAME_UNKNOWN_KIND ? 1 : 0;
    }

    pmt::pmt_t describe() const
    {
        return dictionary({{"frames", pmt::from_uint64(frames)},
                           {"failed_frames", pmt::from_uint64(failed)},
                           {"combined_frames", pmt::from_uint64(combined)},
                           {"pattern_frames", pmt::from_uint64(pattern)},
                           {"unknown_frames", pmt::from_uint64(unknown)},
                           {"frames_without_memory", pmt::from_uint64(without_memory)},
                           {"format", pmt::from_long(format_of(trusted))},
                           {"mode", describe_mode(trusted.mode)},
                           {"length", pmt::from_uint64(last_good.length)},
                           {"arrived", pmt::from_uint64(last_good.arrived)}});
    }
};

} // namespace gr::jscc

#endif
