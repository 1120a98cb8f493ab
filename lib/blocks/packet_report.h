/* What is reported of each burst of link format 3. */
#ifndef JSCC_BLOCKS_PACKET_REPORT_H
#define JSCC_BLOCKS_PACKET_REPORT_H

#include "burst_statistics.h"

#include <jscc/packets.h>

namespace gr::jscc {

inline pmt::pmt_t describe_packet(const jscc_received_packet &packet, const jscc_burst &burst,
                                  double symbol_rate)
{
    const double symbols_a_bit =
        static_cast<double>(jscc_packet_symbols(packet.mode, packet.length)) /
        static_cast<double>(8 * packet.length);
    return with_burst_entries(
        dictionary({{"good", pmt::from_bool(packet.bytes != nullptr)},
                    {"length", pmt::from_uint64(packet.length)},
                    {"mode", pmt::mp(jscc_packet_mode_name(packet.mode))},
                    {"time", pmt::from_double(packet.time)},
                    {"eb_n0_db", pmt::from_double(burst.snr_db + 10 * std::log10(symbols_a_bit))},
                    {"carrier_hz", pmt::from_double(burst.frequency * symbol_rate)},
                    {"needed_model", pmt::from_bool(packet.needed_model)},
                    {"surprise", pmt::from_double(packet.surprise)},
                    {"tries", pmt::from_long(packet.tries)},
                    {"iterations", pmt::from_long(packet.iterations)}}),
        burst);
}

} // namespace gr::jscc

#endif
