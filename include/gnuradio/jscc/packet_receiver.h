/**
 * @file
 * The block that receives the packets of link format 3, and learns their stream.
 */
#ifndef GNURADIO_JSCC_PACKET_RECEIVER_H
#define GNURADIO_JSCC_PACKET_RECEIVER_H

#include <gnuradio/block.h>
#include <jscc/packets.h>

namespace gr::jscc {

/**
 * A jscc_packet_receiver and its source model as a block. It takes complex samples. Each packet
 * leaves as a PDU on the message port "out". The port "frames" has the same metadata for every
 * burst, also for one that was heard and could not be decoded, and "symbols" has some bursts'
 * symbols. docs/formats.md lists the metadata.
 */
class JSCC_API packet_receiver : virtual public gr::block {
public:
    /** A shared pointer to the block. */
    using sptr = std::shared_ptr<packet_receiver>;

    /**
     * Makes the block.
     * @param samples_per_symbol From 1.5 to 100,000. It need not be whole.
     * @param symbol_rate In symbols a second.
     * @param learning Whether it learns the packets, and uses what it has learnt.
     * @param model_file Unless it is empty, the model is read from this file if that exists. It is
     *     saved there every few seconds while packets arrive, and when the flowgraph stops.
     * @return The block.
     */
    static sptr make(double samples_per_symbol = 2, double symbol_rate = 9600, bool learning = true,
                     const std::string &model_file = "");

    /**
     * Makes it from a struct of settings.
     * @param settings The settings, which are copied. Their model and their handler are not used. A
     *     `start_time` of NaN stands for the clock's time when the first samples come.
     * @param learning As above.
     * @param model_file As above.
     * @return The block.
     */
    static sptr make(const jscc_packet_receiver_settings &settings, bool learning,
                     const std::string &model_file);

    /**
     * Learns from packets that were received earlier, by any modem.
     * @param path A log for jscc_packet_log_read().
     * @return A dictionary of its "packets", and of those "skipped", with the "first_fault".
     */
    virtual pmt::pmt_t learn(const std::string &path) = 0;

    /** Saves the model now if it has a file and has changed. Throws if that fails. */
    virtual void save_model() = 0;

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
     * Describes the bursts and the packets so far.
     * @return A dictionary with the entries of burst_demodulator::summary(), and the counts of
     *     "packets", of "learnt_packets" that needed the model, and of "failed_bursts". It also has
     *     the packets' mean "surprise" in bits, and the "model_packets" that the model has learnt.
     */
    virtual pmt::pmt_t summary() const = 0;
};

} // namespace gr::jscc

#endif
