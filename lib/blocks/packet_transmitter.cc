/* The block that sends each PDU as one burst. */
#include <gnuradio/jscc/packet_transmitter.h>

#include "core.h"
#include "dictionary.h"
#include "pdu.h"
#include "pdu_queue.h"

#include <array>
#include <atomic>

namespace gr::jscc {

class packet_transmitter_impl final : public packet_transmitter {
public:
    packet_transmitter_impl(const std::string &mode, double samples_per_symbol, double peak,
                            const std::string &length_tag, bool fills_gaps)
        : sync_block("jscc_packet_transmitter", io_signature::make(0, 0, 0),
                     io_signature::make(1, 1, sizeof(gr_complex))),
          d_mode(packet_mode(mode)), d_length_key(pmt::mp(length_tag)), d_fills_gaps(fills_gaps)
    {
        for (size_t i = 0; i < d_senders.size(); i++)
            d_senders[i].reset(checked(jscc_packet_sender_create, static_cast<jscc_packet_mode>(i),
                                       samples_per_symbol, peak));
        /* A packet would have to wait behind a large buffer of zeros. */
        if (!fills_gaps)
            set_min_output_buffer(0, sample_buffer_items);
        message_port_register_in(d_port);
        /* Without a handler, GNU Radio drops messages when many are waiting. */
        set_msg_handler(d_port, [this](const pmt::pmt_t &pdu) { enqueue(pdu); });
    }

    void set_mode(const std::string &mode) override { d_mode = packet_mode(mode); }
    double power() const override { return jscc_packet_sender_power(d_senders[0].get()); }

    pmt::pmt_t summary() const override
    {
        return dictionary({{"packets", pmt::from_uint64(d_packets)},
                           {"bytes", pmt::from_uint64(d_bytes)},
                           {"refused", pmt::from_uint64(d_refused)},
                           {"dropped", pmt::from_uint64(d_dropped)}});
    }

    int work(int noutput_items, gr_vector_const_void_star & /*input*/,
             gr_vector_void_star &output) override
    {
        /* A sender's last message can arrive after the handler's turn, together with its end. */
        while (const pmt::pmt_t pdu = delete_head_nowait(d_port))
            enqueue(pdu);
        d_has_worked = true;
        while (d_sent == d_samples && !d_waiting.empty())
            start_burst(d_waiting.pop());
        const size_t count = std::min<size_t>(noutput_items, d_samples - d_sent);
        if (count == 0) {
            const int zeros = d_fills_gaps ? noutput_items : 0;
            std::fill_n(static_cast<gr_complex *>(output[0]), zeros, 0);
            return zeros;
        }
        jscc_packet_sender_read(d_sender, d_sent, count, static_cast<float *>(output[0]));
        d_sent += count;
        if (d_sent == d_samples)
            add_item_tag(0, nitems_written(0) + count - 1, pmt::mp("tx_eob"), pmt::PMT_T);
        return static_cast<int>(count);
    }

private:
    void enqueue(const pmt::pmt_t &pdu)
    {
        d_waiting.push(pdu, d_has_worked, *d_logger);
        d_dropped = d_waiting.dropped();
    }

    void start_burst(const pmt::pmt_t &pdu)
    {
        d_sender = d_senders[d_mode].get();
        size_t length = 0;
        d_sent = d_samples = 0;
        try {
            const uint8_t *bytes = pdu_bytes(pdu, length);
            checked(jscc_packet_sender_load, d_sender, bytes, length);
            d_samples = jscc_packet_sender_samples(d_sender, length);
        } catch (const std::exception &error) {
            d_logger->error("PDU {} was not sent: {}", d_packets + ++d_refused, error.what());
            return;
        }
        d_packets++;
        d_bytes += length;
        add_item_tag(0, nitems_written(0), pmt::mp("tx_sob"), pmt::PMT_T);
        add_item_tag(0, nitems_written(0), d_length_key,
                     pmt::from_long(static_cast<long>(d_samples)));
        for (const auto &[key, value] : radio_commands_of(pdu))
            add_item_tag(0, nitems_written(0), key, value);
    }

    std::array<owned_packet_sender, JSCC_PACKET_MODES> d_senders;
    std::atomic<jscc_packet_mode> d_mode;
    const pmt::pmt_t d_length_key;
    const bool d_fills_gaps;
    const pmt::pmt_t d_port = pmt::mp("in");
    pdu_queue d_waiting;
    bool d_has_worked = false;
    jscc_packet_sender *d_sender = nullptr; /* that has the present burst */
    size_t d_samples = 0;
    size_t d_sent = 0;
    std::atomic<uint64_t> d_packets{0};
    std::atomic<uint64_t> d_bytes{0};
    std::atomic<uint64_t> d_refused{0};
    std::atomic<uint64_t> d_dropped{0};
};

packet_transmitter::sptr packet_transmitter::make(const std::string &mode,
                                                  double samples_per_symbol, double peak,
                                                  const std::string &length_tag, bool fills_gaps)
{
    return gnuradio::make_block_sptr<packet_transmitter_impl>(mode, samples_per_symbol, peak,
                                                              length_tag, fills_gaps);
}

} // namespace gr::jscc
