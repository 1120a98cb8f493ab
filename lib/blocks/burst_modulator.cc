/* The block that turns packed frames into bursts of samples. */
#include <gnuradio/jscc/burst_modulator.h>

#include "core.h"

#include <gnuradio/jscc/tags.h>

#include <algorithm>

namespace gr::jscc {

/* A burst may be far longer than a buffer, so it leaves in parts. Its frame's last bit stays in the
 * input until then, because GNU Radio ends a block whose input is empty and done. */
class burst_modulator_impl final : public burst_modulator {
public:
    burst_modulator_impl(const shared_code &code, double samples_per_symbol, double peak,
                         const std::string &length_tag)
        : block("jscc_burst_modulator", io_signature::make(1, 1, 1),
                io_signature::make(1, 1, sizeof(gr_complex))),
          d_sender(checked(jscc_burst_sender_create, code.get(), samples_per_symbol, peak)),
          d_length_tag(length_tag), d_frame(jscc_packed_frame_bits(code.get()))
    {
        set_min_output_buffer(0, sample_buffer_items);
        set_relative_rate(burst_samples(), d_frame.size());
        set_tag_propagation_policy(TPP_DONT);
    }

    size_t burst_samples() const override { return jscc_burst_sender_samples(d_sender.get()); }
    double power() const override { return jscc_burst_sender_power(d_sender.get()); }

    bool start() override
    {
        d_taken = d_sent = 0;
        return true;
    }

    void forecast(int /*noutput_items*/, gr_vector_int &required) override { required[0] = 1; }

    int general_work(int noutput_items, gr_vector_int &ninput_items,
                     gr_vector_const_void_star &input, gr_vector_void_star &output) override
    {
        if (d_taken < d_frame.size() &&
            !take_bits(static_cast<const uint8_t *>(input[0]), ninput_items[0]))
            return 0;
        const size_t count = std::min<size_t>(noutput_items, burst_samples() - d_sent);
        jscc_burst_sender_read(d_sender.get(), d_sent, count, static_cast<float *>(output[0]));
        d_sent += count;
        if (d_sent == burst_samples()) {
            add_item_tag(0, nitems_written(0) + count - 1, pmt::mp("tx_eob"), pmt::PMT_T);
            d_taken = d_sent = 0;
            consume_each(1);
        }
        return static_cast<int>(count);
    }

private:
    /* Returns whether the frame is whole, and then starts its burst. */
    bool take_bits(const uint8_t *bits, size_t available)
    {
        if (d_taken == 0)
            get_tags_in_window(d_tags, 0, 0, 1);
        const size_t count = std::min(available, d_frame.size() - d_taken);
        std::copy_n(bits, count, d_frame.data() + d_taken);
        d_taken += count;
        const bool is_whole = d_taken == d_frame.size();
        consume_each(static_cast<int>(count) - is_whole);
        if (is_whole)
            start_burst();
        return is_whole;
    }

    void start_burst()
    {
        jscc_burst_sender_load(d_sender.get(), d_frame.data());
        add_item_tag(0, nitems_written(0), pmt::mp("tx_sob"), pmt::PMT_T);
        if (!d_length_tag.empty())
            add_item_tag(0, nitems_written(0), pmt::mp(d_length_tag),
                         pmt::from_long(static_cast<long>(burst_samples())));
        for (const tag_t &tag : d_tags)
            for (const char *name : tags::radio_commands)
                if (pmt::is_symbol(tag.key) && pmt::symbol_to_string(tag.key) == name)
                    add_item_tag(0, nitems_written(0), tag.key, tag.value);
    }

    const std::unique_ptr<jscc_burst_sender, destroyer<jscc_burst_sender_destroy>> d_sender;
    const std::string d_length_tag;
    std::vector<uint8_t> d_frame;
    std::vector<tag_t> d_tags; /* of its first bit */
    size_t d_taken = 0;        /* of its bits */
    size_t d_sent = 0;         /* of its burst's samples */
};

burst_modulator::sptr burst_modulator::make(const shared_code &code, double samples_per_symbol,
                                            double peak)
{
    return make(code, samples_per_symbol, peak, "");
}

burst_modulator::sptr burst_modulator::make(const shared_code &code, double samples_per_symbol,
                                            double peak, const std::string &length_tag)
{
    return gnuradio::make_block_sptr<burst_modulator_impl>(code, samples_per_symbol, peak,
                                                           length_tag);
}

} // namespace gr::jscc
