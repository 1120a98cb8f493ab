/* Reconciles a block's frames with the largest output buffer that the user has asked for. */
#ifndef JSCC_BLOCKS_OUTPUT_BUFFER_H
#define JSCC_BLOCKS_OUTPUT_BUFFER_H

#include <gnuradio/block.h>

#include <algorithm>
#include <climits>

namespace gr::jscc {

/* Raises each limit that is below two frames, at which the flowgraph could not start. Returns the
 * number of frames that half of the smallest buffer holds. Call it from check_topology(), which is
 * the last that GNU Radio calls before it makes the buffers. */
inline size_t fit_output_buffers(gr::block &block, int outputs, size_t frame_items, gr::logger &log)
{
    const long least = 2 * static_cast<long>(frame_items);
    long smallest = LONG_MAX;
    for (int port = 0; port < outputs; port++) {
        block.expand_minmax_buffer(port);
        const long limit = block.max_output_buffer(port);
        if (limit <= 0)
            continue;
        if (limit < least) {
            log.warn("an output buffer of {} items is too small, and gets two frames of {}", limit,
                     frame_items);
            block.set_max_output_buffer(port, least);
        }
        smallest = std::min(smallest, std::max(limit, least));
    }
    return smallest / least;
}

} // namespace gr::jscc

#endif
