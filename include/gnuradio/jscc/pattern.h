/**
 * @file
 * A test pattern, as the blocks at both ends of a test take it.
 */
#ifndef GNURADIO_JSCC_PATTERN_H
#define GNURADIO_JSCC_PATTERN_H

#include <gnuradio/jscc/shared_code.h>
#include <jscc/pattern.h>
#include <pmt/pmt.h>

#include <optional>

namespace gr::jscc {

/** What both ends of a test must agree on. */
struct JSCC_API pattern {
    /** A named code, or "auto:K". Packets need none. */
    std::optional<shared_code> code = "auto";

    double p = JSCC_P_DESIGN; /**< A named code's source has this probability of a one. */

    /** With "auto:K", random bytes are sent in the mode for this Es/N0, unless it is empty. */
    std::optional<double> snr_db = std::nullopt;

    /** Unless it is empty, random packets are sent in this mode. */
    std::string packet_mode = {};

    size_t packet_bytes = 32; /**< Their length. */
    uint64_t seed = 1;        /**< The seed of the bits. */

    /** The attenuations as FROM:TO:STEP in dB, or empty for none. */
    std::string sweep = {};

    /** The frames in each step of a sweep. Without one, the test ends after so many, unless 0. */
    uint64_t frames = 0;

    /**
     * Gives the core's form, or throws std::invalid_argument.
     * @return The settings, which point into this object.
     */
    jscc_pattern_settings settings() const;
};

} // namespace gr::jscc

#endif
