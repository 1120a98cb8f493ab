/**
 * @file
 * The block that sends each protocol data unit (PDU) as one burst of link format 3.
 */
#ifndef GNURADIO_JSCC_PACKET_TRANSMITTER_H
#define GNURADIO_JSCC_PACKET_TRANSMITTER_H

#include <gnuradio/sync_block.h>
#include <jscc/packets.h>

namespace gr::jscc {

/**
 * A jscc_packet_sender as a block. It takes PDUs of 1 to 1024 bytes on the message port "in", and
 * puts out complex samples. A burst has the tags "tx_sob" and "tx_eob", and a length tag. Nothing
 * comes out between two bursts.
 */
class JSCC_API packet_transmitter : virtual public gr::sync_block {
public:
    /** A shared pointer to the block. */
    using sptr = std::shared_ptr<packet_transmitter>;

    /**
     * Makes the block.
     * @param mode "robust", "normal" or "fast".
     * @param samples_per_symbol From 1.5 to 100,000. It need not be whole.
     * @param peak No sample's magnitude will exceed this.
     * @param length_tag The key of the tag that gives each burst's number of samples.
     * @param fills_gaps Whether zeros flow between the bursts, as a sound card needs.
     * @return The block.
     */
    static sptr make(const std::string &mode = "robust", double samples_per_symbol = 2,
                     double peak = 0.7, const std::string &length_tag = "packet_len",
                     bool fills_gaps = false);

    /**
     * Changes the mode, from the next packet on.
     * @param mode "robust", "normal" or "fast".
     */
    virtual void set_mode(const std::string &mode) = 0;

    /**
     * Gives the power of its output.
     * @return The mean squared magnitude of a burst's samples, without its silence.
     */
    virtual double power() const = 0;

    /**
     * Counts what it has done.
     * @return A dictionary of the "packets" that it has begun to send, their "bytes", the PDUs that
     *     it "refused" as empty, too long or not of bytes, and those "dropped" from a full queue.
     */
    virtual pmt::pmt_t summary() const = 0;
};

} // namespace gr::jscc

#endif
