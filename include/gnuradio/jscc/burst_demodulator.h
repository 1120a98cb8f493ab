/**
 * @file
 * The block that finds bursts among samples.
 */
#ifndef GNURADIO_JSCC_BURST_DEMODULATOR_H
#define GNURADIO_JSCC_BURST_DEMODULATOR_H

#include <gnuradio/block.h>
#include <gnuradio/jscc/shared_code.h>
#include <jscc/burst.h>

namespace gr::jscc {

/**
 * Detects, synchronises and demodulates bursts.
 *
 * The input is complex samples. The output is each burst's packed frame, as float log-likelihood
 * ratios (LLRs) with the tags of tags.h. Up to ten times a second, the message port "symbols" has a
 * PDU with some of a burst's symbols, and its "rays" as metadata.
 */
class JSCC_API burst_demodulator : virtual public gr::block {
public:
    /** A shared pointer to the block. */
    using sptr = std::shared_ptr<burst_demodulator>;

    /**
     * Makes the block.
     * @param code The code, or its name.
     * @param samples_per_symbol From 1.5 to 100,000. It need not be whole.
     * @return The block.
     */
    static sptr make(const shared_code &code, double samples_per_symbol = 2);

    /**
     * Makes one that searches farther than usual.
     * @param code As above.
     * @param samples_per_symbol As above.
     * @param uncertainty How far it searches.
     * @return The block.
     */
    static sptr make(const shared_code &code, double samples_per_symbol,
                     jscc_uncertainty uncertainty);

    /**
     * Tunes to a signal that is not at the centre of the samples' band.
     * @param offset How far the signal lies above the centre, in symbol rates.
     */
    virtual void set_offset(double offset) = 0;

    /**
     * Narrows the search for the carrier, to save work. A sender that was found is still followed.
     * @param search In symbol rates to each side. More than it was made with counts as that.
     */
    virtual void narrow(double search) = 0;

    /**
     * Describes the bursts so far.
     *
     * The keys "samples" and "bursts" are counts. Each of the bursts' tags that is a double, except
     * the position and symbol_snr_db, has its mean under its key without "jscc_". Until the first
     * burst, "tones", "blanked" and "clipped" cover all samples. One burst in ten had an effective
     * SNR below "low_snr_db". "swapped_iq" is what most bursts had, and "tone_frequency" is that of
     * the latest tone.
     * @return A dictionary.
     */
    virtual pmt::pmt_t summary() const = 0;
};

} // namespace gr::jscc

#endif
