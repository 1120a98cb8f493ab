/* The stream decoder block. */
#ifndef GNURADIO_JSCC_DECODER_H
#define GNURADIO_JSCC_DECODER_H

#include <gnuradio/block.h>
#include <gnuradio/jscc/decoding.h>
#include <gnuradio/jscc/shared_code.h>

namespace gr::jscc {

/* Frames of n LLRs in, frames of k bits out, each tagged with its result. An optional second output
 * has the bits' LLRs. `p` may be JSCC_P_AUTO. An optional second input has k prior LLRs for each
 * frame, which take the place of `p`. Its threads share out the frames that are at hand, and wait
 * for no more; 0 is one a core. */
class JSCC_API decoder : virtual public gr::block, virtual public decoding {
public:
    using sptr = std::shared_ptr<decoder>;

    static sptr make(const shared_code &code, double p, int max_iterations = 0,
                     const std::string &algorithm = "auto", int threads = 1);

    virtual void set_p(double p) = 0;
};

} // namespace gr::jscc

#endif
