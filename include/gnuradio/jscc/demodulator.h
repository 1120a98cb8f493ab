/**
 * @file
 * The demodulator block for binary phase-shift keying (BPSK).
 */
#ifndef GNURADIO_JSCC_DEMODULATOR_H
#define GNURADIO_JSCC_DEMODULATOR_H

#include <gnuradio/sync_block.h>
#include <jscc/api.h>
#include <optional>

namespace gr::jscc {

/**
 * Turns symbols into exact log-likelihood ratios.
 *
 * An optional second input has the channel's gains. The block estimates the amplitude and the
 * noise, and tags its output with the estimated SNR.
 */
class JSCC_API demodulator : virtual public gr::sync_block {
public:
    /** A shared pointer to the block. */
    using sptr = std::shared_ptr<demodulator>;

    /**
     * Makes the block.
     * @param snr_db The SNR in dB, or std::nullopt to use the estimate.
     * @param rate The code's k / n if the SNR is per source bit, and 1 if it is per symbol.
     * @param complex Whether the symbols are complex samples, and not floats.
     * @return The block.
     */
    static sptr make(std::optional<double> snr_db, double rate = 1, bool complex = false);

    /**
     * Changes the SNR while the block runs.
     * @param snr_db The SNR in dB, or std::nullopt to use the estimate.
     */
    virtual void set_snr_db(std::optional<double> snr_db) = 0;
};

} // namespace gr::jscc

#endif
