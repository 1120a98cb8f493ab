/* The block that counts errors against the Bernoulli source. */
#include <gnuradio/jscc/error_monitor.h>

#include "core.h"
#include "error_report.h"
#include "frame_sink.h"

#include <cmath>
#include <gnuradio/jscc/tags.h>
#include <mutex>
#include <utility>

namespace gr::jscc {

class error_monitor_impl final : public error_monitor, public frame_sink<uint8_t> {
public:
    error_monitor_impl(size_t frame_bits, double p, uint64_t seed, double interval)
        : block("jscc_error_monitor", io_signature::make(1, 1, 1), io_signature::make(0, 0, 0)),
          d_meter(checked(jscc_meter_create, frame_bits, p, seed)),
          d_curve(checked(jscc_curve_create, &no_sweep)), d_frame_bits(frame_bits),
          d_report(interval), d_p(p)
    {
        set_frame(frame_bits);
        message_port_register_out(d_report.port);
        message_port_register_in(pmt::mp("reset"));
        set_msg_handler(pmt::mp("reset"), [this](const pmt::pmt_t & /*any*/) { reset(); });
    }

    bool start() override
    {
        const std::lock_guard lock(d_mutex);
        d_report.start();
        return frame_sink::start();
    }

    bool stop() override
    {
        work_end();
        return true;
    }

    void set_p(double p) override
    {
        const std::lock_guard lock(d_mutex);
        checked(jscc_meter_set_p, d_meter.get(), p);
        follow_p(p);
    }

    void reset() override
    {
        const std::lock_guard lock(d_mutex);
        restart_counts();
        jscc_curve_reset(d_curve.get());
    }

    pmt::pmt_t report() const override
    {
        const std::lock_guard lock(d_mutex);
        return describe();
    }

private:
    static constexpr jscc_sweep no_sweep{};

    void restart_counts()
    {
        jscc_meter_reset(d_meter.get());
        jscc_curve_start_point(d_curve.get());
        d_total = {};
    }

    /* Frames of another p lie on another curve. */
    void follow_p(double p)
    {
        if (std::exchange(d_p, p) == p)
            return;
        restart_counts();
        jscc_curve_reset(d_curve.get());
    }

    /* Returns whether the SNR has changed. */
    bool follow_channel(double snr_db)
    {
        const double earlier = std::exchange(d_channel_snr_db, snr_db);
        if (snr_db == earlier || std::isnan(earlier))
            return false;
        restart_counts();
        return true;
    }

    void read_number(const pmt::pmt_t &key, double value, jscc_decode_result &result)
    {
        if (key == d_iterations_key && value >= 0 && value <= JSCC_MAX_ITERATIONS) {
            result.iterations = static_cast<int>(value);
            d_report.now.iterations.add(value);
        } else if (key == d_p_key && d_checks_hold.value_or(true)) {
            /* A failed frame's bits are mostly zeros, whatever the source. */
            d_report.now.p.add(value);
        } else if (key == d_snr_key) {
            d_report.now.snr_db.add(d_snr_db = value);
        } else if (key == d_symbol_snr_key) {
            d_symbol_snr_db = value;
        } else if (key == d_position_key) {
            d_has_bursts = true;
        } else if (key == d_source_p_key && jscc_meter_set_p(d_meter.get(), value, nullptr)) {
            follow_p(value);
        }
    }

    /* A simulated channel's own SNR has no lag, unlike the demodulator's estimate. */
    void count_frame(const uint8_t *bits, jscc_frame_number number,
                     const jscc_decode_result *result, jscc_point frame)
    {
        frame.counts =
            jscc_meter_add_frame(d_meter.get(), bits, number, result, &frame.first_frame);
        frame.snr_db = d_has_bursts || std::isnan(d_channel_snr_db) ? d_snr_db : d_channel_snr_db;
        jscc_curve_add(d_curve.get(), &frame);
        d_total.counts = jscc_meter_counts(d_meter.get());
        d_total.raw_bits += frame.raw_bits;
        d_total.raw_errors += frame.raw_errors;
    }

    /* A frame that was sent partly at each of two SNRs belongs to the counts of neither. */
    void skip_frame(const uint8_t *bits, jscc_frame_number number, const jscc_decode_result *result)
    {
        jscc_meter_add(d_meter.get(), bits, number, result);
        restart_counts();
    }

    /* Takes the start of one of the stream's own frames, and warns if those have another length. */
    void check_length(const char *whose, uint64_t offset, std::optional<uint64_t> &latest)
    {
        const uint64_t position = d_position + offset;
        if (latest && position - *latest != d_frame_bits && !std::exchange(d_has_warned, true))
            d_logger->warn("{} frames have {} bits, but this block counts frames of {}; give the "
                           "source and the monitor the code's k",
                           whose, position - *latest, d_frame_bits);
        latest = position;
    }

    void work_frame(const uint8_t *bits, const std::vector<tag_t> &frame_tags) override
    {
        const std::lock_guard lock(d_mutex);
        jscc_frame_number frame = {0, 1};
        jscc_decode_result result{};
        jscc_point raw{};
        bool has_two_snrs = false;
        /* A codeword that began in an earlier frame reaches into this one. */
        std::optional<bool> all_hold = d_checks_hold;
        for (const tag_t &tag : frame_tags) {
            const bool is_number = pmt::is_real(tag.value) || pmt::is_integer(tag.value);
            if (tag.key == d_frame_key && pmt::is_uint64(tag.value)) {
                frame = {pmt::to_uint64(tag.value), 0};
                check_length("the source's", tag.offset, d_latest_source_frame);
            } else if (tag.key == d_number_modulo_64_key && pmt::is_integer(tag.value)) {
                frame = {static_cast<uint64_t>(pmt::to_long(tag.value)), JSCC_PATTERN_NUMBERS};
            } else if (tag.key == d_checks_hold_key) {
                d_checks_hold = pmt::is_true(tag.value);
                all_hold = *d_checks_hold && (tag.offset == 0 || all_hold.value_or(true));
                check_length("the code's", tag.offset, d_latest_codeword);
            } else if (tag.key == d_raw_bits_key && pmt::is_uint64(tag.value)) {
                raw.raw_bits += pmt::to_uint64(tag.value);
            } else if (tag.key == d_raw_errors_key && pmt::is_uint64(tag.value)) {
                raw.raw_errors += pmt::to_uint64(tag.value);
            } else if (tag.key == d_channel_snr_key && is_number) {
                has_two_snrs |= follow_channel(pmt::to_double(tag.value)) && tag.offset > 0;
            } else if (is_number) {
                read_number(tag.key, pmt::to_double(tag.value), result);
            }
        }
        result.checks_hold = all_hold.value_or(false);
        if (has_two_snrs)
            skip_frame(bits, frame, all_hold ? &result : nullptr);
        else
            count_frame(bits, frame, all_hold ? &result : nullptr, raw);
        d_position += d_frame_bits;
        d_report.now.bits += static_cast<double>(d_frame_bits);
        if (d_report.is_due())
            publish();
    }

    void work_end() override
    {
        const std::lock_guard lock(d_mutex);
        if (d_report.now.bits > 0)
            publish();
    }

    void publish()
    {
        d_report.end_interval();
        message_port_pub(d_report.port, describe());
    }

    /* The burst demodulator counts the SNR per symbol. */
    pmt::pmt_t describe() const
    {
        const pmt::pmt_t entries = d_report.describe(
            d_total, d_curve.get(), d_has_bursts ? "symbol" : "source", d_symbol_snr_db - d_snr_db);
        return pmt::dict_add(entries, pmt::mp("source_p"), pmt::from_double(d_p));
    }

    const std::unique_ptr<jscc_meter, destroyer<jscc_meter_destroy>> d_meter;
    const std::unique_ptr<jscc_curve, destroyer<jscc_curve_destroy>> d_curve;
    const size_t d_frame_bits;
    const pmt::pmt_t d_raw_bits_key = pmt::mp(tags::raw_bits);
    const pmt::pmt_t d_raw_errors_key = pmt::mp(tags::raw_errors);
    const pmt::pmt_t d_symbol_snr_key = pmt::mp(tags::symbol_snr_db);
    const pmt::pmt_t d_frame_key = pmt::mp(tags::frame);
    const pmt::pmt_t d_number_modulo_64_key = pmt::mp(tags::remainder);
    const pmt::pmt_t d_source_p_key = pmt::mp(tags::source_p);
    const pmt::pmt_t d_channel_snr_key = pmt::mp(tags::channel_snr_db);
    const pmt::pmt_t d_snr_key = pmt::mp(tags::snr_db);
    const pmt::pmt_t d_position_key = pmt::mp(tags::position);
    const pmt::pmt_t d_checks_hold_key = pmt::mp(tags::checks_hold);
    const pmt::pmt_t d_iterations_key = pmt::mp(tags::iterations);
    const pmt::pmt_t d_p_key = pmt::mp(tags::p);

    mutable std::mutex d_mutex;
    error_report d_report;
    jscc_point d_total{}; /* since the latest change */
    double d_p;
    double d_snr_db = NAN; /* the demodulator's latest estimates */
    double d_symbol_snr_db = NAN;
    double d_channel_snr_db = NAN;
    std::optional<bool> d_checks_hold; /* of the latest codeword */
    uint64_t d_position = 0;           /* of the next frame's first bit */
    std::optional<uint64_t> d_latest_codeword;
    std::optional<uint64_t> d_latest_source_frame;
    bool d_has_warned = false;
    bool d_has_bursts = false;
};

error_monitor::sptr error_monitor::make(size_t frame_bits, double p, uint64_t seed, double interval)
{
    return gnuradio::make_block_sptr<error_monitor_impl>(frame_bits, p, seed, interval);
}

} // namespace gr::jscc
