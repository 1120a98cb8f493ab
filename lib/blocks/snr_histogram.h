/* The distribution of the bursts' SNRs, in a fixed amount of memory. */
#ifndef JSCC_BLOCKS_SNR_HISTOGRAM_H
#define JSCC_BLOCKS_SNR_HISTOGRAM_H

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>

namespace gr::jscc {

class snr_histogram {
public:
    void add(double snr_db)
    {
        d_bins[std::clamp(std::lround((snr_db - lowest_db) / step_db), 0L, bins - 1)]++;
        d_count++;
    }

    /* Returns the SNR in dB that `share` of the bursts were at or below; NaN if there were none. */
    double quantile(double share) const
    {
        uint64_t below = 0;
        for (long bin = 0; bin < bins && d_count > 0; bin++) {
            below += d_bins[bin];
            if (static_cast<double>(below) >= share * static_cast<double>(d_count))
                return lowest_db + step_db * static_cast<double>(bin);
        }
        return NAN;
    }

private:
    static constexpr double lowest_db = -20;
    static constexpr double step_db = 0.0625;
    static constexpr long bins = 1121; /* up to the estimator's limit of 50 dB */

    std::array<uint64_t, bins> d_bins{};
    uint64_t d_count = 0;
};

} // namespace gr::jscc

#endif
