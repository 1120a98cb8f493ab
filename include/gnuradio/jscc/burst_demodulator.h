/* The block that finds bursts among samples. */
#ifndef GNURADIO_JSCC_BURST_DEMODULATOR_H
#define GNURADIO_JSCC_BURST_DEMODULATOR_H

#include <gnuradio/block.h>
#include <gnuradio/jscc/shared_code.h>

namespace gr::jscc {

/* Complex samples in, and each burst's packed frame out, as LLRs with tags. Some of its symbols go
 * to the port "symbols", up to ten times a second, with its "rays" as metadata. */
class JSCC_API burst_demodulator : virtual public gr::block {
public:
    using sptr = std::shared_ptr<burst_demodulator>;

    static sptr make(const shared_code &code, double samples_per_symbol = 2);

    /* Tunes to a signal that lies this many symbol rates above the samples' centre. */
    virtual void set_offset(double offset) = 0;

    /* "samples" and "bursts" so far, and the mean of each of the bursts' tags that is a double,
     * except the position, under its key without "jscc_". Until the first burst, "tones", "blanked"
     * and "clipped" cover all samples. One burst in ten had an effective SNR below "low_snr_db",
     * most had "swapped_iq", and the latest tone lay at "tone_frequency". */
    virtual pmt::pmt_t summary() const = 0;
};

} // namespace gr::jscc

#endif
