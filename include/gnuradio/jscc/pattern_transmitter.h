/**
 * @file
 * The block that sends a test pattern as bursts.
 */
#ifndef GNURADIO_JSCC_PATTERN_TRANSMITTER_H
#define GNURADIO_JSCC_PATTERN_TRANSMITTER_H

#include <gnuradio/jscc/pattern.h>
#include <gnuradio/sync_block.h>

#include <vector>

namespace gr::jscc {

/** Sends a pattern's bursts one after another, and scales them by its sweep. */
class JSCC_API pattern_transmitter : virtual public gr::sync_block {
public:
    /** A shared pointer to the block. */
    using sptr = std::shared_ptr<pattern_transmitter>;

    /**
     * Makes the block.
     * @param sent The pattern.
     * @param samples_per_symbol From 1.5 to 100,000.
     * @param peak No sample's magnitude will exceed this.
     * @param length_tag The key of a tag with each burst's number of samples, or empty for none.
     * @return The block.
     */
    static sptr make(const pattern &sent, double samples_per_symbol = 2, double peak = 0.7,
                     const std::string &length_tag = "");

    /**
     * Leaves a part of each step's attenuation to the caller, who lowers a radio's gain for it.
     * Call it before the block starts.
     * @param attenuations_db What remains to be done by scaling, for each step of the sweep.
     */
    virtual void set_scaling(const std::vector<double> &attenuations_db) = 0;

    /**
     * Gives the length of a burst.
     * @return The number of its samples.
     */
    virtual size_t burst_samples() const = 0;

    /**
     * Gives the power of the output.
     * @return The mean power of a burst's samples, without its silence or any attenuation.
     */
    virtual double power() const = 0;
};

} // namespace gr::jscc

#endif
