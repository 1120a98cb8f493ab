/* The block that takes a predicted Doppler shift off the samples. */
#include <gnuradio/jscc/doppler_correction.h>

#include "core.h"

#include <chrono>
#include <utility>

namespace gr::jscc {

class doppler_correction_impl final : public doppler_correction {
public:
    doppler_correction_impl(double sample_rate, const std::string &path, double start_time,
                            double centre)
        : sync_block("jscc_doppler_correction", io_signature::make(1, 1, sizeof(gr_complex)),
                     io_signature::make(1, 1, sizeof(gr_complex))),
          d_sample_rate(sample_rate), d_centre(centre), d_path(path),
          d_table(path.empty() ? nullptr : checked(jscc_doppler_table_load, path.c_str())),
          d_follows_table(d_table)
    {
        d_start_time = d_table && table_extent().first_time >= JSCC_RELATIVE_TIMES ? start_time : 0;
        begin(std::isnan(d_start_time) ? 0 : d_start_time);
        set_min_output_buffer(0, sample_buffer_items);
        message_port_register_in(d_port);
        set_msg_handler(d_port, [this](const pmt::pmt_t &message) { steer(message); });
    }

    jscc_doppler_extent extent() const override { return table_extent(); }

    int work(int noutput_items, gr_vector_const_void_star &input,
             gr_vector_void_star &output) override
    {
        const double seconds = noutput_items / d_sample_rate;
        if (d_follows_table && std::isnan(d_start_time)) {
            const std::chrono::duration<double> now =
                std::chrono::system_clock::now().time_since_epoch();
            d_start_time = now.count() - seconds;
            begin(d_start_time);
        }
        if (d_follows_table)
            check_time(d_start_time + static_cast<double>(nitems_read(0)) / d_sample_rate);
        jscc_doppler_corrector_run(d_corrector.get(), static_cast<const float *>(input[0]),
                                   noutput_items, static_cast<float *>(output[0]));
        return noutput_items;
    }

private:
    jscc_doppler_extent table_extent() const
    {
        return d_table ? jscc_doppler_table_extent(d_table.get())
                       : jscc_doppler_extent{NAN, NAN, NAN};
    }

    void begin(double time)
    {
        d_corrector.reset(
            checked(jscc_doppler_corrector_create, d_sample_rate, d_table.get(), time));
    }

    void check_time(double time)
    {
        constexpr double slack_seconds = 1;
        const double early = table_extent().first_time - time;
        const bool is_late = time > table_extent().last_time + slack_seconds;
        if (nitems_read(0) == 0 && early > slack_seconds)
            d_logger->warn("{} does not cover the first {:.0f} s, which get its first shift",
                           d_path, early);
        if (is_late && !std::exchange(d_was_late, true))
            d_logger->warn("{} does not cover the samples after {:.0f} s, which get its last shift",
                           d_path, std::max(table_extent().last_time - d_start_time, 0.0));
    }

    void steer(const pmt::pmt_t &message)
    {
        pmt::pmt_t value = message;
        if (pmt::is_pair(message) && pmt::eq(pmt::car(message), d_port))
            value = pmt::cdr(message);
        for (pmt::pmt_t rest = message; pmt::is_pair(rest) && pmt::is_pair(pmt::car(rest));
             rest = pmt::cdr(rest))
            value = pmt::eq(pmt::caar(rest), d_port) ? pmt::cdar(rest) : value;
        jscc_error error;
        if (!pmt::is_real(value) && !pmt::is_integer(value))
            d_logger->error("a message was ignored, because it has no frequency");
        else if (!jscc_doppler_corrector_steer(d_corrector.get(), pmt::to_double(value) - d_centre,
                                               &error))
            d_logger->error("a message was ignored: {}", error.message);
        else
            d_follows_table = false;
    }

    const pmt::pmt_t d_port = pmt::mp("freq");
    const double d_sample_rate;
    const double d_centre;
    const std::string d_path;
    const std::unique_ptr<jscc_doppler_table, destroyer<jscc_doppler_table_destroy>> d_table;
    std::unique_ptr<jscc_doppler_corrector, destroyer<jscc_doppler_corrector_destroy>> d_corrector;
    double d_start_time = 0;
    bool d_follows_table;
    bool d_was_late = false;
};

doppler_correction::sptr doppler_correction::make(double sample_rate, const std::string &path,
                                                  double start_time, double centre)
{
    return gnuradio::make_block_sptr<doppler_correction_impl>(sample_rate, path, start_time,
                                                              centre);
}

} // namespace gr::jscc
