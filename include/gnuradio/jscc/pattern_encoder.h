/**
 * @file
 * The block that encodes the test pattern.
 */
#ifndef GNURADIO_JSCC_PATTERN_ENCODER_H
#define GNURADIO_JSCC_PATTERN_ENCODER_H

#include <gnuradio/block.h>
#include <gnuradio/jscc/shared_code.h>

namespace gr::jscc {

/**
 * Encodes the source block's frames of k bits into packed frames, for the burst modulator.
 *
 * The frames' numbers come from the source's tags, or else count from 0.
 */
class JSCC_API pattern_encoder : virtual public gr::block {
public:
    /** A shared pointer to the block. */
    using sptr = std::shared_ptr<pattern_encoder>;

    /**
     * Makes the block.
     * @param code The code, or its name.
     * @return The block.
     */
    static sptr make(const shared_code &code);
};

} // namespace gr::jscc

#endif
