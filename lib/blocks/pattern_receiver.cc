/* The block that measures a test pattern's error rates against the SNR. */
#include <gnuradio/jscc/pattern_receiver.h>

#include "core_pattern.h"
#include "error_report.h"
#include "sample_sink.h"
#include "symbol_port.h"

#include <array>
#include <atomic>
#include <mutex>

namespace gr::jscc {

class pattern_receiver_impl final : public pattern_receiver, public sample_sink {
public:
    pattern_receiver_impl(const pattern &sent, jscc_pattern_receiver_settings settings,
                          const jscc_decoder_settings &decoder, double interval)
        : block("jscc_pattern_receiver", io_signature::make(1, 1, sizeof(gr_complex)),
                io_signature::make(0, 0, 0)),
          d_pattern(sent, &decoder), d_is_live(settings.timeout_samples > 0), d_report(interval)
    {
        settings.max_frames = sent.frames;
        settings.context = this;
        settings.on_burst = [](const jscc_burst *burst, void *self) {
            static_cast<pattern_receiver_impl *>(self)->take_burst(*burst);
        };
        settings.on_frame = [](const jscc_point *frame, const jscc_decode_result *result,
                               void *self) {
            static_cast<pattern_receiver_impl *>(self)->take_frame(*frame, *result);
        };
        d_receiver.reset(checked(jscc_pattern_receiver_create, d_pattern.get(), &settings));
        set_chunk(static_cast<int>(8192 * settings.samples_per_symbol));
        for (const pmt::pmt_t &port : {d_report.port, d_frames_port, d_symbols.name})
            message_port_register_out(port);
    }

    bool start() override
    {
        const auto lock = lock_in_turn();
        d_report.start();
        return sample_sink::start();
    }

    bool stop() override
    {
        const auto lock = lock_in_turn();
        jscc_pattern_receiver_stop(d_receiver.get());
        publish();
        return true;
    }

    void set_offset(double offset) override
    {
        const auto lock = lock_in_turn();
        checked(jscc_pattern_receiver_tune, d_receiver.get(), offset);
    }

    void narrow(double search) override { d_search = search; }

    void reset() override
    {
        const auto lock = lock_in_turn();
        if (d_pattern.settings.sweep.steps == 0)
            jscc_curve_reset(status().curve);
    }

    pmt::pmt_t report() const override
    {
        const auto lock = lock_in_turn();
        return describe();
    }

    pmt::pmt_t summary() const override
    {
        const auto lock = lock_in_turn();
        return d_bursts.describe();
    }

private:
    /* Everyone queues at the first mutex, so that a busy block cannot starve a caller. */
    std::unique_lock<std::mutex> lock_in_turn() const
    {
        const std::lock_guard queued(d_queue);
        return std::unique_lock(d_mutex);
    }

    jscc_pattern_status status() const { return jscc_pattern_receiver_status(d_receiver.get()); }

    void work_samples(const float *samples, size_t count) override
    {
        const auto lock = lock_in_turn();
        jscc_pattern_receiver_narrow(d_receiver.get(), d_search);
        jscc_pattern_receiver_write(d_receiver.get(), samples, count);
        d_bursts.add_samples(count, status().interference);
        if (status().is_complete)
            finish();
        else if (d_report.is_due())
            publish();
    }

    /* A radio's samples end only if it fails, which loses no frame. */
    void work_end() override
    {
        const auto lock = lock_in_turn();
        if (!d_is_live)
            jscc_pattern_receiver_end(d_receiver.get());
        publish();
    }

    void take_burst(const jscc_burst &burst)
    {
        d_bursts.add_burst(burst);
        d_symbols.show(*this, burst);
    }

    void take_frame(const jscc_point &frame, const jscc_decode_result &result)
    {
        d_report.now.iterations.add(result.iterations);
        if (result.checks_hold)
            d_report.now.p.add(result.p);
        if (std::isfinite(frame.snr_db))
            d_report.now.snr_db.add(frame.snr_db);
        d_report.now.bits += static_cast<double>(frame.counts.bits);
        if (pmt::is_null(message_subscribers(d_frames_port)))
            return;
        const jscc_counts &counts = frame.counts;
        const double raw_ber =
            static_cast<double>(frame.raw_errors) / static_cast<double>(frame.raw_bits);
        message_port_pub(
            d_frames_port,
            dictionary({{"frame", pmt::from_uint64(frame.first_frame)},
                        {"lost_before", pmt::from_uint64(counts.lost)},
                        {"attenuation_db", pmt::from_double(frame.attenuation_db)},
                        {"snr_db", pmt::from_double(frame.snr_db)},
                        {"raw_ber", pmt::from_double(raw_ber)},
                        {"raw_ber_theory", pmt::from_double(jscc_bpsk_ber(frame.snr_db))},
                        {"frame_error", pmt::from_bool(counts.frame_errors > counts.lost)},
                        {"bit_errors", pmt::from_uint64(counts.bit_errors)},
                        {"checks_hold", pmt::from_bool(result.checks_hold)},
                        {"iterations", pmt::from_long(result.iterations)}}));
    }

    /* Reports only if a frame has been counted since the last time. */
    void publish()
    {
        const uint64_t frames = jscc_curve_total(status().curve).counts.frames;
        if (std::exchange(d_published_frames, frames) == frames && d_report.now.bits == 0)
            return;
        d_report.end_interval();
        message_port_pub(d_report.port, describe());
    }

    pmt::pmt_t describe() const
    {
        const jscc_pattern_status own = status();
        std::array<jscc_error, JSCC_MAX_PATTERN_WARNINGS> warnings{};
        const size_t count = jscc_pattern_receiver_warnings(d_receiver.get(), warnings.data());
        pmt::pmt_t listed = pmt::make_vector(count, pmt::PMT_NIL);
        for (size_t i = 0; i < count; i++)
            pmt::vector_set(listed, i, pmt::mp(warnings[i].message));
        return pmt::dict_update(
            d_report.describe(jscc_curve_total(own.curve), own.curve, "symbol", 0),
            dictionary({{"pattern", d_pattern.describe()},
                        {"complete", pmt::from_bool(own.is_complete)},
                        {"plans_differ", pmt::from_bool(own.sweeps_differ)},
                        {"foreign_frames", pmt::from_uint64(own.foreign_frames)},
                        {"unknown_frames", pmt::from_uint64(own.unknown_frames)},
                        {"warnings", listed}}));
    }

    const core_pattern d_pattern;
    const bool d_is_live;
    const pmt::pmt_t d_frames_port = pmt::mp("frames");
    std::atomic<double> d_search{INFINITY};

    mutable std::mutex d_queue;
    mutable std::mutex d_mutex; /* guards the rest */
    std::unique_ptr<jscc_pattern_receiver, destroyer<jscc_pattern_receiver_destroy>> d_receiver;
    error_report d_report;
    uint64_t d_published_frames = 0;
    burst_statistics d_bursts;
    symbol_port d_symbols;
};

pattern_receiver::sptr pattern_receiver::make(const pattern &sent,
                                              const jscc_pattern_receiver_settings &settings,
                                              const jscc_decoder_settings &decoder, double interval)
{
    return gnuradio::make_block_sptr<pattern_receiver_impl>(sent, settings, decoder, interval);
}

} // namespace gr::jscc
