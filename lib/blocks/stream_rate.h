/* Learns the code's rate from the encoder's tags. */
#ifndef JSCC_BLOCKS_STREAM_RATE_H
#define JSCC_BLOCKS_STREAM_RATE_H

#include <gnuradio/jscc/tags.h>
#include <gnuradio/logger.h>
#include <gnuradio/tags.h>

#include <cmath>
#include <vector>

namespace gr::jscc {

class stream_rate {
public:
    /* `given` is the rate that the block was made with. */
    explicit stream_rate(double given) : d_given(given), d_rate(given) {}

    /* Warns when the stream turns out to have another rate. Codes miss theirs by a few bits. */
    void read(const std::vector<tag_t> &stream_tags, gr::logger &log)
    {
        for (const tag_t &tag : stream_tags) {
            if (tag.key != d_key || !pmt::is_real(tag.value) || !(pmt::to_double(tag.value) > 0))
                continue;
            const double before = d_rate;
            d_rate = pmt::to_double(tag.value);
            const double error_db = 10 * std::log10(d_given / d_rate);
            if (d_rate != before && std::abs(error_db) > 0.05)
                log.warn(
                    "the code has the rate {:.4g}, but this block was given {:.4g}, so its SNR "
                    "per source bit is really {:.2f} dB {}",
                    d_rate, d_given, std::abs(error_db), error_db > 0 ? "higher" : "lower");
        }
    }

    /* Returns the stream's rate, or the given one until a tag has come. */
    double get() const { return d_rate; }

private:
    const pmt::pmt_t d_key = pmt::mp(tags::code_rate);
    const double d_given;
    double d_rate;
};

} // namespace gr::jscc

#endif
