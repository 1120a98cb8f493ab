/* The block that decodes packed frames and unpacks their PDUs. */
#include <gnuradio/jscc/pdu_decoder.h>

#include "burst_statistics.h"
#include "frame_counts.h"
#include "frame_sink.h"
#include "locked_decoder.h"
#include "pdu.h"
#include "restart_watch.h"

#include <chrono>
#include <gnuradio/jscc/tags.h>

namespace gr::jscc {

class pdu_decoder_impl final : public pdu_decoder, public frame_sink<float>, public locked_decoder {
public:
    pdu_decoder_impl(const shared_code &code, double p, const jscc_decoder_settings &settings)
        : block("jscc_pdu_decoder", io_signature::make(1, 1, sizeof(float)),
                io_signature::make(0, 0, 0)),
          d_code(code),
          d_unpacker(checked(jscc_unpacker_create, d_code.get(), p, &settings, publish, this))
    {
        set_frame(jscc_packed_frame_bits(d_code.get()));
        for (const pmt::pmt_t &port : {d_out_port, d_missing_port, d_frames_port})
            message_port_register_out(port);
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
        jscc_unpacker_flush(d_unpacker.get());
    }

    void set_threads(int threads) override
    {
        const auto lock = lock_for_settings();
        checked(jscc_unpacker_set_threads, d_unpacker.get(), threads);
    }

private:
    jscc_decoder *core_decoder() const override { return jscc_unpacker_decoder(d_unpacker.get()); }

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
        const size_t count = std::min(waiting, jscc_unpacker_frames_ahead(d_unpacker.get()));
        if (count < 2)
            return 0;
        const auto started = std::chrono::steady_clock::now();
        jscc_unpacker_decode_ahead(d_unpacker.get(), llrs, count);
        add_busy_time(started);
        return count;
    }

    void work_frame(const float *llrs, const std::vector<tag_t> &frame_tags) override
    {
        const auto lock = lock_for_frame();
        const auto started = std::chrono::steady_clock::now();
        const jscc_frame_result result = jscc_unpacker_run(d_unpacker.get(), llrs);
        add_busy_time(started);
        d_restarts.add_frame(result.good, *d_logger);
        const pmt::pmt_t report = describe(result, frame_tags);
        message_port_pub(d_frames_port, report);
        const std::lock_guard reporting(d_report_mutex);
        d_last_frame = report;
        d_counts.add(result);
    }

    void work_end() override { flush(); }

    pmt::pmt_t describe(const jscc_frame_result &result, const std::vector<tag_t> &frame_tags) const
    {
        constexpr const char *kinds[] = {"message", "pattern", "unknown"};
        pmt::pmt_t report = dictionary({{"frame", pmt::from_uint64(frames())},
                                        {"good", pmt::from_bool(result.good)},
                                        {"iterations", pmt::from_long(result.iterations)},
                                        {"kind", pmt::mp(kinds[result.kind])},
                                        {"length", pmt::from_uint64(result.length)},
                                        {"arrived", pmt::from_uint64(result.arrived)},
                                        {"format", pmt::from_long(format_of(result))},
                                        {"passes", pmt::from_long(result.passes)}});
        if (result.mode)
            report = pmt::dict_add(report, pmt::mp("mode_snr_db"),
                                   pmt::from_double(result.mode->snr_db));
        for (const auto &[tag_key, report_key] : d_burst_keys)
            for (const tag_t &tag : frame_tags)
                if (tag.key == tag_key)
                    report = pmt::dict_add(report, report_key, tag.value);
        return report;
    }

    static pmt::pmt_t describe(const jscc_message &message)
    {
        const pmt::pmt_t holes = pmt::make_vector(message.missing_count, pmt::PMT_NIL);
        for (size_t i = 0; i < message.missing_count; i++)
            pmt::vector_set(holes, i,
                            pmt::make_tuple(pmt::from_uint64(message.missing[i].start),
                                            pmt::from_uint64(message.missing[i].length)));
        return dictionary({{"sequence", pmt::from_long(message.sequence)},
                           {"sender", pmt::from_long(message.sender)},
                           {"format", pmt::from_long(message.format)},
                           {"seen", pmt::from_bool(message.seen)},
                           {"frames", pmt::from_uint64(message.frames)},
                           {"failed_frames", pmt::from_uint64(message.failed_frames)},
                           {"mean_iterations", pmt::from_double(message.mean_iterations)},
                           {"missing", holes}});
    }

    static void publish(const jscc_message *message, void *context)
    {
        auto *self = static_cast<pdu_decoder_impl *>(context);
        if (!message->whole && pmt::is_null(self->message_subscribers(self->d_missing_port)))
            self->d_logger->warn("message {} did not arrive whole", message->sequence);
        self->message_port_pub(message->whole ? self->d_out_port : self->d_missing_port,
                               make_pdu(describe(*message), message->bytes, message->length));
    }

    const shared_code d_code;
    const owned_unpacker d_unpacker;
    const pmt::pmt_t d_out_port = pmt::mp("out");
    const pmt::pmt_t d_missing_port = pmt::mp("missing");
    const pmt::pmt_t d_frames_port = pmt::mp("frames");
    const std::vector<std::pair<pmt::pmt_t, pmt::pmt_t>> d_burst_keys = burst_keys();
    restart_watch d_restarts;
    std::atomic<double> d_busy_seconds{0};
    mutable std::mutex d_report_mutex; /* guards the next two */
    frame_counts d_counts;
    pmt::pmt_t d_last_frame = pmt::make_dict();
};

pdu_decoder::sptr pdu_decoder::make(const shared_code &code, double p, int max_iterations,
                                    const std::string &algorithm)
{
    return gnuradio::make_block_sptr<pdu_decoder_impl>(
        code, p, decoder_settings(JSCC_P_AUTO, max_iterations, algorithm));
}

} // namespace gr::jscc
