/* The block that packs and encodes PDUs of any bytes. */
#include <gnuradio/jscc/pdu_encoder.h>

#include "core.h"
#include "dictionary.h"
#include "output_buffer.h"
#include "pdu.h"
#include "pdu_queue.h"

#include <atomic>
#include <mutex>
#include <utility>

namespace gr::jscc {

class pdu_encoder_impl final : public pdu_encoder {
public:
    pdu_encoder_impl(const shared_code &code, const jscc_packer_settings &settings,
                     const std::string &length_tag, uint64_t passes)
        : sync_block("jscc_pdu_encoder", io_signature::make(0, 0, 0), io_signature::make(1, 1, 1)),
          d_code(code), d_framer(checked(jscc_packer_create_with, d_code.get(), &settings)),
          d_length_key(pmt::mp(length_tag)), d_passes(passes)
    {
        set_output_multiple(static_cast<int>(frame_bits()));
        message_port_register_in(d_port);
        /* Without a handler, GNU Radio drops messages when many are waiting. */
        set_msg_handler(d_port, [this](const pmt::pmt_t &pdu) { enqueue(pdu); });
    }

    size_t frame_bits() const override { return jscc_packed_frame_bits(d_code.get()); }

    size_t pass_frames() const override { return latest_summary().frames; }

    pmt::pmt_t summary() const override
    {
        const jscc_packer_summary latest = latest_summary();
        return dictionary({{"frames", pmt::from_uint64(latest.frames)},
                           {"data_frames", pmt::from_uint64(latest.data_frames)},
                           {"compressed_bytes", pmt::from_uint64(latest.compressed_bytes)},
                           {"dropped", pmt::from_uint64(d_dropped)},
                           {"compression", pmt::mp(latest.compression)}});
    }

    /* The framer may be busy compressing for seconds, so a slider only leaves its value here. */
    void set_snr_db(double snr_db) override
    {
        checked(jscc_mode_select, d_code.get(), snr_db);
        const std::lock_guard lock(d_mutex);
        d_new_snr_db = snr_db;
    }

    bool check_topology(int /*ninputs*/, int noutputs) override
    {
        fit_output_buffers(*this, noutputs, output_multiple(), *d_logger);
        return true;
    }

    int work(int noutput_items, gr_vector_const_void_star & /*input*/,
             gr_vector_void_star &output) override
    {
        /* A sender's last message can arrive after the handler's turn, together with its end. */
        while (const pmt::pmt_t pdu = delete_head_nowait(d_port))
            enqueue(pdu);
        d_has_worked = true;
        apply_new_snr();
        const int length = output_multiple();
        int done = 0;
        while (done + length <= noutput_items &&
               next_frame(static_cast<uint8_t *>(output[0]) + done)) {
            add_item_tag(0, nitems_written(0) + done, d_length_key, pmt::from_long(length));
            for (const auto &[key, value] : std::exchange(d_commands, {}))
                add_item_tag(0, nitems_written(0) + done, key, value);
            done += length;
        }
        const std::lock_guard lock(d_mutex);
        d_summary = jscc_packer_get_summary(d_framer.get());
        return done;
    }

private:
    jscc_packer_summary latest_summary() const
    {
        const std::lock_guard lock(d_mutex);
        return d_summary;
    }

    void enqueue(const pmt::pmt_t &pdu)
    {
        d_waiting.push(pdu, d_has_worked, *d_logger);
        d_dropped = d_waiting.dropped();
    }

    void apply_new_snr()
    {
        std::unique_lock lock(d_mutex);
        const std::optional<double> snr_db = std::exchange(d_new_snr_db, std::nullopt);
        lock.unlock();
        jscc_error error;
        if (snr_db && !jscc_packer_set_snr_db(d_framer.get(), *snr_db, &error))
            d_logger->error("the rate was not changed: {}", error.message);
    }

    bool next_frame(uint8_t *bits)
    {
        while (!jscc_packer_next(d_framer.get(), bits)) {
            const bool again = d_passes == 0 ? d_waiting.empty() : ++d_passes_done < d_passes;
            if (again && jscc_packer_rewind(d_framer.get()))
                continue;
            if (d_waiting.empty())
                return false;
            start_message(d_waiting.pop());
        }
        return true;
    }

    void start_message(const pmt::pmt_t &pdu)
    {
        try {
            size_t length = 0;
            const uint8_t *bytes = pdu_bytes(pdu, length);
            checked(jscc_packer_start_in_place, d_framer.get(), bytes, length);
            d_message = pdu;
            d_passes_done = 0;
            d_commands = radio_commands_of(pdu);
        } catch (const std::exception &error) {
            d_logger->error("a message was not sent: {}", error.what());
        }
    }

    const shared_code d_code;
    pmt::pmt_t d_message; /* which the framer reads, and so must outlive it */
    const owned_framer d_framer;
    const pmt::pmt_t d_length_key;
    const pmt::pmt_t d_port = pmt::mp("in");
    const uint64_t d_passes;
    uint64_t d_passes_done = 0;
    pdu_queue d_waiting;
    std::atomic<uint64_t> d_dropped{0};
    bool d_has_worked = false;
    decltype(radio_commands_of({})) d_commands; /* of a message whose first frame is yet to come */

    mutable std::mutex d_mutex; /* guards the next two */
    jscc_packer_summary d_summary = jscc_packer_get_summary(d_framer.get());
    std::optional<double> d_new_snr_db;
};

pdu_encoder::sptr pdu_encoder::make(const shared_code &code, double p,
                                    const std::string &length_tag, uint64_t passes)
{
    return make(code, framer_settings(p), length_tag, passes);
}

pdu_encoder::sptr pdu_encoder::make(const shared_code &code, const jscc_packer_settings &settings,
                                    const std::string &length_tag, uint64_t passes)
{
    return gnuradio::make_block_sptr<pdu_encoder_impl>(code, settings, length_tag, passes);
}

} // namespace gr::jscc
