/* The block that packs and encodes PDUs of any bytes. */
#ifndef GNURADIO_JSCC_PDU_ENCODER_H
#define GNURADIO_JSCC_PDU_ENCODER_H

#include <gnuradio/jscc/shared_code.h>
#include <gnuradio/sync_block.h>
#include <jscc/packing.h>

namespace gr::jscc {

/* PDUs of bytes in on the port "in", a stream of packed frames out, one bit a byte. Each frame
 * starts with a length tag. The code "auto:K" sends link format 2, and any other format 1, for
 * which `p` is the densest source that the link is meant to carry. */
class JSCC_API pdu_encoder : virtual public gr::sync_block {
public:
    using sptr = std::shared_ptr<pdu_encoder>;

    /* Each message is sent `passes` times; 0 repeats it until the next comes. */
    static sptr make(const shared_code &code, double p = JSCC_P_DESIGN,
                     const std::string &length_tag = "packet_len", uint64_t passes = 1);

    /* The same with all of the packer's settings, such as format 2's SNR and repair frames. */
    static sptr make(const shared_code &code, const jscc_packer_settings &settings,
                     const std::string &length_tag = "packet_len", uint64_t passes = 1);

    /* Changes format 2's rate to the fastest for this Es/N0 per symbol, from the next frame on. */
    virtual void set_snr_db(double snr_db) = 0;

    virtual size_t frame_bits() const = 0;

    /* The frames in one pass of the latest message. */
    virtual size_t pass_frames() const = 0;

    /* The fields of the latest message's jscc_packer_summary, as a dictionary, and the number of
     * PDUs that were "dropped" because too many were waiting. */
    virtual pmt::pmt_t summary() const = 0;
};

} // namespace gr::jscc

#endif
