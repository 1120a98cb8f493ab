/* The block that receives PDUs from bursts. */
#ifndef GNURADIO_JSCC_RECEIVER_H
#define GNURADIO_JSCC_RECEIVER_H

#include <gnuradio/hier_block2.h>
#include <gnuradio/jscc/decoding.h>
#include <gnuradio/jscc/shared_code.h>
#include <jscc/packing.h>

namespace gr::jscc {

/* Complex samples in: a burst_demodulator and a pdu_decoder, with the ports of both. */
class JSCC_API receiver : virtual public gr::hier_block2, virtual public decoding {
public:
    using sptr = std::shared_ptr<receiver>;

    static sptr make(const shared_code &code, double p = JSCC_P_DESIGN,
                     double samples_per_symbol = 2, int max_iterations = 0,
                     const std::string &algorithm = "auto");

    /* The entries of both blocks' summaries. */
    virtual pmt::pmt_t summary() const = 0;

    /* As the burst_demodulator has it. */
    virtual void set_offset(double offset) = 0;

    /* As the pdu_decoder has them. */
    virtual void flush() = 0;
    virtual void set_threads(int threads) = 0;
};

} // namespace gr::jscc

#endif
