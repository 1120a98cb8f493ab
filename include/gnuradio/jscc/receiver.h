/**
 * @file
 * The block that receives protocol data units (PDUs) from bursts.
 */
#ifndef GNURADIO_JSCC_RECEIVER_H
#define GNURADIO_JSCC_RECEIVER_H

#include <gnuradio/hier_block2.h>
#include <gnuradio/jscc/decoding.h>
#include <gnuradio/jscc/shared_code.h>
#include <jscc/receiver.h>

namespace gr::jscc {

/**
 * A jscc_receiver as a block. It takes complex samples, and has the message ports of
 * burst_demodulator and of pdu_decoder. With "auto" or "auto:3200" it hears both.
 */
class JSCC_API receiver : virtual public gr::hier_block2, virtual public decoding {
public:
    /** A shared pointer to the block. */
    using sptr = std::shared_ptr<receiver>;

    /**
     * Makes the block.
     * @param code The code, or its name.
     * @param p The sender's p in link format 1, or JSCC_P_DESIGN.
     * @param samples_per_symbol From 1.5 to 100,000. It need not be whole.
     * @param max_iterations The iteration limit, or 0 for the algorithm's own.
     * @param algorithm As in jscc_decoder_settings::algorithm.
     * @return The block.
     */
    static sptr make(const shared_code &code, double p = JSCC_P_DESIGN,
                     double samples_per_symbol = 2, int max_iterations = 0,
                     const std::string &algorithm = "auto");

    /**
     * Makes it from a struct of settings.
     * @param code The code, or its name.
     * @param settings The settings, which are copied. Their handlers are not used.
     * @return The block.
     */
    static sptr make(const shared_code &code, const jscc_receiver_settings &settings);

    /**
     * Describes the bursts and the frames so far.
     * @return A dictionary with the entries of burst_demodulator::summary() and
     *     pdu_decoder::summary().
     */
    virtual pmt::pmt_t summary() const = 0;

    /**
     * Tunes to a signal that is not at the centre of the samples' band.
     * @param offset How far the signal lies above the centre, in symbol rates.
     */
    virtual void set_offset(double offset) = 0;

    /**
     * Narrows the search for the carrier, to save work. A sender that was found is still followed.
     * @param search In symbol rates to each side. More than it was made with counts as that.
     */
    virtual void narrow(double search) = 0;

    /**
     * Hands each message to a function in place of the ports "out" and "missing", which saves a
     * copy of its bytes. Call it before the flowgraph starts.
     * @param handler Gets the metadata and the message, whose bytes last until it returns.
     */
    virtual void
    set_handler(std::function<void(const pmt::pmt_t &, const jscc_message &)> handler) = 0;

    /** Reports the incomplete messages, as the end of the stream would. */
    virtual void flush() = 0;

    /**
     * Changes the number of threads that demodulate and decode, which is 1 in a new block.
     * @param threads The number of threads, or 0 for one on each core. They share out the bursts
     *     that are waiting, and never wait for more.
     */
    virtual void set_threads(int threads) = 0;
};

} // namespace gr::jscc

#endif
