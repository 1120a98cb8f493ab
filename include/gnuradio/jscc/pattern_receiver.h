/**
 * @file
 * The block that measures a test pattern's error rates against the SNR.
 */
#ifndef GNURADIO_JSCC_PATTERN_RECEIVER_H
#define GNURADIO_JSCC_PATTERN_RECEIVER_H

#include <gnuradio/block.h>
#include <gnuradio/jscc/pattern.h>

namespace gr::jscc {

/**
 * Finds a pattern's bursts among complex samples, and counts their errors.
 *
 * The port "report" has the counts and the curve, "frames" has each frame's, and "symbols" feeds a
 * constellation sink. The block ends when the test is complete.
 */
class JSCC_API pattern_receiver : virtual public gr::block {
public:
    /** A shared pointer to the block. */
    using sptr = std::shared_ptr<pattern_receiver>;

    /**
     * Makes the block.
     * @param sent The sender's pattern.
     * @param settings The receiver's settings. Their handlers and `max_frames` are not used.
     * @param decoder The decoder's settings, as for jscc_pattern_create().
     * @param interval The seconds between reports. A last one comes at the end.
     * @return The block.
     */
    static sptr make(const pattern &sent, const jscc_pattern_receiver_settings &settings,
                     const jscc_decoder_settings &decoder, double interval = 0.25);

    /**
     * Tunes to a signal that is not at the centre of the samples' band.
     * @param offset How far the signal lies above the centre, in symbol rates.
     */
    virtual void set_offset(double offset) = 0;

    /**
     * Narrows the search for the carrier, to save work.
     * @param search In symbol rates to each side.
     */
    virtual void narrow(double search) = 0;

    /** Sets the counts to zero, unless there is a sweep. */
    virtual void reset() = 0;

    /**
     * Reads the counts, the rates and the curve.
     * @return A dictionary, whose keys docs/formats.md lists.
     */
    virtual pmt::pmt_t report() const = 0;

    /**
     * Describes the bursts so far.
     * @return A dictionary like the burst demodulator's.
     */
    virtual pmt::pmt_t summary() const = 0;
};

} // namespace gr::jscc

#endif
