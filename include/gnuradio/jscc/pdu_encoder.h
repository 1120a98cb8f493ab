/* The block that packs and encodes PDUs of any bytes. */
#ifndef GNURADIO_JSCC_PDU_ENCODER_H
#define GNURADIO_JSCC_PDU_ENCODER_H

#include <gnuradio/jscc/shared_code.h>
#include <gnuradio/sync_block.h>
#include <jscc/packing.h>

namespace gr::jscc {

/* PDUs of bytes in on the port "in", a stream of packed frames out, one bit a byte. Each frame
 * starts with a length tag. `p` is the densest source that the link is meant to carry. */
class JSCC_API pdu_encoder : virtual public gr::sync_block {
public:
    using sptr = std::shared_ptr<pdu_encoder>;

    /* Each message is sent `passes` times; 0 repeats it until the next comes. */
    static sptr make(const shared_code &code, double p = JSCC_P_DESIGN,
                     const std::string &length_tag = "packet_len", uint64_t passes = 1);

    virtual size_t frame_bits() const = 0;

    /* The frames in one pass of the latest message. */
    virtual size_t pass_frames() const = 0;
};

} // namespace gr::jscc

#endif
