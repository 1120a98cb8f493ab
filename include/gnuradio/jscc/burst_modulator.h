/* The block that turns packed frames into bursts of samples. */
#ifndef GNURADIO_JSCC_BURST_MODULATOR_H
#define GNURADIO_JSCC_BURST_MODULATOR_H

#include <gnuradio/block.h>
#include <gnuradio/jscc/shared_code.h>

namespace gr::jscc {

/* Packed frames in, one bit a byte, and complex samples out. Each burst has the tags "tx_sob" and
 * "tx_eob" that gr-uhd expects. */
class JSCC_API burst_modulator : virtual public gr::block {
public:
    using sptr = std::shared_ptr<burst_modulator>;

    static sptr make(const shared_code &code, double samples_per_symbol = 2, double peak = 0.7);

    virtual size_t burst_samples() const = 0;

    /* The samples' mean power, silence aside. Times the samples a symbol, that is Es. */
    virtual double power() const = 0;
};

} // namespace gr::jscc

#endif
