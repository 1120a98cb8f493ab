/**
 * @file
 * The block that decodes the test pattern.
 */
#ifndef GNURADIO_JSCC_PATTERN_DECODER_H
#define GNURADIO_JSCC_PATTERN_DECODER_H

#include <gnuradio/block.h>
#include <gnuradio/jscc/decoding.h>
#include <gnuradio/jscc/shared_code.h>

namespace gr::jscc {

/**
 * Decodes the test frames among the log-likelihood ratios of packed frames, and drops all others.
 *
 * The output is each test frame's k bits, with tags for the error monitor.
 */
class JSCC_API pattern_decoder : virtual public gr::block, virtual public decoding {
public:
    /** A shared pointer to the block. */
    using sptr = std::shared_ptr<pattern_decoder>;

    /**
     * Makes the block.
     * @param code The code, or its name.
     * @param p The probability that a source bit is 1, or JSCC_P_AUTO.
     * @param max_iterations The iteration limit, or 0 for the algorithm's own.
     * @param algorithm As in jscc_decoder_settings::algorithm.
     * @return The block.
     */
    static sptr make(const shared_code &code, double p, int max_iterations = 0,
                     const std::string &algorithm = "auto");

    /**
     * Makes it from a struct of settings.
     * @param code The code, or its name.
     * @param settings The decoder's settings, which are copied.
     * @return The block.
     */
    static sptr make(const shared_code &code, const jscc_decoder_settings &settings);

    /**
     * Changes p from the next frame on.
     * @param p The probability that a source bit is 1, or JSCC_P_AUTO.
     */
    virtual void set_p(double p) = 0;
};

} // namespace gr::jscc

#endif
