/* The block that decodes the test pattern. */
#ifndef GNURADIO_JSCC_PATTERN_DECODER_H
#define GNURADIO_JSCC_PATTERN_DECODER_H

#include <gnuradio/block.h>
#include <gnuradio/jscc/decoding.h>
#include <gnuradio/jscc/shared_code.h>

namespace gr::jscc {

/* Packed frames' LLRs in. Each test frame's k bits go out, with tags for the error monitor; other
 * frames are dropped. */
class JSCC_API pattern_decoder : virtual public gr::block, virtual public decoding {
public:
    using sptr = std::shared_ptr<pattern_decoder>;

    static sptr make(const shared_code &code, double p, int max_iterations = 0,
                     const std::string &algorithm = "auto");

    virtual void set_p(double p) = 0;
};

} // namespace gr::jscc

#endif
