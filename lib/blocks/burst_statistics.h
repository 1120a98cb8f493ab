/* What the burst demodulator reports of each burst, and of all so far. */
#ifndef JSCC_BLOCKS_BURST_STATISTICS_H
#define JSCC_BLOCKS_BURST_STATISTICS_H

#include "dictionary.h"
#include "snr_histogram.h"

#include <gnuradio/jscc/tags.h>
#include <jscc/burst.h>

#include <array>
#include <complex>
#include <string>
#include <vector>

namespace gr::jscc {

inline double longest_echo_delay(const jscc_burst &burst)
{
    double delay = 0;
    for (size_t i = 0; i < burst.ray_count; i++)
        delay = std::max(delay, std::abs(burst.rays[i].delay));
    return delay;
}

/* Returns the values whose mean over several bursts makes sense, each with the key of its tag. */
inline auto averaged_values(const jscc_burst &burst)
{
    return std::array{std::pair(tags::snr_db, burst.snr_db),
                      std::pair(tags::effective_snr_db, burst.effective_snr_db),
                      std::pair(tags::frequency, burst.frequency),
                      std::pair(tags::frequency_change, burst.frequency_change),
                      std::pair(tags::clock_ppm, burst.clock_ppm),
                      std::pair(tags::tones, burst.interference.tones),
                      std::pair(tags::blanked, burst.interference.blanked),
                      std::pair(tags::clipped, burst.interference.clipped),
                      std::pair(tags::fading_db, burst.fading_db),
                      std::pair(tags::echoes, static_cast<double>(burst.ray_count) - 1),
                      std::pair(tags::echo_delay, longest_echo_delay(burst))};
}

/* Returns a vector of (delay, complex gain) tuples. */
inline pmt::pmt_t describe_taps(const jscc_burst &burst)
{
    pmt::pmt_t taps = pmt::make_vector(burst.ray_count, pmt::PMT_NIL);
    for (size_t i = 0; i < burst.ray_count; i++) {
        const jscc_ray &tap = burst.rays[i];
        pmt::vector_set(taps, i,
                        pmt::make_tuple(pmt::from_double(tap.delay),
                                        pmt::from_complex(std::polar(tap.gain, tap.phase))));
    }
    return taps;
}

/* Returns the key and the value of each of a burst's tags. */
inline std::vector<std::pair<const char *, pmt::pmt_t>> burst_tags(const jscc_burst &burst)
{
    std::vector<std::pair<const char *, pmt::pmt_t>> result = {
        {tags::symbol_snr_db, pmt::from_double(burst.snr_db)},
        {tags::position, pmt::from_double(burst.position)},
        {tags::swapped_iq, pmt::from_bool(burst.swapped_iq)},
        {tags::rays, describe_taps(burst)}};
    for (const auto &[key, value] : averaged_values(burst))
        result.emplace_back(key, pmt::from_double(value));
    return result;
}

/* A dictionary has a tag's key without its "jscc_". */
inline pmt::pmt_t dictionary_key(const std::string &tag_key)
{
    return pmt::mp(tag_key.substr(tag_key.find('_') + 1));
}

inline pmt::pmt_t with_burst_entries(pmt::pmt_t entries, const jscc_burst &burst)
{
    for (const auto &[key, value] : burst_tags(burst))
        entries = pmt::dict_add(entries, dictionary_key(key), value);
    return entries;
}

/* Returns the key of each of a burst's tags, and the key that it has in a dictionary. */
inline std::vector<std::pair<pmt::pmt_t, pmt::pmt_t>> burst_keys()
{
    std::vector<std::pair<pmt::pmt_t, pmt::pmt_t>> keys;
    for (const auto &tag : burst_tags(jscc_burst{}))
        keys.emplace_back(pmt::mp(tag.first), dictionary_key(tag.first));
    return keys;
}

class burst_statistics {
public:
    void add_samples(uint64_t count, const jscc_interference &in_all_samples)
    {
        d_samples += count;
        d_interference = in_all_samples;
    }

    void add_burst(const jscc_burst &burst)
    {
        const auto values = averaged_values(burst);
        for (size_t i = 0; i < values.size(); i++)
            d_sums[i].second += values[i].second;
        d_bursts++;
        d_swapped += burst.swapped_iq;
        d_snrs.add(burst.effective_snr_db);
    }

    pmt::pmt_t describe() const
    {
        pmt::pmt_t result =
            dictionary({{"samples", pmt::from_uint64(d_samples)},
                        {"bursts", pmt::from_uint64(d_bursts)},
                        {"low_snr_db", pmt::from_double(d_snrs.quantile(0.1))},
                        {"swapped_iq", pmt::from_bool(2 * d_swapped > d_bursts)},
                        {"tone_frequency", pmt::from_double(d_interference.tone_frequency)}});
        const auto set = [&](const char *key, double value) {
            result = pmt::dict_add(result, dictionary_key(key), pmt::from_double(value));
        };
        for (const auto &[key, sum] : d_sums)
            set(key, sum / static_cast<double>(d_bursts));
        if (d_bursts == 0) {
            set(tags::tones, d_interference.tones);
            set(tags::blanked, d_interference.blanked);
            set(tags::clipped, d_interference.clipped);
        }
        return result;
    }

private:
    static jscc_burst burst_of_zeros()
    {
        jscc_burst burst{};
        burst.ray_count = 1;
        return burst;
    }

    uint64_t d_samples = 0;
    uint64_t d_bursts = 0;
    uint64_t d_swapped = 0;
    jscc_interference d_interference{};
    decltype(averaged_values({})) d_sums = averaged_values(burst_of_zeros());
    snr_histogram d_snrs;
};

} // namespace gr::jscc

#endif
