/* The block that finds bursts among samples. */
#include <gnuradio/jscc/burst_demodulator.h>

#include "core.h"
#include "output_buffer.h"
#include "symbol_port.h"

#include <gnuradio/block_detail.h>
#include <gnuradio/buffer_reader.h>

#include <algorithm>
#include <atomic>
#include <mutex>

namespace gr::jscc {

/* GNU Radio ends a block without another call once its input is empty and done. So this one leaves
 * its last sample, already taken, in the buffer until the stream's last burst is out. */
class burst_demodulator_impl final : public burst_demodulator {
public:
    burst_demodulator_impl(const shared_code &code, double samples_per_symbol,
                           jscc_uncertainty uncertainty)
        : block("jscc_burst_demodulator", io_signature::make(1, 1, sizeof(gr_complex)),
                io_signature::make(1, 1, sizeof(float))),
          d_receiver(checked(jscc_burst_receiver_create_with, code.get(), samples_per_symbol,
                             uncertainty)),
          d_frame(jscc_packed_frame_bits(code.get()))
    {
        set_output_multiple(static_cast<int>(d_frame));
        constexpr size_t buffered_frames = 16; /* enough for a decoder with several threads */
        set_min_output_buffer(
            0, std::max(sample_buffer_items, static_cast<long>(buffered_frames * d_frame)));
        set_relative_rate(1 / samples_per_symbol);
        set_tag_propagation_policy(TPP_DONT);
        message_port_register_out(d_symbols.name);
    }

    void set_offset(double offset) override
    {
        const std::lock_guard lock(d_receiver_mutex);
        checked(jscc_burst_receiver_tune, d_receiver.get(), offset);
    }

    void narrow(double search) override { d_search = search; }

    bool check_topology(int /*ninputs*/, int noutputs) override
    {
        fit_output_buffers(*this, noutputs, output_multiple(), *d_logger);
        return true;
    }

    bool start() override
    {
        d_held = 0;
        return true;
    }

    void forecast(int /*noutput_items*/, gr_vector_int &required) override
    {
        required[0] = d_has_more || detail()->input(0)->done() ? 1 : 1 + d_held;
    }

    int general_work(int /*noutput_items*/, gr_vector_int &ninput_items,
                     gr_vector_const_void_star &input, gr_vector_void_star &output) override
    {
        const std::lock_guard lock(d_receiver_mutex);
        jscc_burst_receiver_narrow(d_receiver.get(), d_search);
        const auto reader = detail()->input(0);
        const int count = ninput_items[0];
        const bool is_last = reader->done() && reader->items_available() == count;
        const jscc_burst *burst = jscc_burst_receiver_read(d_receiver.get());
        int next = d_held;
        while (!burst && next < count) {
            next += static_cast<int>(jscc_burst_receiver_write(
                d_receiver.get(), static_cast<const float *>(input[0]) + 2 * next, count - next));
            burst = jscc_burst_receiver_read(d_receiver.get());
        }
        if (!burst && is_last) {
            jscc_burst_receiver_end(d_receiver.get());
            burst = jscc_burst_receiver_read(d_receiver.get());
        }
        count_up(next - d_held, burst);
        d_has_more = burst != nullptr;
        d_held = std::min(next, 1);
        consume_each(next - d_held);
        if (!burst)
            return is_last ? WORK_DONE : 0;
        std::copy_n(burst->llrs, d_frame, static_cast<float *>(output[0]));
        announce(*burst);
        return static_cast<int>(d_frame);
    }

    pmt::pmt_t summary() const override
    {
        const std::lock_guard lock(d_mutex);
        return d_statistics.describe();
    }

private:
    void count_up(int samples, const jscc_burst *burst)
    {
        const std::lock_guard lock(d_mutex);
        d_statistics.add_samples(samples, jscc_burst_receiver_interference(d_receiver.get()));
        if (burst)
            d_statistics.add_burst(*burst);
    }

    void announce(const jscc_burst &burst)
    {
        for (const auto &[key, value] : burst_tags(burst))
            add_item_tag(0, nitems_written(0), pmt::mp(key), value);
        d_symbols.show(*this, burst);
    }

    const std::unique_ptr<jscc_burst_receiver, destroyer<jscc_burst_receiver_destroy>> d_receiver;
    std::mutex d_receiver_mutex;
    std::atomic<double> d_search{INFINITY};
    const size_t d_frame;
    symbol_port d_symbols;
    int d_held = 0;
    bool d_has_more = false; /* the core may hold another burst */

    mutable std::mutex d_mutex;
    burst_statistics d_statistics;
};

burst_demodulator::sptr burst_demodulator::make(const shared_code &code, double samples_per_symbol)
{
    return make(code, samples_per_symbol, {});
}

burst_demodulator::sptr burst_demodulator::make(const shared_code &code, double samples_per_symbol,
                                                jscc_uncertainty uncertainty)
{
    return gnuradio::make_block_sptr<burst_demodulator_impl>(code, samples_per_symbol, uncertainty);
}

} // namespace gr::jscc
