/* The block that decodes packed frames and unpacks their PDUs. */
#include <gnuradio/jscc/pdu_decoder.h>

#include "burst_statistics.h"
#include "frame_sink.h"
#include "locked_decoder.h"
#include "message_ports.h"
#include "restart_watch.h"

#include <chrono>
#include <gnuradio/jscc/tags.h>

namespace gr::jscc {

class pdu_decoder_impl final : public pdu_decoder,
                               public frame_sink<float>,
                               public message_ports,
                               public locked_decoder {
public:
    pdu_decoder_impl(const shared_code &code, double p, const jscc_decoder_settings &settings)
        : block("jscc_pdu_decoder", io_signature::make(1, 1, sizeof(float)),
                io_signature::make(0, 0, 0)),
          d_code(code),
          d_deframer(checked(jscc_unpacker_create, d_code.get(), p, &settings, publish, this))
    {
        set_frame(jscc_packed_frame_bits(d_code.get()));
        register_message_ports();
    }

    bool start() override
    {
        d_restarts.start();
        return frame_sink::start();
    }

    uint64_t frames() const override { return counts().frames; }
    uint64_t failed_frames() const override { return counts().failed; }
    pmt::pmt_t summary() const override { return counts().describe(); }
    double busy_seconds() const override { return d_busy_seconds; }

    pmt::pmt_t last_frame() const override
    {
        const std::lock_guard reporting(d_report_mutex);
        return d_last_frame;
    }

    void flush() override
    {
        const auto lock = lock_for_frame();
        jscc_unpacker_flush(d_deframer.get());
    }

    void set_threads(int threads) override
    {
        const auto lock = lock_for_settings();
        checked(jscc_unpacker_set_threads, d_deframer.get(), threads);
    }

private:
    jscc_decoder *core_decoder() const override { return jscc_unpacker_decoder(d_deframer.get()); }

    frame_counts counts() const
    {
        const std::lock_guard reporting(d_report_mutex);
        return d_counts;
    }

    void add_busy_time(std::chrono::steady_clock::time_point started)
    {
        const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - started;
        d_busy_seconds = d_busy_seconds + spent.count();
    }

    size_t look_ahead(const float *llrs, size_t waiting) override
    {
        const auto lock = lock_for_frame();
        const size_t count = std::min(waiting, jscc_unpacker_frames_ahead(d_deframer.get()));
        if (count < 2)
            return 0;
        const auto started = std::chrono::steady_clock::now();
        jscc_unpacker_decode_ahead(d_deframer.get(), llrs, count);
        add_busy_time(started);
        return count;
    }

    void work_frame(const float *llrs, const std::vector<tag_t> &frame_tags) override
    {
        const auto lock = lock_for_frame();
        const auto started = std::chrono::steady_clock::now();
        const jscc_frame_result result = jscc_unpacker_run(d_deframer.get(), llrs);
        add_busy_time(started);
        d_restarts.add_frame(result.good, *d_logger);
        const pmt::pmt_t report = with_tags(describe(result, frames()), frame_tags);
        message_port_pub(d_frames_port, report);
        const std::lock_guard reporting(d_report_mutex);
        d_last_frame = report;
        d_counts.add(result);
    }

    void work_end() override { flush(); }

    pmt::pmt_t with_tags(pmt::pmt_t report, const std::vector<tag_t> &frame_tags) const
    {
        for (const auto &[tag_key, report_key] : d_burst_keys)
            for (const tag_t &tag : frame_tags)
                if (tag.key == tag_key)
                    report = pmt::dict_add(report, report_key, tag.value);
        return report;
    }

    static void publish(const jscc_message *message, void *self)
    {
        static_cast<pdu_decoder_impl *>(self)->publish_message(*message);
    }

    const shared_code d_code;
    const owned_deframer d_deframer;
    const std::vector<std::pair<pmt::pmt_t, pmt::pmt_t>> d_burst_keys = burst_keys();
    restart_watch d_restarts;
    std::atomic<double> d_busy_seconds{0};
    mutable std::mutex d_report_mutex; /* guards the next two */
    frame_counts d_counts;
    pmt::pmt_t d_last_frame = pmt::make_dict();
};

pdu_decoder::sptr pdu_decoder::make(const shared_code &code, double p,
                                    const jscc_decoder_settings &settings)
{
    return gnuradio::make_block_sptr<pdu_decoder_impl>(code, p, settings);
}

pdu_decoder::sptr pdu_decoder::make(const shared_code &code, double p, int max_iterations,
                                    const std::string &algorithm)
{
    return make(code, p, decoder_settings(JSCC_P_AUTO, max_iterations, algorithm));
}

} // namespace gr::jscc
