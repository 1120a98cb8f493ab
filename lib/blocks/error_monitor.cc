/* The block that counts errors against the Bernoulli source. */
#include <gnuradio/jscc/error_monitor.h>

#include "core.h"
#include "dictionary.h"
#include "frame_sink.h"

#include <chrono>
#include <cmath>
#include <gnuradio/jscc/tags.h>
#include <mutex>
#include <utility>

namespace gr::jscc {

class error_monitor_impl final : public error_monitor, public frame_sink<uint8_t> {
public:
    error_monitor_impl(size_t frame_bits, double p, uint64_t seed, double interval)
        : block("jscc_error_monitor", io_signature::make(1, 1, 1), io_signature::make(0, 0, 0)),
          d_meter(checked(jscc_meter_create, frame_bits, p, seed)), d_frame_bits(frame_bits),
          d_interval(interval), d_p(p)
    {
        if (!(interval > 0))
            throw std::invalid_argument("the interval must be above 0 seconds");
        set_frame(frame_bits);
        message_port_register_out(d_port);
        message_port_register_in(pmt::mp("reset"));
        set_msg_handler(pmt::mp("reset"), [this](const pmt::pmt_t & /*any*/) { reset(); });
    }

    bool start() override
    {
        const std::lock_guard lock(d_mutex);
        d_reported = clock::now();
        if (d_started == clock::time_point())
            d_started = d_reported;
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
        follow(d_p, p);
    }

    void reset() override
    {
        const std::lock_guard lock(d_mutex);
        jscc_meter_reset(d_meter.get());
    }

    pmt::pmt_t report() const override
    {
        const std::lock_guard lock(d_mutex);
        return describe();
    }

private:
    using clock = std::chrono::steady_clock;
    using seconds = std::chrono::duration<double>;

    struct mean {
        double sum = 0;
        double count = 0;

        void add(double value)
        {
            sum += value;
            count++;
        }
        pmt::pmt_t value() const { return pmt::from_double(count > 0 ? sum / count : NAN); }
    };

    /* What one interval saw. */
    struct recent {
        mean iterations;
        mean p;
        mean snr_db;
        double bits = 0;
        double length = 1; /* in seconds */
    };

    /* Starts the counts again when a setting of the link has changed. */
    void follow(double &setting, double value)
    {
        if (value != setting && !std::isnan(setting))
            jscc_meter_reset(d_meter.get());
        setting = value;
    }

    void read_number(const pmt::pmt_t &key, double value, jscc_decode_result &result)
    {
        if (key == d_iterations_key && value >= 0 && value <= JSCC_MAX_ITERATIONS) {
            result.iterations = static_cast<int>(value);
            d_now.iterations.add(value);
        } else if (key == d_p_key && d_checks_hold.value_or(true)) {
            d_now.p.add(value); /* A failed frame's bits are mostly zeros, whatever the source. */
        } else if (key == d_snr_key) {
            d_now.snr_db.add(value);
        } else if (key == d_position_key) {
            d_snr_per = "symbol"; /* as the burst demodulator counts it */
        } else if (key == d_channel_snr_key) {
            follow(d_channel_snr_db, value);
        } else if (key == d_source_p_key && jscc_meter_set_p(d_meter.get(), value, nullptr)) {
            follow(d_p, value);
        }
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
        /* A codeword that began in an earlier frame reaches into this one. */
        std::optional<bool> all_hold = d_checks_hold;
        for (const tag_t &tag : frame_tags) {
            if (tag.key == d_frame_key && pmt::is_uint64(tag.value)) {
                frame = {pmt::to_uint64(tag.value), 0};
                check_length("the source's", tag.offset, d_latest_source_frame);
            } else if (tag.key == d_remainder_key && pmt::is_integer(tag.value)) {
                frame = {static_cast<uint64_t>(pmt::to_long(tag.value)), JSCC_PATTERN_NUMBERS};
            } else if (tag.key == d_checks_hold_key) {
                d_checks_hold = pmt::is_true(tag.value);
                all_hold = *d_checks_hold && (tag.offset == 0 || all_hold.value_or(true));
                check_length("the code's", tag.offset, d_latest_codeword);
            } else if (pmt::is_real(tag.value) || pmt::is_integer(tag.value)) {
                read_number(tag.key, pmt::to_double(tag.value), result);
            }
        }
        result.checks_hold = all_hold.value_or(false);
        jscc_meter_add(d_meter.get(), bits, frame, all_hold ? &result : nullptr);
        d_position += d_frame_bits;
        d_now.bits += static_cast<double>(d_frame_bits);
        if (clock::now() - d_reported >= d_interval)
            publish();
    }

    void work_end() override
    {
        const std::lock_guard lock(d_mutex);
        if (d_now.bits > 0)
            publish();
    }

    void publish()
    {
        const clock::time_point now = clock::now();
        d_now.length = seconds(now - d_reported).count();
        d_reported = now;
        d_last = std::exchange(d_now, {});
        message_port_pub(d_port, describe());
    }

    pmt::pmt_t describe() const
    {
        const jscc_counts counts = jscc_meter_counts(d_meter.get());
        const jscc_rates rates = jscc_counts_rates(&counts);
        return dictionary({{"seconds", pmt::from_double(seconds(d_reported - d_started).count())},
                           {"frames", pmt::from_uint64(counts.frames)},
                           {"frame_errors", pmt::from_uint64(counts.frame_errors)},
                           {"undetected_errors", pmt::from_uint64(counts.undetected)},
                           {"lost_frames", pmt::from_uint64(counts.lost)},
                           {"bit_errors", pmt::from_uint64(counts.bit_errors)},
                           {"ber", pmt::from_double(rates.ber)},
                           {"fer", pmt::from_double(rates.fer)},
                           {"fer_low", pmt::from_double(rates.fer_low)},
                           {"fer_high", pmt::from_double(rates.fer_high)},
                           {"mean_iterations", d_last.iterations.value()},
                           {"p", d_last.p.value()},
                           {"snr_db", d_last.snr_db.value()},
                           {"snr_per", pmt::mp(d_snr_per)},
                           {"mbit_per_s", pmt::from_double(d_last.bits / d_last.length / 1e6)}});
    }

    const std::unique_ptr<jscc_meter, destroyer<jscc_meter_destroy>> d_meter;
    const size_t d_frame_bits;
    const seconds d_interval;
    const pmt::pmt_t d_port = pmt::mp("report");
    const pmt::pmt_t d_frame_key = pmt::mp(tags::frame);
    const pmt::pmt_t d_remainder_key = pmt::mp(tags::remainder);
    const pmt::pmt_t d_source_p_key = pmt::mp(tags::source_p);
    const pmt::pmt_t d_channel_snr_key = pmt::mp(tags::channel_snr_db);
    const pmt::pmt_t d_snr_key = pmt::mp(tags::snr_db);
    const pmt::pmt_t d_position_key = pmt::mp(tags::position);
    const pmt::pmt_t d_checks_hold_key = pmt::mp(tags::checks_hold);
    const pmt::pmt_t d_iterations_key = pmt::mp(tags::iterations);
    const pmt::pmt_t d_p_key = pmt::mp(tags::p);

    mutable std::mutex d_mutex;
    double d_p;
    double d_channel_snr_db = NAN;
    std::optional<bool> d_checks_hold; /* of the latest codeword */
    uint64_t d_position = 0;           /* of the next frame's first bit */
    std::optional<uint64_t> d_latest_codeword;
    std::optional<uint64_t> d_latest_source_frame;
    bool d_has_warned = false;
    const char *d_snr_per = "source";
    clock::time_point d_started;
    clock::time_point d_reported;
    recent d_now;
    recent d_last;
};

error_monitor::sptr error_monitor::make(size_t frame_bits, double p, uint64_t seed, double interval)
{
    return gnuradio::make_block_sptr<error_monitor_impl>(frame_bits, p, seed, interval);
}

} // namespace gr::jscc
