/**
 * @file
 * The settings that every decoder block has.
 */
#ifndef GNURADIO_JSCC_DECODING_H
#define GNURADIO_JSCC_DECODING_H

#include <jscc/decoder.h>
#include <string>

namespace gr::jscc {

/** The interface through which a decoder block's settings are read or changed while it runs. */
class JSCC_API decoding {
public:
    virtual ~decoding() = default;

    /**
     * Changes the iteration limit from the next frame on.
     * @param max_iterations The iteration limit, or 0 for the algorithm's own.
     */
    virtual void set_max_iterations(int max_iterations) = 0;

    /**
     * Reads the iteration limit.
     * @return The limit in force.
     */
    virtual int max_iterations() const = 0;

    /**
     * Names the decoding algorithm.
     * @return The one that was chosen, such as "int8".
     */
    virtual std::string algorithm() const = 0;

    /**
     * Names the instruction set that the decoder uses.
     * @return A name such as "avx2".
     */
    virtual std::string kernel() const = 0;
};

} // namespace gr::jscc

#endif
