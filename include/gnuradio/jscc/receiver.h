/* The block that receives PDUs from bursts. */
#ifndef GNURADIO_JSCC_RECEIVER_H
#define GNURADIO_JSCC_RECEIVER_H

#include <gnuradio/hier_block2.h>
#include <gnuradio/jscc/shared_code.h>
#include <jscc/packing.h>

namespace gr::jscc {

/* Complex samples in: a burst_demodulator and a pdu_decoder, with the ports of both. */
class JSCC_API receiver : public gr::hier_block2 {
public:
    using sptr = std::shared_ptr<receiver>;

    static sptr make(const shared_code &code, double p = JSCC_P_DESIGN,
                     double samples_per_symbol = 2, int max_iterations = 0,
                     const std::string &algorithm = "auto");

    receiver(const shared_code &code, double p, double samples_per_symbol, int max_iterations,
             const std::string &algorithm);
};

} // namespace gr::jscc

#endif
