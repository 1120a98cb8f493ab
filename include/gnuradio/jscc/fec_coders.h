/**
 * @file
 * Coder objects for the stream, tagged and async blocks of gr-fec.
 *
 * Both take packets of any whole number of frames. They log a partial frame, and leave it out. Each
 * gr-fec block needs an object of its own.
 */
#ifndef GNURADIO_JSCC_FEC_CODERS_H
#define GNURADIO_JSCC_FEC_CODERS_H

#include <gnuradio/fec/generic_decoder.h>
#include <gnuradio/fec/generic_encoder.h>
#include <gnuradio/jscc/decoding.h>
#include <gnuradio/jscc/shared_code.h>

namespace gr::jscc {

/** An encoder for gr-fec's blocks. */
class JSCC_API fec_encoder : public gr::fec::generic_encoder {
public:
    /** A shared pointer to the encoder. */
    using sptr = std::shared_ptr<fec_encoder>;

    /**
     * Makes the encoder.
     * @param code The code, or its name.
     * @return The encoder.
     */
    static sptr make(const shared_code &code);

protected:
    using generic_encoder::generic_encoder;
};

/** A decoder for gr-fec's blocks. It needs exact log-likelihood ratios. */
class JSCC_API fec_decoder : public gr::fec::generic_decoder, virtual public decoding {
public:
    /** A shared pointer to the decoder. */
    using sptr = std::shared_ptr<fec_decoder>;

    /**
     * Makes the decoder.
     * @param code The code, or its name.
     * @param p The probability that a source bit is 1, or JSCC_P_AUTO.
     * @param max_iterations The iteration limit, or 0 for the algorithm's own.
     * @param algorithm As in jscc_decoder_settings::algorithm.
     * @return The decoder.
     */
    static sptr make(const shared_code &code, double p, int max_iterations = 0,
                     const std::string &algorithm = "auto");

    /**
     * Makes it from a struct of settings.
     * @param code The code, or its name.
     * @param settings The decoder's settings, which are copied.
     * @return The decoder.
     */
    static sptr make(const shared_code &code, const jscc_decoder_settings &settings);

    /**
     * Changes p from the next frame on.
     * @param p The probability that a source bit is 1, or JSCC_P_AUTO.
     */
    virtual void set_p(double p) = 0;

protected:
    using generic_decoder::generic_decoder;
};

} // namespace gr::jscc

#endif
