/* The block that packs and encodes PDUs of any bytes. */
#include <gnuradio/jscc/pdu_encoder.h>

#include "core.h"
#include "pdu.h"

#include <atomic>
#include <deque>

namespace gr::jscc {

class pdu_encoder_impl final : public pdu_encoder {
public:
    pdu_encoder_impl(const shared_code &code, double p, const std::string &length_tag,
                     uint64_t passes)
        : sync_block("jscc_pdu_encoder", io_signature::make(0, 0, 0), io_signature::make(1, 1, 1)),
          d_code(code), d_packer(checked(jscc_packer_create, d_code.get(), p)),
          d_length_key(pmt::mp(length_tag)), d_passes(passes)
    {
        set_output_multiple(static_cast<int>(frame_bits()));
        message_port_register_in(d_port);
        /* Without a handler, GNU Radio drops messages when many are waiting. */
        set_msg_handler(d_port, [this](const pmt::pmt_t &pdu) { d_waiting.push_back(pdu); });
    }

    size_t frame_bits() const override { return jscc_packed_frame_bits(d_code.get()); }

    size_t pass_frames() const override { return d_pass_frames; }

    int work(int noutput_items, gr_vector_const_void_star & /*input*/,
             gr_vector_void_star &output) override
    {
        /* A sender's last message can arrive after the handler's turn, together with its end. */
        while (const pmt::pmt_t pdu = delete_head_nowait(d_port))
            d_waiting.push_back(pdu);
        const int length = output_multiple();
        int done = 0;
        while (done + length <= noutput_items &&
               next_frame(static_cast<uint8_t *>(output[0]) + done)) {
            add_item_tag(0, nitems_written(0) + done, d_length_key, pmt::from_long(length));
            done += length;
        }
        return done;
    }

private:
    bool next_frame(uint8_t *bits)
    {
        while (!jscc_packer_next(d_packer.get(), bits)) {
            const bool again = d_passes == 0 ? d_waiting.empty() : ++d_passes_done < d_passes;
            if (again && jscc_packer_rewind(d_packer.get()))
                continue;
            if (d_waiting.empty())
                return false;
            start_message(d_waiting.front());
            d_waiting.pop_front();
        }
        return true;
    }

    void start_message(const pmt::pmt_t &pdu)
    {
        try {
            size_t length = 0;
            const uint8_t *bytes = pdu_bytes(pdu, length);
            checked(jscc_packer_start, d_packer.get(), bytes, length);
            d_passes_done = 0;
            d_pass_frames = jscc_packer_frames(d_packer.get());
        } catch (const std::exception &error) {
            d_logger->error("a message was not sent: {}", error.what());
        }
    }

    const shared_code d_code;
    const std::unique_ptr<jscc_packer, destroyer<jscc_packer_destroy>> d_packer;
    const pmt::pmt_t d_length_key;
    const pmt::pmt_t d_port = pmt::mp("in");
    const uint64_t d_passes;
    uint64_t d_passes_done = 0;
    std::atomic<size_t> d_pass_frames{0};
    std::deque<pmt::pmt_t> d_waiting;
};

pdu_encoder::sptr pdu_encoder::make(const shared_code &code, double p,
                                    const std::string &length_tag, uint64_t passes)
{
    return gnuradio::make_block_sptr<pdu_encoder_impl>(code, p, length_tag, passes);
}

} // namespace gr::jscc
