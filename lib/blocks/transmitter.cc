/* The block that sends PDUs as bursts. */
#include <gnuradio/jscc/transmitter.h>

#include "core.h"
#include "hierarchy.h"

#include <gnuradio/jscc/burst_modulator.h>
#include <gnuradio/jscc/pdu_encoder.h>

namespace gr::jscc {

class transmitter_impl final : public transmitter, public hierarchy {
public:
    transmitter_impl(const shared_code &code, const jscc_packer_settings &settings,
                     double samples_per_symbol, double peak, uint64_t passes,
                     const std::string &length_tag)
        : hier_block2("jscc_transmitter", io_signature::make(0, 0, 0),
                      io_signature::make(1, 1, sizeof(gr_complex))),
          d_encoder(pdu_encoder::make(code, settings, "packet_len", passes)),
          d_modulator(burst_modulator::make(code, samples_per_symbol, peak, length_tag))
    {
        message_port_register_hier_in(pmt::mp("in"));
        msg_connect(unowned_self(), "in", d_encoder, "in");
        connect(d_encoder, 0, d_modulator, 0);
        connect(d_modulator, 0, self(), 0);
    }

    void set_snr_db(double snr_db) override { d_encoder->set_snr_db(snr_db); }
    pdu_encoder::sptr encoder() const override { return d_encoder; }

private:
    std::vector<basic_block_sptr> parts() const override { return {d_encoder, d_modulator}; }

    const pdu_encoder::sptr d_encoder;
    const burst_modulator::sptr d_modulator;
};

transmitter::sptr transmitter::make(const shared_code &code, double p, double samples_per_symbol,
                                    double peak, uint64_t passes)
{
    return make(code, framer_settings(p), samples_per_symbol, peak, passes);
}

transmitter::sptr transmitter::make(const shared_code &code, const jscc_packer_settings &settings,
                                    double samples_per_symbol, double peak, uint64_t passes)
{
    return make(code, settings, samples_per_symbol, peak, passes, "");
}

transmitter::sptr transmitter::make(const shared_code &code, const jscc_packer_settings &settings,
                                    double samples_per_symbol, double peak, uint64_t passes,
                                    const std::string &length_tag)
{
    return gnuradio::make_block_sptr<transmitter_impl>(code, settings, samples_per_symbol, peak,
                                                       passes, length_tag);
}

} // namespace gr::jscc
