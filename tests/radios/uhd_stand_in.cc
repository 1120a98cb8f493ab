/* A UHD device of the type "stand_in", which needs no hardware. See stand_in.h for its arguments.
 * Its rates are clock=HZ over a whole number, and its oscillator locks 50 ms after it is tuned. */
#include "stand_in.h"

#include <uhd/device.hpp>
#include <uhd/types/ranges.hpp>
#include <uhd/types/sensors.hpp>
#include <uhd/usrp/subdev_spec.hpp>

#include <atomic>
#include <cmath>
#include <mutex>

namespace uhd::rfnoc {
struct action_info;
}

namespace {

using std::chrono::steady_clock;
using event = uhd::async_metadata_t;

constexpr size_t packet_samples = 2000;
constexpr std::chrono::milliseconds settling(50);

struct radio_state {
    explicit radio_state(const uhd::device_addr_t &address)
        : radio({{"air", address.get("air", "air")},
                 {"fail", address.get("fail", "")},
                 {"after", address.get("after", "")}})
    {
    }

    bool is_locked() const
    {
        return !radio.fails("lock") && steady_clock::now() > tuned + settling;
    }

    /* Returns whether the call times out. */
    bool begin_transfer(double timeout) const
    {
        radio.throw_if("vanish");
        if (!is_locked())
            throw std::runtime_error("samples moved before the oscillator had locked");
        if (radio.fails("stall"))
            stand_in::sleep(timeout);
        return radio.fails("stall");
    }

    /* The buffer empties, and its bursts are acknowledged, 0.2 s after the latest samples. */
    bool next_event(event &message, double timeout)
    {
        stand_in::sleep(timeout / 100);
        const std::lock_guard lock(mutex);
        message = {};
        if (underflows > 0) {
            underflows--;
            message.event_code = event::EVENT_CODE_UNDERFLOW;
            return true;
        }
        if (unacknowledged == 0 || steady_clock::now() < last_sent + 4 * settling)
            return false;
        radio.empty_buffer_to(0);
        unacknowledged--;
        message.event_code = event::EVENT_CODE_BURST_ACK;
        return true;
    }

    stand_in radio;
    steady_clock::time_point tuned;

    std::mutex mutex; /* guards the radio's buffer, and the rest */
    steady_clock::time_point last_sent;
    int unacknowledged = 0;
    int underflows = 0;
};

class receiver final : public uhd::rx_streamer {
public:
    explicit receiver(radio_state &state) : d_state(state) {}

    size_t get_num_channels() const override { return 1; }
    size_t get_max_num_samps() const override { return packet_samples; }
    void issue_stream_cmd(const uhd::stream_cmd_t &) override { d_state.radio.throw_if("vanish"); }

    /* Later versions of UHD declare this, and earlier ones do not. */
    void post_input_action(const std::shared_ptr<uhd::rfnoc::action_info> &, size_t) {}

    size_t recv(const buffs_type &buffers, size_t count, uhd::rx_metadata_t &metadata,
                double timeout, bool) override
    {
        metadata.reset();
        /* gr-uhd empties the stream with a timeout of 0. */
        if (timeout == 0 || d_state.begin_transfer(timeout)) {
            metadata.error_code = uhd::rx_metadata_t::ERROR_CODE_TIMEOUT;
            return 0;
        }
        d_has_glitched = !d_has_glitched && d_state.radio.glitches();
        if (d_has_glitched) {
            metadata.error_code = uhd::rx_metadata_t::ERROR_CODE_OVERFLOW;
            return 0;
        }
        return d_state.radio.receive(static_cast<stand_in::sample *>(buffers[0]),
                                     std::min(count, packet_samples));
    }

private:
    radio_state &d_state;
    bool d_has_glitched = false;
};

class sender final : public uhd::tx_streamer {
public:
    explicit sender(radio_state &state) : d_state(state) {}

    size_t get_num_channels() const override { return 1; }
    size_t get_max_num_samps() const override { return packet_samples; }
    bool recv_async_msg(event &message, double timeout) override
    {
        return d_state.next_event(message, timeout);
    }

    /* Later versions of UHD declare this, and earlier ones do not. */
    void post_output_action(const std::shared_ptr<uhd::rfnoc::action_info> &, size_t) {}

    size_t send(const buffs_type &buffers, size_t count, const uhd::tx_metadata_t &metadata,
                double timeout) override
    {
        if (d_state.begin_transfer(timeout) || count == 0)
            return 0;
        const std::lock_guard lock(d_state.mutex);
        d_state.radio.send(static_cast<const stand_in::sample *>(buffers[0]), count, 100'000);
        /* All come at once, since the scheduler decides how many calls there are. */
        while (d_state.radio.glitches())
            d_state.underflows++;
        d_state.unacknowledged += metadata.end_of_burst;
        d_state.last_sent = steady_clock::now();
        return count;
    }

private:
    radio_state &d_state;
};

class uhd_stand_in final : public uhd::device {
public:
    explicit uhd_stand_in(const uhd::device_addr_t &address)
        : d_state(address), d_clock(address.cast<double>("clock", 100e6))
    {
        _type = USRP;
        _tree = uhd::property_tree::make();
        add<std::string>("/name", "stand-in");
        add<std::string>(board + "name", "stand-in");
        add(board + "tick_rate", d_clock);
        add<std::string>(board + "clock_source/value", "internal");
        add<std::vector<std::string>>(board + "clock_source/options", {"internal", "external"});
        add(board + "sensors/ref_locked", sensor(true));
        add(board + "time/now", uhd::time_spec_t(0.0));
        add(board + "time/cmd", uhd::time_spec_t(0.0));
        for (const std::string direction : {"rx", "tx"}) {
            add(board + direction + "_subdev_spec", uhd::usrp::subdev_spec_t("A:0"));
            add(board + direction + "_codecs/A/gains", 0);
            add_dsp(board + direction + "_dsps/0/");
            add_front_end(board + "dboards/A/" + direction + "_frontends/0/");
        }
    }

    uhd::rx_streamer::sptr get_rx_stream(const uhd::stream_args_t &) override
    {
        d_state.radio.throw_if("start");
        return std::make_shared<receiver>(d_state);
    }

    uhd::tx_streamer::sptr get_tx_stream(const uhd::stream_args_t &) override
    {
        d_state.radio.throw_if("start");
        return std::make_shared<sender>(d_state);
    }

    bool recv_async_msg(event &message, double timeout) override
    {
        return d_state.next_event(message, timeout);
    }

private:
    static uhd::sensor_value_t sensor(bool value) { return {"lock", value, "locked", "unlocked"}; }

    template <class Value>
    void add(const std::string &path, const Value &value)
    {
        _tree->create<Value>(path).set(value);
    }

    void add_dsp(const std::string &path)
    {
        add(path + "rate/range", uhd::meta_range_t(d_clock / 512, d_clock / 2));
        _tree->create<double>(path + "rate/value")
            .set_coercer([this](double rate) {
                return d_clock / std::clamp(std::round(d_clock / rate), 2.0, 512.0);
            })
            .set(1e6);
        add(path + "freq/range", uhd::meta_range_t(-d_clock / 2, d_clock / 2));
        _tree->create<double>(path + "freq/value")
            .set_coercer(
                [this](double shift) { return std::clamp(shift, -d_clock / 2, d_clock / 2); })
            .set(0);
    }

    void add_front_end(const std::string &path)
    {
        add<std::string>(path + "name", "stand-in");
        add(path + "freq/range", uhd::meta_range_t(70e6, 6e9));
        _tree->create<double>(path + "freq/value")
            .set(1e9)
            .add_coerced_subscriber([this](double to) {
                d_state.tuned = steady_clock::now();
                d_state.radio.record("oscillator", to);
            });
        add(path + "bandwidth/value", 20e6);
        _tree->create<double>(path + "gains/PGA/value")
            .set(0)
            .add_coerced_subscriber([this](double gain) {
                const std::lock_guard lock(d_state.mutex);
                d_state.radio.record_gain(gain);
            });
        add(path + "gains/PGA/range", uhd::meta_range_t(0, 70, 0.5));
        _tree->create<uhd::sensor_value_t>(path + "sensors/lo_locked").set_publisher([this] {
            return sensor(d_state.is_locked());
        });
        add<std::string>(path + "antenna/value", "TX/RX");
        add<std::vector<std::string>>(path + "antenna/options", {"TX/RX", "RX2"});
    }

    const std::string board = "/mboards/0/";
    radio_state d_state;
    const double d_clock;
};

uhd::device_addrs_t find(const uhd::device_addr_t &address)
{
    return uhd::device_addrs_t(address.get("type", "") == "stand_in" ? 1 : 0, address);
}

uhd::device::sptr make(const uhd::device_addr_t &address)
{
    return std::make_shared<uhd_stand_in>(address);
}

const bool is_registered = (uhd::device::register_device(find, make, uhd::device::USRP), true);

} // namespace
