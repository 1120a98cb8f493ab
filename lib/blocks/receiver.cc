/* The block that receives PDUs from bursts. */
#include <gnuradio/jscc/receiver.h>

#include <gnuradio/jscc/burst_demodulator.h>
#include <gnuradio/jscc/pdu_decoder.h>

namespace gr::jscc {

receiver::receiver(const shared_code &code, double p, double samples_per_symbol, int max_iterations,
                   const std::string &algorithm)
    : hier_block2("jscc_receiver", io_signature::make(1, 1, sizeof(gr_complex)),
                  io_signature::make(0, 0, 0))
{
    const auto demodulator = burst_demodulator::make(code, samples_per_symbol);
    const auto decoder = pdu_decoder::make(code, p, max_iterations, algorithm);
    connect(self(), 0, demodulator, 0);
    connect(demodulator, 0, decoder, 0);
    for (const auto &[owner, port] : {std::pair<basic_block_sptr, const char *>(decoder, "out"),
                                      {decoder, "missing"},
                                      {decoder, "frames"},
                                      {demodulator, "symbols"}}) {
        message_port_register_hier_out(pmt::mp(port));
        msg_connect(owner, port, self(), port);
    }
}

receiver::sptr receiver::make(const shared_code &code, double p, double samples_per_symbol,
                              int max_iterations, const std::string &algorithm)
{
    return gnuradio::make_block_sptr<receiver>(code, p, samples_per_symbol, max_iterations,
                                               algorithm);
}

} // namespace gr::jscc
