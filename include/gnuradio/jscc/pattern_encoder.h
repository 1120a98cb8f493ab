/* The block that sends the test pattern. */
#ifndef GNURADIO_JSCC_PATTERN_ENCODER_H
#define GNURADIO_JSCC_PATTERN_ENCODER_H

#include <gnuradio/block.h>
#include <gnuradio/jscc/shared_code.h>

namespace gr::jscc {

/* Frames of k bits in, and packed frames out. Their numbers are the source's tags, or count from 0.
 */
class JSCC_API pattern_encoder : virtual public gr::block {
public:
    using sptr = std::shared_ptr<pattern_encoder>;

    static sptr make(const shared_code &code);
};

} // namespace gr::jscc

#endif
