/* The BPSK demodulator block. */
#include <gnuradio/jscc/demodulator.h>

#include "core.h"
#include "stream_rate.h"

#include <gnuradio/jscc/tags.h>

namespace gr::jscc {

class demodulator_impl final : public demodulator {
public:
    demodulator_impl(std::optional<double> snr_db, double rate, bool complex)
        : sync_block("jscc_demodulator", io_signature::make(1, 2, sample_bytes(complex)),
                     io_signature::make(1, 1, sizeof(float))),
          d_type(sample_type(complex)), d_rate(rate),
          d_estimator(checked(jscc_noise_estimator_create, d_type, window))
    {
        noise_variance(0, rate); /* checks the rate, even when no SNR is given */
        set_snr_db(snr_db);
    }

    void set_snr_db(std::optional<double> snr_db) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        d_given_variance = snr_db ? std::optional(noise_variance(*snr_db, d_rate)) : std::nullopt;
    }

    int work(int noutput_items, gr_vector_const_void_star &input,
             gr_vector_void_star &output) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        const auto *samples = static_cast<const float *>(input[0]);
        const auto *gains = input.size() > 1 ? static_cast<const float *>(input[1]) : nullptr;
        get_tags_in_window(d_tags, 0, 0, noutput_items);
        d_stream_rate.read(d_tags, *d_logger);
        jscc_noise_estimator_update(d_estimator.get(), samples, gains, noutput_items);
        jscc_noise_estimate used = {0, 1}; /* erases a stream with nothing to measure */
        if (jscc_noise_estimator_get(d_estimator.get(), &used))
            tag_estimate(used);
        if (d_given_variance)
            used = {1, *d_given_variance};
        jscc_bpsk_demodulate(d_type, samples, gains, noutput_items, used.amplitude, used.variance,
                             static_cast<float *>(output[0]));
        return noutput_items;
    }

private:
    /* In samples. At -5 dB a symbol this window knows the SNR of real samples to about 0.1 dB; a
     * longer one would follow changes more slowly. */
    static constexpr double window = 1 << 17;
    static constexpr uint64_t tag_spacing = 1 << 14;

    void tag_estimate(jscc_noise_estimate estimate)
    {
        if (nitems_written(0) < d_next_tag)
            return;
        d_next_tag = nitems_written(0) + tag_spacing;
        const double relative = estimate.variance / (estimate.amplitude * estimate.amplitude);
        for (const auto &[key, rate] : {std::pair(tags::source_snr_db, d_stream_rate.get()),
                                        {tags::snr_db, d_stream_rate.get()},
                                        {tags::symbol_snr_db, 1}})
            add_item_tag(0, nitems_written(0), pmt::mp(key),
                         pmt::from_double(jscc_snr_db(relative, rate)));
    }

    const jscc_sample_type d_type;
    const double d_rate;
    const std::unique_ptr<jscc_noise_estimator, destroyer<jscc_noise_estimator_destroy>>
        d_estimator;
    stream_rate d_stream_rate{d_rate};
    std::vector<tag_t> d_tags;
    std::optional<double> d_given_variance;
    uint64_t d_next_tag = 0;
};

demodulator::sptr demodulator::make(std::optional<double> snr_db, double rate, bool complex)
{
    return gnuradio::make_block_sptr<demodulator_impl>(snr_db, rate, complex);
}

} // namespace gr::jscc
