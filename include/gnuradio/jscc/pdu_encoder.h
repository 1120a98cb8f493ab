/**
 * @file
 * The block that packs and encodes protocol data units (PDUs) of any bytes.
 */
#ifndef GNURADIO_JSCC_PDU_ENCODER_H
#define GNURADIO_JSCC_PDU_ENCODER_H

#include <gnuradio/jscc/shared_code.h>
#include <gnuradio/sync_block.h>
#include <jscc/packing.h>

namespace gr::jscc {

/**
 * Turns the PDUs on the message port "in" into a stream of packed frames, one bit a byte.
 *
 * The code "auto:K" sends link format 2, and any other code sends format 1; see packing.h.
 */
class JSCC_API pdu_encoder : virtual public gr::sync_block {
public:
    /** A shared pointer to the block. */
    using sptr = std::shared_ptr<pdu_encoder>;

    /**
     * Makes the block with the framer's default settings, except for p.
     * @param code The code, or its name.
     * @param p The p of link format 1, or JSCC_P_DESIGN.
     * @param length_tag The key of the tag that gives each frame's length.
     * @param passes How often each message is sent. 0 repeats it until the next comes.
     * @return The block.
     */
    static sptr make(const shared_code &code, double p = JSCC_P_DESIGN,
                     const std::string &length_tag = "packet_len", uint64_t passes = 1);

    /**
     * Makes the block.
     * @param code The code, or its name.
     * @param settings The framer's settings, such as format 2's SNR and repair frames.
     * @param length_tag The key of the tag that gives each frame's length.
     * @param passes How often each message is sent. 0 repeats it until the next comes.
     * @return The block.
     */
    static sptr make(const shared_code &code, const jscc_packer_settings &settings,
                     const std::string &length_tag = "packet_len", uint64_t passes = 1);

    /**
     * Changes the mode of format 2 to the fastest for an SNR, from the next frame on.
     * @param snr_db Es/N0 per symbol, in dB.
     */
    virtual void set_snr_db(double snr_db) = 0;

    /**
     * Gives the length of a packed frame.
     * @return The number of bits.
     */
    virtual size_t frame_bits() const = 0;

    /**
     * Gives the length of the latest message.
     * @return The number of frames in one pass.
     */
    virtual size_t pass_frames() const = 0;

    /**
     * Describes the latest message.
     * @return A dictionary with the fields of jscc_packer_summary, and the number of PDUs that were
     *     "dropped" because too many were waiting.
     */
    virtual pmt::pmt_t summary() const = 0;
};

} // namespace gr::jscc

#endif
