/**
 * @file
 * The block that sends protocol data units (PDUs) as bursts.
 */
#ifndef GNURADIO_JSCC_TRANSMITTER_H
#define GNURADIO_JSCC_TRANSMITTER_H

#include <gnuradio/hier_block2.h>
#include <gnuradio/jscc/pdu_encoder.h>
#include <gnuradio/jscc/shared_code.h>
#include <jscc/packing.h>

namespace gr::jscc {

/**
 * A pdu_encoder joined to a burst_modulator. It takes PDUs on the message port "in", and puts out
 * complex samples.
 */
class JSCC_API transmitter : virtual public gr::hier_block2 {
public:
    /** A shared pointer to the block. */
    using sptr = std::shared_ptr<transmitter>;

    /**
     * Makes the block with the framer's default settings, except for p.
     * @param code The code, or its name.
     * @param p The p of link format 1, or JSCC_P_DESIGN.
     * @param samples_per_symbol From 1.5 to 100,000. It need not be whole.
     * @param peak No sample's magnitude will exceed this.
     * @param passes How often each message is sent. 0 repeats it until the next comes.
     * @return The block.
     */
    static sptr make(const shared_code &code, double p = JSCC_P_DESIGN,
                     double samples_per_symbol = 2, double peak = 0.7, uint64_t passes = 1);

    /**
     * Makes the block.
     * @param code The code, or its name.
     * @param settings The framer's settings, such as format 2's SNR and repair frames.
     * @param samples_per_symbol From 1.5 to 100,000. It need not be whole.
     * @param peak No sample's magnitude will exceed this.
     * @param passes How often each message is sent. 0 repeats it until the next comes.
     * @return The block.
     */
    static sptr make(const shared_code &code, const jscc_packer_settings &settings,
                     double samples_per_symbol = 2, double peak = 0.7, uint64_t passes = 1);

    /**
     * Makes one that also tags each burst with its length, as a USRP Sink needs.
     * @param code As above.
     * @param settings As above.
     * @param samples_per_symbol As above.
     * @param peak As above.
     * @param passes As above.
     * @param length_tag The tag's key, or empty for no tag.
     * @return The block.
     */
    static sptr make(const shared_code &code, const jscc_packer_settings &settings,
                     double samples_per_symbol, double peak, uint64_t passes,
                     const std::string &length_tag);

    /**
     * Changes the mode of format 2 to the fastest for an SNR, from the next frame on.
     * @param snr_db Es/N0 per symbol, in dB.
     */
    virtual void set_snr_db(double snr_db) = 0;

    /**
     * Gives access to the block inside that takes the PDUs.
     * @return That block.
     */
    virtual pdu_encoder::sptr encoder() const = 0;
};

} // namespace gr::jscc

#endif
