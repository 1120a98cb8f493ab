/**
 * @file
 * The channel model block.
 */
#ifndef GNURADIO_JSCC_CHANNEL_H
#define GNURADIO_JSCC_CHANNEL_H

#include <gnuradio/sync_block.h>
#include <jscc/api.h>

namespace gr::jscc {

/**
 * Adds white Gaussian noise to symbols of power 1, after optional Rayleigh fading.
 *
 * An optional second output has the channel's gains.
 */
class JSCC_API channel : virtual public gr::sync_block {
public:
    /** A shared pointer to the block. */
    using sptr = std::shared_ptr<channel>;

    /**
     * Makes the block.
     * @param snr_db The SNR in dB.
     * @param rate The code's k / n if the SNR is per source bit, and 1 if it is per symbol.
     * @param model "awgn", or "rayleigh" for a new gain with each symbol.
     * @param seed The seed of the random numbers.
     * @param complex Whether the symbols are complex samples, and not floats.
     * @return The block.
     */
    static sptr make(double snr_db, double rate = 1, const std::string &model = "awgn",
                     uint64_t seed = 1, bool complex = false);

    /**
     * Changes the SNR while the block runs.
     * @param snr_db The SNR in dB.
     */
    virtual void set_snr_db(double snr_db) = 0;
};

} // namespace gr::jscc

#endif
