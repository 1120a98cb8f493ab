/* A libhackrf that needs no hardware, to preload under the real SoapySDR driver.
 *
 * It moves samples at the real pace, in buffers of the real size. As in the real library, four
 * transfers are under way at a time, and a stop cancels them. HACKRF_AIR names the file of signed
 * bytes that it writes or reads, and that name with ".settings" records how it was set.
 */
#include "stand_in.h"

#include <libhackrf/hackrf.h>

#include <atomic>
#include <cstdlib>
#include <cstring>

namespace {

constexpr size_t buffer_bytes = 262'144;
constexpr size_t transfers = 4;

std::atomic<bool> is_streaming{false};
std::thread streamer;
double sample_rate = 10e6;

std::string air()
{
    const char *name = std::getenv("HACKRF_AIR");
    return name ? name : "air";
}

int record(const char *setting, double value)
{
    stand_in({{"air", air()}}).record(setting, value);
    return HACKRF_SUCCESS;
}

void stream(bool sends, hackrf_sample_block_cb_fn callback, void *context)
{
    std::fstream file(air(), std::ios::binary | (sends ? std::ios::out : std::ios::in));
    std::deque<std::vector<char>> under_way;
    auto due = std::chrono::steady_clock::now();
    while (is_streaming) {
        std::vector<char> &bytes = under_way.emplace_back(buffer_bytes);
        if (!sends)
            file.read(bytes.data(), buffer_bytes);
        hackrf_transfer transfer{};
        transfer.buffer = reinterpret_cast<uint8_t *>(bytes.data());
        transfer.buffer_length = transfer.valid_length = buffer_bytes;
        transfer.rx_ctx = transfer.tx_ctx = context;
        callback(&transfer);
        if (under_way.size() < transfers && sends)
            continue;
        due += std::chrono::microseconds(static_cast<long>(0.5e6 * buffer_bytes / sample_rate));
        std::this_thread::sleep_until(due);
        if (sends && is_streaming)
            file.write(under_way.front().data(), buffer_bytes).flush();
        under_way.pop_front();
    }
}

int start(bool sends, hackrf_sample_block_cb_fn callback, void *context)
{
    is_streaming = true;
    streamer = std::thread(stream, sends, callback, context);
    return HACKRF_SUCCESS;
}

int stop()
{
    is_streaming = false;
    if (streamer.joinable())
        streamer.join();
    return HACKRF_SUCCESS;
}

int open_device(hackrf_device **device)
{
    *device = reinterpret_cast<hackrf_device *>(&sample_rate);
    return HACKRF_SUCCESS;
}

} // namespace

#pragma GCC visibility push(default)

// NOLINTBEGIN(readability-named-parameter)
int hackrf_init()
{
    return HACKRF_SUCCESS;
}
int hackrf_exit()
{
    return HACKRF_SUCCESS;
}

hackrf_device_list_t *hackrf_device_list()
{
    static hackrf_device_list_t list;
    list.devicecount = 1;
    return &list;
}

void hackrf_device_list_free(hackrf_device_list_t *) {}
int hackrf_device_list_open(hackrf_device_list_t *, int, hackrf_device **device)
{
    return open_device(device);
}
int hackrf_open_by_serial(const char *, hackrf_device **device)
{
    return open_device(device);
}
int hackrf_close(hackrf_device *)
{
    return stop();
}

int hackrf_board_id_read(hackrf_device *, uint8_t *value)
{
    *value = 2;
    return HACKRF_SUCCESS;
}

int hackrf_version_string_read(hackrf_device *, char *version, uint8_t length)
{
    std::strncpy(version, "mock", length);
    return HACKRF_SUCCESS;
}

int hackrf_board_partid_serialno_read(hackrf_device *, read_partid_serialno_t *read_partid_serialno)
{
    *read_partid_serialno = {};
    return HACKRF_SUCCESS;
}

int hackrf_set_sample_rate(hackrf_device *, double freq_hz)
{
    return record("rate", sample_rate = freq_hz);
}
int hackrf_set_freq(hackrf_device *, uint64_t freq_hz)
{
    return record("oscillator", static_cast<double>(freq_hz));
}
int hackrf_set_baseband_filter_bandwidth(hackrf_device *, uint32_t bandwidth_hz)
{
    return record("bandwidth", bandwidth_hz);
}
int hackrf_set_amp_enable(hackrf_device *, uint8_t value)
{
    return record("AMP", value != 0);
}
int hackrf_set_antenna_enable(hackrf_device *, uint8_t)
{
    return HACKRF_SUCCESS;
}
int hackrf_set_lna_gain(hackrf_device *, uint32_t value)
{
    return record("LNA", value & ~7U);
}
int hackrf_set_vga_gain(hackrf_device *, uint32_t value)
{
    return record("VGA", value & ~1U);
}

/* HACKRF_REFUSES makes it refuse this gain, which the driver only logs. */
int hackrf_set_txvga_gain(hackrf_device *, uint32_t value)
{
    return std::getenv("HACKRF_REFUSES") ? HACKRF_ERROR_INVALID_PARAM : record("VGA", value);
}

int hackrf_start_rx(hackrf_device *, hackrf_sample_block_cb_fn callback, void *rx_ctx)
{
    return start(false, callback, rx_ctx);
}
int hackrf_start_tx(hackrf_device *, hackrf_sample_block_cb_fn callback, void *tx_ctx)
{
    return start(true, callback, tx_ctx);
}
int hackrf_stop_rx(hackrf_device *)
{
    return stop();
}
int hackrf_stop_tx(hackrf_device *)
{
    return stop();
}
int hackrf_is_streaming(hackrf_device *)
{
    return is_streaming ? HACKRF_TRUE : HACKRF_ERROR_STREAMING_EXIT_CALLED;
}
// NOLINTEND(readability-named-parameter)
