/**
 * @file
 * The stream encoder block.
 */
#ifndef GNURADIO_JSCC_ENCODER_H
#define GNURADIO_JSCC_ENCODER_H

#include <gnuradio/block.h>
#include <gnuradio/jscc/shared_code.h>
#include <jscc/api.h>

namespace gr::jscc {

/** Encodes frames of k source bits into frames of n channel bits. Bits are one a byte. */
class JSCC_API encoder : virtual public gr::block {
public:
    /** A shared pointer to the block. */
    using sptr = std::shared_ptr<encoder>;

    /**
     * Makes the block.
     * @param code The code, or its name.
     * @return The block.
     */
    static sptr make(const shared_code &code);
};

} // namespace gr::jscc

#endif
