/* The message ports of the blocks that receive the link's messages. */
#ifndef JSCC_BLOCKS_MESSAGE_PORTS_H
#define JSCC_BLOCKS_MESSAGE_PORTS_H

#include "frame_counts.h"
#include "pdu.h"

#include <gnuradio/block.h>

namespace gr::jscc {

/* Whole messages leave on "out", the others on "missing", and each frame's result on "frames". */
class message_ports : virtual public gr::block {
public:
    using message_handler = std::function<void(const pmt::pmt_t &, const jscc_message &)>;

    void set_handler(message_handler handler) { d_handler = std::move(handler); }

protected:
    void register_message_ports()
    {
        for (const pmt::pmt_t &port : {d_out_port, d_missing_port, d_frames_port})
            message_port_register_out(port);
    }

    void publish_message(const jscc_message &message)
    {
        if (d_handler) {
            d_handler(describe(message), message);
            return;
        }
        if (!message.whole && pmt::is_null(message_subscribers(d_missing_port)))
            d_logger->warn("message {} did not arrive whole", message.sequence);
        message_port_pub(message.whole ? d_out_port : d_missing_port,
                         make_pdu(describe(message), message.bytes, message.length));
    }

    static pmt::pmt_t describe(const jscc_frame_result &result, uint64_t frame)
    {
        constexpr const char *kinds[] = {"message", "pattern", "unknown"};
        const pmt::pmt_t report = dictionary({{"frame", pmt::from_uint64(frame)},
                                              {"good", pmt::from_bool(result.good)},
                                              {"iterations", pmt::from_long(result.iterations)},
                                              {"kind", pmt::mp(kinds[result.kind])},
                                              {"length", pmt::from_uint64(result.length)},
                                              {"arrived", pmt::from_uint64(result.arrived)},
                                              {"format", pmt::from_long(format_of(result))},
                                              {"passes", pmt::from_long(result.passes)}});
        return result.mode ? pmt::dict_add(report, pmt::mp("mode_snr_db"),
                                           pmt::from_double(result.mode->snr_db))
                           : report;
    }

    const pmt::pmt_t d_frames_port = pmt::mp("frames");

private:
    static pmt::pmt_t describe(const jscc_message &message)
    {
        const pmt::pmt_t holes = pmt::make_vector(message.missing_count, pmt::PMT_NIL);
        for (size_t i = 0; i < message.missing_count; i++)
            pmt::vector_set(holes, i,
                            pmt::make_tuple(pmt::from_uint64(message.missing[i].start),
                                            pmt::from_uint64(message.missing[i].length)));
        const pmt::pmt_t metadata =
            dictionary({{"sequence", pmt::from_long(message.sequence)},
                        {"sender", pmt::from_long(message.sender)},
                        {"format", pmt::from_long(message.format)},
                        {"seen", pmt::from_bool(message.seen)},
                        {"frames", pmt::from_uint64(message.frames)},
                        {"failed_frames", pmt::from_uint64(message.failed_frames)},
                        {"mean_iterations", pmt::from_double(message.mean_iterations)},
                        {"missing", holes}});
        return message.mode ? pmt::dict_add(metadata, pmt::mp("mode"), describe_mode(message.mode))
                            : metadata;
    }

    message_handler d_handler;
    const pmt::pmt_t d_out_port = pmt::mp("out");
    const pmt::pmt_t d_missing_port = pmt::mp("missing");
};

} // namespace gr::jscc

#endif
