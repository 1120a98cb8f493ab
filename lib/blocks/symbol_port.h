/* The message port on which a block shows its bursts' symbols. */
#ifndef JSCC_BLOCKS_SYMBOL_PORT_H
#define JSCC_BLOCKS_SYMBOL_PORT_H

#include "burst_statistics.h"

#include <gnuradio/block.h>

#include <chrono>

namespace gr::jscc {

class symbol_port {
public:
    const pmt::pmt_t name = pmt::mp("symbols");

    /* Publishes a burst's first symbols, at most as often as a display can show them. */
    void show(gr::block &block, const jscc_burst &burst)
    {
        if (clock::now() - d_shown < std::chrono::milliseconds(100))
            return;
        d_shown = clock::now();
        const size_t count = std::min<size_t>(1024, burst.frame_bits);
        const auto *symbols = reinterpret_cast<const gr_complex *>(burst.symbols);
        block.message_port_pub(name, pmt::cons(dictionary({{"rays", describe_taps(burst)}}),
                                               pmt::init_c32vector(count, symbols)));
    }

private:
    using clock = std::chrono::steady_clock;
    clock::time_point d_shown;
};

} // namespace gr::jscc

#endif
