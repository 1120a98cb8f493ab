/* What the two stand-in radios share: their arguments, their faults, and the file that is their
 * air.
 *
 * air=FILE   A sender writes its samples there, and a receiver reads them. After the file's end, a
 *            receiver gets zeros. FILE.settings records how the radio was tuned.
 * fail=HOW   start: the stream cannot be made. lock: a USRP's oscillator never locks. The others
 * begin after `after` samples. vanish: every call throws. stall: every call times out. glitch:
 *            three overflows or underflows.
 */
#ifndef JSCC_TESTS_RADIOS_STAND_IN_H
#define JSCC_TESTS_RADIOS_STAND_IN_H

#include <algorithm>
#include <chrono>
#include <complex>
#include <deque>
#include <fstream>
#include <map>
#include <stdexcept>
#include <string>
#include <thread>
#include <vector>

class stand_in {
public:
    using sample = std::complex<float>;

    explicit stand_in(std::map<std::string, std::string> arguments)
        : d_air(arguments["air"]), d_fault(arguments["fail"]),
          d_after(std::stoul("0" + arguments["after"]))
    {
    }

    static void sleep(double seconds)
    {
        std::this_thread::sleep_for(std::chrono::duration<double>(seconds));
    }

    bool fails(const std::string &how) const { return d_fault == how && d_samples >= d_after; }

    void throw_if(const std::string &how) const
    {
        if (fails(how))
            throw std::runtime_error(how == "start" ? "no stream is free" : "the device is gone");
    }

    bool glitches() { return fails("glitch") && d_glitches++ < 3; }

    void record(const std::string &setting, double value) const
    {
        std::ofstream(d_air + ".settings", std::ios::app)
            << setting << " " << std::fixed << value << "\n";
    }

    /* FILE.gains has each gain, after the number of samples that had left by then. */
    void record_gain(double gain) const
    {
        std::ofstream(d_air + ".gains", std::ios::app)
            << d_samples - d_buffer.size() << " " << gain << "\n";
    }

    size_t receive(sample *samples, size_t count)
    {
        if (d_samples == 0)
            d_input.open(d_air, std::ios::binary);
        std::fill_n(samples, count, 0);
        d_input.read(reinterpret_cast<char *>(samples), static_cast<long>(count * sizeof(sample)));
        if (!d_input)
            sleep(static_cast<double>(count) * 1e-6);
        d_samples += count;
        return count;
    }

    /* A radio holds its latest samples in a buffer, and loses them if it is stopped. */
    size_t send(const sample *samples, size_t count, size_t buffered)
    {
        d_buffer.insert(d_buffer.end(), samples, samples + count);
        d_samples += count;
        empty_buffer_to(buffered);
        return count;
    }

    void empty_buffer_to(size_t buffered)
    {
        if (d_buffer.size() <= buffered)
            return;
        const auto end = d_buffer.end() - static_cast<long>(buffered);
        const std::vector<sample> leaving(d_buffer.begin(), end);
        std::ofstream(d_air, std::ios::binary | std::ios::app)
            .write(reinterpret_cast<const char *>(leaving.data()),
                   static_cast<long>(leaving.size() * sizeof(sample)));
        d_buffer.erase(d_buffer.begin(), end);
    }

private:
    const std::string d_air;
    const std::string d_fault;
    const size_t d_after;
    size_t d_samples = 0;
    int d_glitches = 0;
    std::ifstream d_input;
    std::deque<sample> d_buffer;
};

#endif
