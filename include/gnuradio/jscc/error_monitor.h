/**
 * @file
 * The block that counts errors against the Bernoulli source.
 */
#ifndef GNURADIO_JSCC_ERROR_MONITOR_H
#define GNURADIO_JSCC_ERROR_MONITOR_H

#include <gnuradio/block.h>
#include <jscc/api.h>

namespace gr::jscc {

/**
 * Counts the bit and frame errors in decoded bits, and reports them on the message port "report".
 *
 * It makes each frame again from the seed, so it needs no reference stream, and stays aligned when
 * frames are lost. The counts start again when the source's p or the channel's SNR changes. A frame
 * within which the SNR changes is not counted.
 */
class JSCC_API error_monitor : virtual public gr::block {
public:
    /** A shared pointer to the block. */
    using sptr = std::shared_ptr<error_monitor>;

    /**
     * Makes the block.
     * @param frame_bits The number of bits in a frame, which is the code's k.
     * @param p The source's probability of a one.
     * @param seed The source's seed.
     * @param interval The seconds between reports. A last one comes at the end of the stream.
     * @return The block.
     */
    static sptr make(size_t frame_bits, double p, uint64_t seed = 1, double interval = 0.25);

    /**
     * Follows a change of the source's p, in a stream that has lost the source's tags.
     * @param p The source's probability of a one.
     */
    virtual void set_p(double p) = 0;

    /** Sets the counts to zero. */
    virtual void reset() = 0;

    /**
     * Reads the counts and the rates.
     * @return A dictionary, whose keys docs/formats.md lists.
     */
    virtual pmt::pmt_t report() const = 0;
};

} // namespace gr::jscc

#endif
