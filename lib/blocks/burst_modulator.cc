/* The block that turns packed frames into bursts of samples. */
#include <gnuradio/jscc/burst_modulator.h>

#include "core.h"
#include "frame_block.h"

#include <gnuradio/jscc/tags.h>

namespace gr::jscc {

class burst_modulator_impl final : public burst_modulator, public serial_frame_block {
public:
    burst_modulator_impl(const shared_code &code, double samples_per_symbol, double peak)
        : block("jscc_burst_modulator", io_signature::make(1, 1, 1),
                io_signature::make(1, 1, sizeof(gr_complex))),
          d_sender(checked(jscc_burst_sender_create, code.get(), samples_per_symbol, peak))
    {
        set_frames(jscc_packed_frame_bits(code.get()), burst_samples());
        set_tag_propagation_policy(TPP_DONT);
    }

    size_t burst_samples() const override { return jscc_burst_sender_samples(d_sender.get()); }
    double power() const override { return jscc_burst_sender_power(d_sender.get()); }

private:
    void work_frame(const void *input, size_t from, gr_vector_void_star &output, size_t to) override
    {
        jscc_burst_sender_run(d_sender.get(), static_cast<const uint8_t *>(input) + from,
                              static_cast<float *>(output[0]) + 2 * to);
        const uint64_t first = nitems_written(0) + to;
        add_item_tag(0, first, d_start_key, pmt::PMT_T);
        add_item_tag(0, first + burst_samples() - 1, d_end_key, pmt::PMT_T);
        get_tags_in_window(d_tags, 0, from, from + 1);
        for (const tag_t &tag : d_tags)
            for (const char *name : tags::radio_commands)
                if (pmt::is_symbol(tag.key) && pmt::symbol_to_string(tag.key) == name)
                    add_item_tag(0, first, tag.key, tag.value);
    }

    const std::unique_ptr<jscc_burst_sender, destroyer<jscc_burst_sender_destroy>> d_sender;
    const pmt::pmt_t d_start_key = pmt::mp("tx_sob");
    const pmt::pmt_t d_end_key = pmt::mp("tx_eob");
    std::vector<tag_t> d_tags;
};

burst_modulator::sptr burst_modulator::make(const shared_code &code, double samples_per_symbol,
                                            double peak)
{
    return gnuradio::make_block_sptr<burst_modulator_impl>(code, samples_per_symbol, peak);
}

} // namespace gr::jscc
