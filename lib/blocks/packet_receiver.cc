/* The block that receives packets, and learns their stream. */
#include <gnuradio/jscc/packet_receiver.h>

#include "core.h"
#include "packet_report.h"
#include "pdu.h"
#include "sample_sink.h"
#include "symbol_port.h"

#include <atomic>
#include <filesystem>
#include <mutex>

namespace gr::jscc {

class packet_receiver_impl final : public packet_receiver, public sample_sink {
public:
    packet_receiver_impl(jscc_packet_receiver_settings settings, bool learning,
                         const std::string &model_file)
        : block("jscc_packet_receiver", io_signature::make(1, 1, sizeof(gr_complex)),
                io_signature::make(0, 0, 0)),
          d_model_file(model_file), d_model(open_model(learning, model_file)),
          d_symbol_rate(settings.symbol_rate),
          d_sample_rate(settings.symbol_rate * settings.samples_per_symbol),
          d_start_time(settings.start_time)
    {
        settings.model = d_model.get();
        settings.start_time = 0;
        settings.context = this;
        settings.on_packet = [](const jscc_received_packet *packet, const jscc_burst *burst,
                                void *self) {
            static_cast<packet_receiver_impl *>(self)->report(*packet, *burst);
        };
        d_receiver.reset(checked(jscc_packet_receiver_create, &settings));
        d_saved_packets = d_model_packets = model_packets();
        set_chunk(static_cast<int>(2048 * settings.samples_per_symbol));
        for (const pmt::pmt_t &port : {d_out_port, d_frames_port, d_symbols.name})
            message_port_register_out(port);
    }

    pmt::pmt_t learn(const std::string &path) override
    {
        if (!d_model)
            throw std::invalid_argument("a receiver without learning cannot learn from a log");
        const owned_packet_log log(checked(jscc_packet_log_read, path.c_str()));
        const std::lock_guard lock(d_mutex);
        for (const jscc_logged_packet *one = log->packets; one < log->packets + log->count; one++)
            checked(jscc_source_model_learn, d_model.get(), one->bytes, one->length, NAN, nullptr);
        count_samples(0);
        return dictionary({{"packets", pmt::from_uint64(log->count)},
                           {"skipped", pmt::from_uint64(log->faults)},
                           {"first_fault", pmt::mp(log->first_fault.message)}});
    }

    void save_model() override
    {
        const std::lock_guard lock(d_mutex);
        d_saved = clock::now();
        if (d_model_file.empty() || model_packets() == d_saved_packets)
            return;
        checked(jscc_source_model_save, d_model.get(), d_model_file.c_str());
        d_saved_packets = model_packets();
    }

    void set_offset(double offset) override
    {
        const std::lock_guard lock(d_mutex);
        checked(jscc_packet_receiver_tune, d_receiver.get(), offset);
    }

    void narrow(double search) override { d_search = search; }

    pmt::pmt_t summary() const override
    {
        const std::lock_guard reporting(d_report_mutex);
        return pmt::dict_update(
            d_bursts.describe(),
            dictionary(
                {{"packets", pmt::from_uint64(d_packets)},
                 {"learnt_packets", pmt::from_uint64(d_learnt_packets)},
                 {"failed_bursts", pmt::from_uint64(d_failed_bursts)},
                 {"model_packets", pmt::from_uint64(d_model_packets)},
                 {"surprise", pmt::from_double(d_surprise / static_cast<double>(d_packets))}}));
    }

    bool stop() override
    {
        save_or_complain();
        return true;
    }

private:
    using clock = std::chrono::steady_clock;
    static constexpr std::chrono::seconds saving_period{5};

    static owned_source_model open_model(bool learning, const std::string &file)
    {
        std::error_code unknown;
        if (!learning && !file.empty())
            throw std::invalid_argument("a receiver without learning takes no model file");
        if (!learning)
            return nullptr;
        if (!file.empty())
            open_output(file); /* This finds out now whether it can be written later. */
        return owned_source_model(std::filesystem::exists(file, unknown)
                                      ? checked(jscc_source_model_load, file.c_str())
                                      : checked(jscc_source_model_create));
    }

    uint64_t model_packets() const
    {
        return d_model ? jscc_source_model_packets(d_model.get()) : 0;
    }

    void save_or_complain()
    {
        try {
            save_model();
            d_has_complained = false;
        } catch (const std::exception &error) {
            if (!std::exchange(d_has_complained, true))
                d_logger->error("the model was not saved: {}", error.what());
        }
    }

    void work_samples(const float *samples, size_t count) override
    {
        std::unique_lock lock(d_mutex);
        const std::chrono::duration<double> now =
            std::chrono::system_clock::now().time_since_epoch();
        if (std::isnan(d_start_time))
            d_start_time = now.count() - static_cast<double>(count) / d_sample_rate;
        jscc_packet_receiver_narrow(d_receiver.get(), d_search);
        jscc_error error;
        if (!jscc_packet_receiver_write(d_receiver.get(), samples, count, &error))
            d_logger->error("{}", error.message);
        count_samples(count);
        const bool is_due = clock::now() - d_saved > saving_period;
        lock.unlock();
        if (is_due)
            save_or_complain();
    }

    void work_end() override
    {
        const std::lock_guard lock(d_mutex);
        jscc_error error;
        if (!jscc_packet_receiver_end(d_receiver.get(), &error))
            d_logger->error("{}", error.message);
        count_samples(0);
    }

    void count_samples(size_t count)
    {
        const std::lock_guard reporting(d_report_mutex);
        d_bursts.add_samples(count, jscc_packet_receiver_interference(d_receiver.get()));
        d_model_packets = model_packets();
    }

    void report(jscc_received_packet packet, const jscc_burst &burst)
    {
        {
            const std::lock_guard reporting(d_report_mutex);
            d_bursts.add_burst(burst);
            (packet.bytes ? d_packets : d_failed_bursts)++;
            d_learnt_packets += packet.needed_model;
            d_surprise += packet.bytes ? packet.surprise : 0;
        }
        packet.time += d_start_time;
        const pmt::pmt_t metadata = describe_packet(packet, burst, d_symbol_rate);
        if (packet.bytes)
            message_port_pub(d_out_port, make_pdu(metadata, packet.bytes, packet.length));
        message_port_pub(d_frames_port, metadata);
        d_symbols.show(*this, burst);
    }

    const pmt::pmt_t d_out_port = pmt::mp("out");
    const pmt::pmt_t d_frames_port = pmt::mp("frames");
    const std::string d_model_file;
    const owned_source_model d_model;
    const double d_symbol_rate;
    const double d_sample_rate;
    double d_start_time;
    std::atomic<double> d_search{INFINITY};
    symbol_port d_symbols;
    bool d_has_complained = false;

    std::mutex d_mutex; /* guards the model and the next three */
    owned_packet_receiver d_receiver;
    uint64_t d_saved_packets = 0;
    clock::time_point d_saved = clock::now();

    mutable std::mutex d_report_mutex; /* guards the rest */
    burst_statistics d_bursts;
    uint64_t d_packets = 0;
    uint64_t d_learnt_packets = 0;
    uint64_t d_failed_bursts = 0;
    uint64_t d_model_packets = 0;
    double d_surprise = 0;
};

packet_receiver::sptr packet_receiver::make(const jscc_packet_receiver_settings &settings,
                                            bool learning, const std::string &model_file)
{
    return gnuradio::make_block_sptr<packet_receiver_impl>(settings, learning, model_file);
}

packet_receiver::sptr packet_receiver::make(double samples_per_symbol, double symbol_rate,
                                            bool learning, const std::string &model_file)
{
    return make(packet_receiver_settings(samples_per_symbol, symbol_rate, NAN), learning,
                model_file);
}

} // namespace gr::jscc
