/* The block that receives PDUs from bursts. */
#include <gnuradio/jscc/receiver.h>

#include "hierarchy.h"

#include <gnuradio/jscc/burst_demodulator.h>
#include <gnuradio/jscc/pdu_decoder.h>

namespace gr::jscc {

class receiver_impl final : public receiver, public hierarchy {
public:
    receiver_impl(const shared_code &code, double p, double samples_per_symbol, int max_iterations,
                  const std::string &algorithm)
        : hier_block2("jscc_receiver", io_signature::make(1, 1, sizeof(gr_complex)),
                      io_signature::make(0, 0, 0)),
          d_demodulator(burst_demodulator::make(code, samples_per_symbol)),
          d_decoder(pdu_decoder::make(code, p, max_iterations, algorithm))
    {
        connect(self(), 0, d_demodulator, 0);
        connect(d_demodulator, 0, d_decoder, 0);
        for (const auto &[owner, port] :
             {std::pair<basic_block_sptr, const char *>(d_decoder, "out"),
              {d_decoder, "missing"},
              {d_decoder, "frames"},
              {d_demodulator, "symbols"}}) {
            message_port_register_hier_out(pmt::mp(port));
            msg_connect(owner, port, self(), port);
        }
    }

    pmt::pmt_t summary() const override
    {
        return pmt::dict_update(d_demodulator->summary(), d_decoder->summary());
    }

    void set_offset(double offset) override { d_demodulator->set_offset(offset); }
    void flush() override { d_decoder->flush(); }
    void set_threads(int threads) override { d_decoder->set_threads(threads); }
    void set_max_iterations(int max_iterations) override
    {
        d_decoder->set_max_iterations(max_iterations);
    }
    int max_iterations() const override { return d_decoder->max_iterations(); }
    std::string algorithm() const override { return d_decoder->algorithm(); }
    std::string kernel() const override { return d_decoder->kernel(); }

private:
    std::vector<basic_block_sptr> parts() const override { return {d_demodulator, d_decoder}; }

    const burst_demodulator::sptr d_demodulator;
    const pdu_decoder::sptr d_decoder;
};

receiver::sptr receiver::make(const shared_code &code, double p, double samples_per_symbol,
                              int max_iterations, const std::string &algorithm)
{
    return gnuradio::make_block_sptr<receiver_impl>(code, p, samples_per_symbol, max_iterations,
                                                    algorithm);
}

} // namespace gr::jscc
