/* The channel model block. */
#include <gnuradio/jscc/channel.h>

#include "core.h"
#include "raw_errors.h"
#include "stream_rate.h"

#include <gnuradio/jscc/tags.h>
#include <utility>

namespace gr::jscc {

class channel_impl final : public channel {
public:
    channel_impl(double snr_db, double rate, const std::string &model, uint64_t seed, bool complex)
        : sync_block("jscc_channel", io_signature::make(1, 1, sample_bytes(complex)),
                     io_signature::make(1, 2, sample_bytes(complex))),
          d_type(sample_type(complex)), d_channel(create_channel(model, d_type, seed)),
          d_rate(rate), d_snr_db(snr_db), d_variance(noise_variance(snr_db, rate))
    {
        set_tag_propagation_policy(TPP_CUSTOM);
        set_min_output_buffer(0, sample_buffer_items);
        set_min_output_buffer(1, sample_buffer_items);
    }

    void set_snr_db(double snr_db) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        d_variance = noise_variance(snr_db, d_rate);
        d_snr_db = snr_db;
        d_changed = true;
    }

    int work(int noutput_items, gr_vector_const_void_star &input,
             gr_vector_void_star &output) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        /* Tags stay off the gains, or a demodulator would pass each one on twice. */
        get_tags_in_window(d_tags, 0, 0, noutput_items);
        d_stream_rate.read(d_tags, *d_logger);
        for (const tag_t &tag : d_tags)
            add_item_tag(0, tag);
        if (std::exchange(d_changed, false))
            add_item_tag(0, nitems_written(0), pmt::mp(tags::channel_snr_db),
                         pmt::from_double(d_snr_db));
        const auto *sent = static_cast<const float *>(input[0]);
        auto *received = static_cast<float *>(output[0]);
        auto *gains = output.size() > 1 ? static_cast<float *>(output[1]) : nullptr;
        jscc_channel_run(d_channel.get(), nitems_written(0), d_variance, sent, noutput_items,
                         received, gains);
        const size_t errors = jscc_bpsk_count_errors(d_type, sent, received, gains, noutput_items);
        for (const tag_t &tag : raw_error_tags(nitems_written(0), noutput_items, errors))
            add_item_tag(0, tag);
        return noutput_items;
    }

private:
    const jscc_sample_type d_type;
    const owned_channel d_channel;
    const double d_rate;
    stream_rate d_stream_rate{d_rate};
    double d_snr_db;
    double d_variance;
    bool d_changed = true;
    std::vector<tag_t> d_tags;
};

channel::sptr channel::make(double snr_db, double rate, const std::string &model, uint64_t seed,
                            bool complex)
{
    return gnuradio::make_block_sptr<channel_impl>(snr_db, rate, model, seed, complex);
}

} // namespace gr::jscc
