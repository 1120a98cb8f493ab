/* Warns when a restart has cost a decoder its frame boundaries. */
#ifndef JSCC_BLOCKS_RESTART_WATCH_H
#define JSCC_BLOCKS_RESTART_WATCH_H

#include <gnuradio/logger.h>

#include <utility>

namespace gr::jscc {

/* A restart empties GNU Radio's buffers. Our own blocks then begin with a whole frame, but a file
 * source goes on in the middle of one, and LLRs do not show where the next begins. */
class restart_watch {
public:
    void start() { d_failures_left = std::exchange(d_has_decoded, false) ? patience : 0; }

    void add_frame(bool is_good, gr::logger &log)
    {
        d_has_decoded |= is_good;
        if (d_has_decoded || d_failures_left == 0 || --d_failures_left > 0)
            return;
        log.warn("all {} frames since the restart have failed. GNU Radio drops what is in its "
                 "buffers at stop() and at lock(), so the frames no longer begin where this block "
                 "expects; rewind the source, or seek it to the start of a frame",
                 patience);
    }

private:
    static constexpr int patience = 10;
    bool d_has_decoded = false;
    int d_failures_left = 0;
};

} // namespace gr::jscc

#endif
