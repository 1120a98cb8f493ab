/* The block that receives PDUs from bursts. */
#include <gnuradio/jscc/receiver.h>

#include "hierarchy.h"
#include "locked_decoder.h"
#include "message_ports.h"
#include "sample_sink.h"
#include "symbol_port.h"

#include <atomic>

namespace gr::jscc {

/* The core's receiver as a sink. It is a part of the hierarchical block that users see. */
class receiver_sink final : public sample_sink, public message_ports, public locked_decoder {
public:
    receiver_sink(const shared_code &code, jscc_receiver_settings settings)
        : block("jscc_receiver", io_signature::make(1, 1, sizeof(gr_complex)),
                io_signature::make(0, 0, 0)),
          d_code(code)
    {
        settings.context = this;
        settings.on_message = [](const jscc_message *message, void *self) {
            static_cast<receiver_sink *>(self)->publish_message(*message);
        };
        settings.on_burst = [](const jscc_burst *burst, const jscc_frame_result *frame,
                               void *self) {
            static_cast<receiver_sink *>(self)->report(*burst, *frame);
        };
        d_receiver.reset(checked(jscc_receiver_create, d_code.get(), &settings));
        register_message_ports();
        message_port_register_out(d_symbols.name);
    }

    /* Calls one of the core's functions between two chunks of samples. */
    template <class Function, class... Arguments>
    void change(Function function, Arguments... arguments)
    {
        const auto lock = lock_for_settings();
        checked(function, d_receiver.get(), arguments...);
    }

    void narrow(double search) { d_search = search; }

    void flush()
    {
        const auto lock = lock_for_settings();
        jscc_receiver_flush(d_receiver.get());
    }

    pmt::pmt_t summary() const
    {
        const std::lock_guard reporting(d_report_mutex);
        return pmt::dict_update(d_bursts.describe(), d_frames.describe());
    }

private:
    jscc_decoder *core_decoder() const override { return jscc_receiver_decoder(d_receiver.get()); }

    void work_samples(const float *samples, size_t count) override
    {
        const auto lock = lock_for_frame();
        jscc_receiver_narrow(d_receiver.get(), d_search);
        jscc_receiver_write(d_receiver.get(), samples, count);
        count_samples(count);
    }

    void work_idle() override
    {
        const auto lock = lock_for_frame();
        jscc_receiver_drain(d_receiver.get());
    }

    void work_end() override
    {
        const auto lock = lock_for_frame();
        jscc_receiver_end(d_receiver.get());
        count_samples(0);
    }

    void count_samples(size_t count)
    {
        const std::lock_guard reporting(d_report_mutex);
        d_bursts.add_samples(count, jscc_receiver_interference(d_receiver.get()));
    }

    void report(const jscc_burst &burst, const jscc_frame_result &frame)
    {
        d_symbols.show(*this, burst);
        if (!pmt::is_null(message_subscribers(d_frames_port)))
            message_port_pub(d_frames_port,
                             with_burst_entries(describe(frame, d_frames.frames), burst));
        const std::lock_guard reporting(d_report_mutex);
        d_bursts.add_burst(burst);
        d_frames.add(frame);
    }

    const shared_code d_code;
    std::unique_ptr<jscc_receiver, destroyer<jscc_receiver_destroy>> d_receiver;
    std::atomic<double> d_search{INFINITY};
    symbol_port d_symbols;
    mutable std::mutex d_report_mutex; /* guards the next two */
    burst_statistics d_bursts;
    frame_counts d_frames;
};

class receiver_impl final : public receiver, public hierarchy {
public:
    receiver_impl(const shared_code &code, const jscc_receiver_settings &settings)
        : hier_block2("jscc_receiver", io_signature::make(1, 1, sizeof(gr_complex)),
                      io_signature::make(0, 0, 0)),
          d_sink(gnuradio::make_block_sptr<receiver_sink>(code, settings))
    {
        connect(self(), 0, d_sink, 0);
        for (const char *port : {"out", "missing", "frames", "symbols"}) {
            message_port_register_hier_out(pmt::mp(port));
            msg_connect(d_sink, port, unowned_self(), port);
        }
    }

    pmt::pmt_t summary() const override { return d_sink->summary(); }
    void set_offset(double offset) override { d_sink->change(jscc_receiver_tune, offset); }
    void narrow(double search) override { d_sink->narrow(search); }
    void set_handler(message_ports::message_handler handler) override
    {
        d_sink->set_handler(std::move(handler));
    }
    void flush() override { d_sink->flush(); }
    void set_threads(int threads) override { d_sink->change(jscc_receiver_set_threads, threads); }
    void set_max_iterations(int limit) override { d_sink->set_max_iterations(limit); }
    int max_iterations() const override { return d_sink->max_iterations(); }
    std::string algorithm() const override { return d_sink->algorithm(); }
    std::string kernel() const override { return d_sink->kernel(); }

private:
    std::vector<basic_block_sptr> parts() const override { return {d_sink}; }

    const std::shared_ptr<receiver_sink> d_sink;
};

receiver::sptr receiver::make(const shared_code &code, const jscc_receiver_settings &settings)
{
    return gnuradio::make_block_sptr<receiver_impl>(code, settings);
}

receiver::sptr receiver::make(const shared_code &code, double p, double samples_per_symbol,
                              int max_iterations, const std::string &algorithm)
{
    return make(code, receiver_settings(p, samples_per_symbol,
                                        decoder_settings(JSCC_P_AUTO, max_iterations, algorithm)));
}

} // namespace gr::jscc
