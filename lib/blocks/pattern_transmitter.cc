/* The block that sends a test pattern as bursts. */
#include <gnuradio/jscc/pattern_transmitter.h>

#include "core_pattern.h"

namespace gr::jscc {

class pattern_transmitter_impl final : public pattern_transmitter {
public:
    pattern_transmitter_impl(const pattern &sent, double samples_per_symbol, double peak,
                             const std::string &length_tag)
        : sync_block("jscc_pattern_transmitter", io_signature::make(0, 0, 0),
                     io_signature::make(1, 1, sizeof(gr_complex))),
          d_pattern(sent, nullptr),
          d_sender(checked(jscc_pattern_sender_create, d_pattern.get(), samples_per_symbol, peak)),
          d_copies(jscc_pattern_get_info(d_pattern.get()).copies), d_length_tag(length_tag)
    {
        const jscc_sweep &sweep = d_pattern.settings.sweep;
        for (size_t step = 0; step < sweep.steps; step++)
            d_scaling_db.push_back(jscc_sweep_attenuation(&sweep, step));
        set_min_output_buffer(0, sample_buffer_items);
    }

    void set_scaling(const std::vector<double> &attenuations_db) override
    {
        const auto is_attenuation = [](double value) { return value >= 0; };
        if (attenuations_db.size() != d_scaling_db.size() ||
            !std::all_of(attenuations_db.begin(), attenuations_db.end(), is_attenuation))
            throw std::invalid_argument("the scaling needs 0 dB or more for each of the sweep's " +
                                        std::to_string(d_scaling_db.size()) + " steps");
        const gr::thread::scoped_lock lock(d_setlock);
        d_scaling_db = attenuations_db;
    }

    size_t burst_samples() const override { return jscc_pattern_sender_samples(d_sender.get()); }
    double power() const override { return jscc_pattern_sender_power(d_sender.get()); }

    int work(int noutput_items, gr_vector_const_void_star & /*input*/,
             gr_vector_void_star &output) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        if (d_sent == 0 && !start_burst())
            return WORK_DONE;
        const size_t count = std::min<size_t>(noutput_items, burst_samples() - d_sent);
        jscc_pattern_sender_read(d_sender.get(), d_sent, count, static_cast<float *>(output[0]));
        d_sent = (d_sent + count) % burst_samples();
        if (d_sent == 0)
            add_item_tag(0, nitems_written(0) + count - 1, pmt::mp("tx_eob"), pmt::PMT_T);
        return static_cast<int>(count);
    }

private:
    /* Returns false after the last. */
    bool start_burst()
    {
        const uint64_t frame = d_bursts / d_copies;
        const uint64_t step = d_pattern.given.frames ? frame / d_pattern.given.frames : 0;
        if (step >= std::max<size_t>(d_scaling_db.size(), 1))
            return false;
        jscc_pattern_sender_load(d_sender.get(), frame,
                                 d_scaling_db.empty() ? 0 : d_scaling_db[step]);
        d_bursts++;
        add_item_tag(0, nitems_written(0), pmt::mp("tx_sob"), pmt::PMT_T);
        if (!d_length_tag.empty())
            add_item_tag(0, nitems_written(0), pmt::mp(d_length_tag),
                         pmt::from_long(static_cast<long>(burst_samples())));
        return true;
    }

    const core_pattern d_pattern;
    const std::unique_ptr<jscc_pattern_sender, destroyer<jscc_pattern_sender_destroy>> d_sender;
    const unsigned d_copies;
    const std::string d_length_tag;
    std::vector<double> d_scaling_db;
    uint64_t d_bursts = 0;
    size_t d_sent = 0; /* of the present burst's samples */
};

pattern_transmitter::sptr pattern_transmitter::make(const pattern &sent, double samples_per_symbol,
                                                    double peak, const std::string &length_tag)
{
    return gnuradio::make_block_sptr<pattern_transmitter_impl>(sent, samples_per_symbol, peak,
                                                               length_tag);
}

} // namespace gr::jscc
