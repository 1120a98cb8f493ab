/* What lies between two radios, for the tests and the benchmark. It shares no code with the core.
 */
#ifndef JSCC_TESTS_RADIO_PATH_H
#define JSCC_TESTS_RADIO_PATH_H

#include "blocks/core.h"

#include <array>
#include <cmath>
#include <complex>
#include <random>
#include <vector>

using sample_vector = std::vector<std::complex<float>>;
using owned_sender =
    std::unique_ptr<jscc_burst_sender, gr::jscc::destroyer<jscc_burst_sender_destroy>>;
using owned_receiver =
    std::unique_ptr<jscc_burst_receiver, gr::jscc::destroyer<jscc_burst_receiver_destroy>>;

struct radio_path {
    double samples_per_symbol = 2;
    double snr_db = INFINITY; /* per symbol */
    double frequency = 0;     /* in symbol rates */
    double clock_ppm = 0;
    double delay = 0; /* in samples */
    double phase = 0;
    double phase_walk = 0; /* radians a sample */
    double gain = 1;
    std::complex<double> dc = 0;

    /* Every fault at once, anywhere in the range that the receiver is specified for. */
    static radio_path any(double snr_db, std::mt19937 &random)
    {
        const auto up_to = [&](double limit) {
            return std::uniform_real_distribution(-limit, limit)(random);
        };
        return {2,
                snr_db,
                up_to(0.02),
                up_to(20),
                300 + up_to(300),
                up_to(M_PI),
                0.001,
                std::pow(10, up_to(1.5) - 1.5),
                {up_to(0.1), up_to(0.1)}};
    }

    /* `power` is that of the samples that are sent. */
    sample_vector carry(const sample_vector &sent, double power, std::mt19937 &random) const
    {
        const double step = 1 + clock_ppm * 1e-6;
        const double deviation =
            std::sqrt(power * samples_per_symbol / 2) * std::pow(10, -snr_db / 20);
        std::normal_distribution<float> normal;
        sample_vector received(
            static_cast<size_t>(static_cast<double>(sent.size()) / step + delay));
        double angle = phase;
        for (size_t i = 0; i < received.size(); i++) {
            angle += 2 * M_PI * frequency / samples_per_symbol + phase_walk * normal(random);
            const std::complex<double> noise(normal(random), normal(random));
            const std::complex<double> signal =
                between(sent, (static_cast<double>(i) - delay) * step);
            received[i] = gain * (signal * std::polar(1.0, angle) + deviation * noise) + dc;
        }
        return received;
    }

private:
    static constexpr long reach = 10;
    static constexpr long phases = 512;

    /* A sinc under a Blackman window. */
    static std::complex<float> between(const sample_vector &samples, double time)
    {
        static const std::vector<float> kernel = [] {
            std::vector<float> values;
            for (long i = -reach * phases; i <= reach * phases; i++) {
                const double x = M_PI * static_cast<double>(i) / phases;
                const double window =
                    0.42 + 0.5 * std::cos(x / reach) + 0.08 * std::cos(2 * x / reach);
                values.push_back(static_cast<float>(i == 0 ? 1 : window * std::sin(x) / x));
            }
            return values;
        }();
        const long tick = std::lround(time * phases);
        const long end =
            std::min((tick + reach * phases) / phases, static_cast<long>(samples.size()));
        std::complex<float> sum = 0;
        for (long i = std::max(tick / phases - reach + 1, 0L); i < end; i++)
            sum += samples[i] * kernel[i * phases - tick + reach * phases];
        return sum;
    }
};

inline sample_vector send_burst(jscc_burst_sender *sender, const std::vector<uint8_t> &bits)
{
    sample_vector samples(jscc_burst_sender_samples(sender));
    jscc_burst_sender_run(sender, bits.data(), reinterpret_cast<float *>(samples.data()));
    return samples;
}

/* Writes the samples in pieces, and hands over each burst that comes out. */
template <class Handler>
void feed(jscc_burst_receiver *receiver, const sample_vector &samples, size_t piece,
          Handler handler)
{
    for (size_t done = 0; done < samples.size();) {
        done += jscc_burst_receiver_write(receiver, reinterpret_cast<const float *>(&samples[done]),
                                          std::min(piece, samples.size() - done));
        while (const jscc_burst *burst = jscc_burst_receiver_read(receiver))
            handler(*burst);
    }
}

#endif
