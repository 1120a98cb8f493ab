/**
 * @file
 * The stream decoder block.
 */
#ifndef GNURADIO_JSCC_DECODER_H
#define GNURADIO_JSCC_DECODER_H

#include <gnuradio/block.h>
#include <gnuradio/jscc/decoding.h>
#include <gnuradio/jscc/shared_code.h>

namespace gr::jscc {

/**
 * Decodes frames of n float log-likelihood ratios (LLRs) into frames of k bits, one a byte.
 *
 * Each frame is tagged with its result. An optional second output has the bits' posterior LLRs. An
 * optional second input has k prior LLRs for each frame, which take the place of p.
 */
class JSCC_API decoder : virtual public gr::block, virtual public decoding {
public:
    /** A shared pointer to the block. */
    using sptr = std::shared_ptr<decoder>;

    /**
     * Makes the block.
     * @param code The code, or its name.
     * @param p The probability that a source bit is 1, or JSCC_P_AUTO.
     * @param max_iterations The iteration limit, or 0 for the algorithm's own.
     * @param algorithm As in jscc_decoder_settings::algorithm.
     * @param threads The number of threads, or 0 for one on each core. They share out the frames
     *     that are waiting, and never wait for more.
     * @return The block.
     */
    static sptr make(const shared_code &code, double p, int max_iterations = 0,
                     const std::string &algorithm = "auto", int threads = 1);

    /**
     * Makes it from a struct of settings.
     * @param code The code, or its name.
     * @param settings The decoder's settings, which are copied.
     * @param threads The number of threads, or 0 for one on each core.
     * @return The block.
     */
    static sptr make(const shared_code &code, const jscc_decoder_settings &settings,
                     int threads = 1);

    /**
     * Changes p from the next frame on.
     * @param p The probability that a source bit is 1, or JSCC_P_AUTO.
     */
    virtual void set_p(double p) = 0;
};

} // namespace gr::jscc

#endif
