/**
 * @file
 * The block that turns packed frames into bursts of samples.
 */
#ifndef GNURADIO_JSCC_BURST_MODULATOR_H
#define GNURADIO_JSCC_BURST_MODULATOR_H

#include <gnuradio/block.h>
#include <gnuradio/jscc/shared_code.h>

namespace gr::jscc {

/**
 * Adds the preamble and the pilots to each frame, and shapes its pulses.
 *
 * The input is packed frames, one bit a byte. The output is complex samples. Each burst has the
 * tags "tx_sob" and "tx_eob" that gr-uhd expects.
 */
class JSCC_API burst_modulator : virtual public gr::block {
public:
    /** A shared pointer to the block. */
    using sptr = std::shared_ptr<burst_modulator>;

    /**
     * Makes the block.
     * @param code The code, or its name.
     * @param samples_per_symbol From 1.5 to 100,000. It need not be whole.
     * @param peak No sample's magnitude will exceed this.
     * @return The block.
     */
    static sptr make(const shared_code &code, double samples_per_symbol = 2, double peak = 0.7);

    /**
     * Makes one that also tags each burst with its length, as a USRP Sink needs.
     * @param code As above.
     * @param samples_per_symbol As above.
     * @param peak As above.
     * @param length_tag The tag's key, or empty for no tag.
     * @return The block.
     */
    static sptr make(const shared_code &code, double samples_per_symbol, double peak,
                     const std::string &length_tag);

    /**
     * Gives the length of a burst.
     * @return The number of samples, with the silence around the burst.
     */
    virtual size_t burst_samples() const = 0;

    /**
     * Gives the power of the output.
     * @return The mean squared magnitude of a burst's samples, without its silence. Multiplied by
     *     the samples a symbol, this is the symbol energy Es.
     */
    virtual double power() const = 0;
};

} // namespace gr::jscc

#endif
