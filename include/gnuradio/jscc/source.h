/**
 * @file
 * The Bernoulli source block.
 */
#ifndef GNURADIO_JSCC_SOURCE_H
#define GNURADIO_JSCC_SOURCE_H

#include <gnuradio/sync_block.h>
#include <jscc/api.h>

namespace gr::jscc {

/**
 * Makes frames of independent random bits, one a byte. Each frame is tagged with its number and p.
 */
class JSCC_API source : virtual public gr::sync_block {
public:
    /** A shared pointer to the block. */
    using sptr = std::shared_ptr<source>;

    /**
     * Makes the block.
     * @param frame_bits The number of bits in a frame, which is the code's k.
     * @param p The probability of a one.
     * @param seed The seed of the random numbers.
     * @param frames The block ends after this many frames, or never for 0.
     * @return The block.
     */
    static sptr make(size_t frame_bits, double p, uint64_t seed = 1, uint64_t frames = 0);

    /**
     * Changes p from the next frame on.
     * @param p The probability of a one.
     */
    virtual void set_p(double p) = 0;
};

} // namespace gr::jscc

#endif
