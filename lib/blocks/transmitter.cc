/* The block that sends PDUs as bursts. */
#include <gnuradio/jscc/transmitter.h>

#include <gnuradio/jscc/burst_modulator.h>
#include <gnuradio/jscc/pdu_encoder.h>

namespace gr::jscc {

class transmitter_impl final : public transmitter {
public:
    transmitter_impl(const shared_code &code, double p, double samples_per_symbol, double peak,
                     uint64_t passes)
        : hier_block2("jscc_transmitter", io_signature::make(0, 0, 0),
                      io_signature::make(1, 1, sizeof(gr_complex)))
    {
        const auto encoder = pdu_encoder::make(code, p, "packet_len", passes);
        const auto modulator = burst_modulator::make(code, samples_per_symbol, peak);
        message_port_register_hier_in(pmt::mp("in"));
        msg_connect(self(), "in", encoder, "in");
        connect(encoder, 0, modulator, 0);
        connect(modulator, 0, self(), 0);
    }
};

transmitter::sptr transmitter::make(const shared_code &code, double p, double samples_per_symbol,
                                    double peak, uint64_t passes)
{
    return gnuradio::make_block_sptr<transmitter_impl>(code, p, samples_per_symbol, peak, passes);
}

} // namespace gr::jscc
