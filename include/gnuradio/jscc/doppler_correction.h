/**
 * @file
 * The block that takes a predicted Doppler shift off the samples.
 */
#ifndef GNURADIO_JSCC_DOPPLER_CORRECTION_H
#define GNURADIO_JSCC_DOPPLER_CORRECTION_H

#include <gnuradio/sync_block.h>
#include <jscc/doppler.h>

#include <cmath>

namespace gr::jscc {

/**
 * A jscc_doppler_corrector as a block, for the place before a receiver. It follows a file, or the
 * frequencies on its message port "freq": each a number in Hz, a pair of "freq" and one, or a
 * dictionary with that key.
 */
class JSCC_API doppler_correction : virtual public gr::sync_block {
public:
    /** A shared pointer to the block. */
    using sptr = std::shared_ptr<doppler_correction>;

    /**
     * Makes the block.
     * @param sample_rate In samples a second.
     * @param path A file for jscc_doppler_table_load(), or empty for messages alone.
     * @param start_time The UNIX time of the first sample, or NaN for the clock's when it comes. A
     *     file whose times count from the first sample has no use for it.
     * @param centre Is taken off each message's frequency, to give the shift.
     * @return The block.
     */
    static sptr make(double sample_rate, const std::string &path = "", double start_time = NAN,
                     double centre = 0);

    /**
     * Describes the file.
     * @return What it covers, which is NaN without a file.
     */
    virtual jscc_doppler_extent extent() const = 0;
};

} // namespace gr::jscc

#endif
