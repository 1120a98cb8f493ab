/* The block that finds bursts among samples. */
#ifndef GNURADIO_JSCC_BURST_DEMODULATOR_H
#define GNURADIO_JSCC_BURST_DEMODULATOR_H

#include <gnuradio/block.h>
#include <gnuradio/jscc/shared_code.h>

namespace gr::jscc {

/* Complex samples in, and each burst's packed frame out, as LLRs with tags. Some of its symbols go
 * to the port "symbols", up to ten times a second. */
class JSCC_API burst_demodulator : virtual public gr::block {
public:
    using sptr = std::shared_ptr<burst_demodulator>;

    static sptr make(const shared_code &code, double samples_per_symbol = 2);

    /* "samples" and "bursts" so far, and the bursts' mean "snr_db", "frequency" and "clock_ppm". */
    virtual pmt::pmt_t summary() const = 0;
};

} // namespace gr::jscc

#endif
