/* The reports of the blocks that count errors: the counts, the curve, and the latest interval. */
#ifndef JSCC_BLOCKS_ERROR_REPORT_H
#define JSCC_BLOCKS_ERROR_REPORT_H

#include "dictionary.h"

#include <jscc/curve.h>

#include <chrono>
#include <cmath>
#include <stdexcept>
#include <utility>
#include <vector>

namespace gr::jscc {

inline pmt::pmt_t describe_counts(const jscc_point &point)
{
    const jscc_counts &counts = point.counts;
    const jscc_rates rates = jscc_counts_rates(&counts);
    const double raw_ber =
        static_cast<double>(point.raw_errors) / static_cast<double>(point.raw_bits);
    return dictionary({{"frames", pmt::from_uint64(counts.frames)},
                       {"frame_errors", pmt::from_uint64(counts.frame_errors)},
                       {"undetected_errors", pmt::from_uint64(counts.undetected)},
                       {"lost_frames", pmt::from_uint64(counts.lost)},
                       {"bits", pmt::from_uint64(counts.bits)},
                       {"bit_errors", pmt::from_uint64(counts.bit_errors)},
                       {"ber", pmt::from_double(rates.ber)},
                       {"fer", pmt::from_double(rates.fer)},
                       {"fer_low", pmt::from_double(rates.fer_low)},
                       {"fer_high", pmt::from_double(rates.fer_high)},
                       {"mean_iterations", pmt::from_double(rates.mean_iterations)},
                       {"raw_bits", pmt::from_uint64(point.raw_bits)},
                       {"raw_errors", pmt::from_uint64(point.raw_errors)},
                       {"raw_ber", pmt::from_double(raw_ber)}});
}

/* Adding `to_symbol_db` to the point's SNR gives that per symbol. */
inline pmt::pmt_t describe_point(const jscc_point &point, double to_symbol_db = 0)
{
    const double theory = jscc_bpsk_ber(point.snr_db + to_symbol_db);
    return pmt::dict_update(describe_counts(point),
                            dictionary({{"first_frame", pmt::from_uint64(point.first_frame)},
                                        {"attenuation_db", pmt::from_double(point.attenuation_db)},
                                        {"snr_db", pmt::from_double(point.snr_db)},
                                        {"snr_is_inferred", pmt::from_bool(point.snr_is_inferred)},
                                        {"raw_ber_theory", pmt::from_double(theory)}}));
}

class error_report {
public:
    struct mean {
        double sum = 0;
        double count = 0;

        void add(double value)
        {
            sum += value;
            count++;
        }
        pmt::pmt_t value() const { return pmt::from_double(count > 0 ? sum / count : NAN); }
    };

    /* What one interval saw. */
    struct interval {
        mean iterations;
        mean p;
        mean snr_db;
        double bits = 0;
        double seconds = 1;
    };

    const pmt::pmt_t port = pmt::mp("report");
    interval now;

    explicit error_report(double period) : d_period(period)
    {
        if (!(period > 0))
            throw std::invalid_argument("the interval must be above 0 seconds");
    }

    void start()
    {
        d_reported = clock::now();
        if (d_started == clock::time_point())
            d_started = d_reported;
    }

    bool is_due() const { return clock::now() - d_reported >= d_period; }

    void end_interval()
    {
        const clock::time_point time = clock::now();
        now.seconds = seconds(time - d_reported).count();
        d_reported = time;
        d_last = std::exchange(now, {});
    }

    pmt::pmt_t describe(const jscc_point &total, const jscc_curve *curve, const char *snr_per,
                        double to_symbol_db) const
    {
        std::vector<jscc_point> points(JSCC_MAX_POINTS);
        points.resize(jscc_curve_points(curve, points.data()));
        pmt::pmt_t listed = pmt::make_vector(points.size(), pmt::PMT_NIL);
        for (size_t i = 0; i < points.size(); i++)
            pmt::vector_set(listed, i, describe_point(points[i], to_symbol_db));
        return pmt::dict_update(
            describe_counts(total),
            dictionary({{"seconds", pmt::from_double(seconds(d_reported - d_started).count())},
                        {"mean_iterations", d_last.iterations.value()},
                        {"p", d_last.p.value()},
                        {"snr_db", d_last.snr_db.value()},
                        {"snr_per", pmt::mp(snr_per)},
                        {"mbit_per_s", pmt::from_double(d_last.bits / d_last.seconds / 1e6)},
                        {"points", listed}}));
    }

private:
    using clock = std::chrono::steady_clock;
    using seconds = std::chrono::duration<double>;

    const seconds d_period;
    clock::time_point d_started;
    clock::time_point d_reported;
    interval d_last;
};

} // namespace gr::jscc

#endif
