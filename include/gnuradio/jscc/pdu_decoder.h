/* The block that decodes packed frames and unpacks their PDUs. */
#ifndef GNURADIO_JSCC_PDU_DECODER_H
#define GNURADIO_JSCC_PDU_DECODER_H

#include <gnuradio/block.h>
#include <gnuradio/jscc/decoding.h>
#include <gnuradio/jscc/shared_code.h>
#include <jscc/packing.h>

namespace gr::jscc {

/* A stream of packed frames' LLRs in. Whole messages leave on the port "out", and nothing else
 * does. The others are reported on "missing", and each frame's result on "frames". */
class JSCC_API pdu_decoder : virtual public gr::block, virtual public decoding {
public:
    using sptr = std::shared_ptr<pdu_decoder>;

    static sptr make(const shared_code &code, double p = JSCC_P_DESIGN, int max_iterations = 0,
                     const std::string &algorithm = "auto");

    virtual uint64_t frames() const = 0;
    virtual uint64_t failed_frames() const = 0;

    /* The counts so far: "frames", "failed_frames", "combined_frames" that needed several passes,
     * "pattern_frames" and "unknown_frames". Also the latest "format" and "mode" that frames agree
     * on, and the "length" and the bytes that have "arrived" of the latest good frame's message. */
    virtual pmt::pmt_t summary() const = 0;

    /* The latest report on "frames". */
    virtual pmt::pmt_t last_frame() const = 0;

    /* Reports the messages that are still open, as the end of the stream would. */
    virtual void flush() = 0;

    /* Sets the threads that share out the frames that are waiting: 0 for one a core. At first there
     * is one. The results and their order stay the same. */
    virtual void set_threads(int threads) = 0;

    /* The time spent decoding and unpacking. */
    virtual double busy_seconds() const = 0;
};

} // namespace gr::jscc

#endif
