/**
 * @file
 * The modulator block for binary phase-shift keying (BPSK).
 */
#ifndef GNURADIO_JSCC_MODULATOR_H
#define GNURADIO_JSCC_MODULATOR_H

#include <gnuradio/sync_block.h>
#include <jscc/api.h>

namespace gr::jscc {

/** Maps bits, one a byte, to symbols: -1 for 0, and +1 for 1. */
class JSCC_API modulator : virtual public gr::sync_block {
public:
    /** A shared pointer to the block. */
    using sptr = std::shared_ptr<modulator>;

    /**
     * Makes the block.
     * @param complex Whether the symbols are complex samples, and not floats.
     * @return The block.
     */
    static sptr make(bool complex = false);
};

} // namespace gr::jscc

#endif
