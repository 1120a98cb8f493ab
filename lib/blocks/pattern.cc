/* A test pattern's settings for the core. */
#include <gnuradio/jscc/pattern.h>

#include "core.h"

namespace gr::jscc {

jscc_pattern_settings pattern::settings() const
{
    jscc_pattern_settings own{};
    own.p = p;
    own.seed = seed;
    if (!sweep.empty())
        checked(jscc_sweep_parse, sweep.c_str(), frames, &own.sweep);
    if (!packet_mode.empty()) {
        if (packet_bytes == 0)
            throw std::invalid_argument("a test packet cannot be empty");
        own.packet_mode = jscc::packet_mode(packet_mode);
        own.packet_bytes = packet_bytes;
    } else if (code) {
        own.code = code->get();
        own.mode = snr_db ? checked(jscc_mode_select, own.code, *snr_db) : nullptr;
    }
    return own;
}

} // namespace gr::jscc
