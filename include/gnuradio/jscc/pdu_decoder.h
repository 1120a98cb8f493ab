/**
 * @file
 * The block that decodes packed frames into protocol data units (PDUs).
 */
#ifndef GNURADIO_JSCC_PDU_DECODER_H
#define GNURADIO_JSCC_PDU_DECODER_H

#include <gnuradio/block.h>
#include <gnuradio/jscc/decoding.h>
#include <gnuradio/jscc/shared_code.h>
#include <jscc/packing.h>

namespace gr::jscc {

/**
 * Decodes the log-likelihood ratios of packed frames, and reassembles their messages.
 *
 * Only whole messages leave on the message port "out". The others are reported on "missing", and
 * each frame's result on "frames".
 */
class JSCC_API pdu_decoder : virtual public gr::block, virtual public decoding {
public:
    /** A shared pointer to the block. */
    using sptr = std::shared_ptr<pdu_decoder>;

    /**
     * Makes the block.
     * @param code The code, or its name.
     * @param p The sender's p in link format 1, or JSCC_P_DESIGN.
     * @param max_iterations The iteration limit, or 0 for the algorithm's own.
     * @param algorithm As in jscc_decoder_settings::algorithm.
     * @return The block.
     */
    static sptr make(const shared_code &code, double p = JSCC_P_DESIGN, int max_iterations = 0,
                     const std::string &algorithm = "auto");

    /**
     * Makes it from a struct of settings.
     * @param code The code, or its name.
     * @param p The sender's p in link format 1, or JSCC_P_DESIGN.
     * @param settings The decoder's settings, which are copied.
     * @return The block.
     */
    static sptr make(const shared_code &code, double p, const jscc_decoder_settings &settings);

    /**
     * Counts the frames.
     * @return Their number so far.
     */
    virtual uint64_t frames() const = 0;

    /**
     * Counts the frames that did not decode.
     * @return Their number so far.
     */
    virtual uint64_t failed_frames() const = 0;

    /**
     * Describes the frames so far.
     *
     * The counts are "frames", "failed_frames", "combined_frames" (which needed several passes),
     * "pattern_frames" and "unknown_frames". "format" and "mode" are the latest that frames agree
     * on. "length" and "arrived" are the bytes of the latest good frame's message.
     * @return A dictionary.
     */
    virtual pmt::pmt_t summary() const = 0;

    /**
     * Describes the latest frame.
     * @return The latest dictionary that was sent on "frames".
     */
    virtual pmt::pmt_t last_frame() const = 0;

    /** Reports the incomplete messages, as the end of the stream would. */
    virtual void flush() = 0;

    /**
     * Changes the number of decoding threads, which is 1 in a new block. The results and their
     * order stay the same.
     * @param threads The number of threads, or 0 for one on each core. They share out the frames
     *     that are waiting, and never wait for more.
     */
    virtual void set_threads(int threads) = 0;

    /**
     * Measures the block's load.
     * @return The seconds that it has spent decoding and unpacking.
     */
    virtual double busy_seconds() const = 0;
};

} // namespace gr::jscc

#endif
