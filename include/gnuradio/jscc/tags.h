/**
 * @file
 * The keys of the stream tags that the blocks write and read.
 */
#ifndef GNURADIO_JSCC_TAGS_H
#define GNURADIO_JSCC_TAGS_H

namespace gr::jscc {

/** The keys of stream tags. A value is a double unless its comment says otherwise. */
namespace tags {

/** The number of the frame that starts here, as a uint64. The source writes it. */
inline constexpr const char *frame = "jscc_frame";

/** The source's p, on each frame's first bit. */
inline constexpr const char *source_p = "jscc_source_p";

/** True, from the encoder, on a frame that had other bytes than 0 and 1. */
inline constexpr const char *bad_input = "jscc_bad_input";

/** True, from the encoder, on a frame that does not fit its polar code. */
inline constexpr const char *unfit = "jscc_unfit";

/** The channel block's SNR in dB, where it takes effect. */
inline constexpr const char *channel_snr_db = "jscc_channel_snr_db";

/** The code's k / n, at the start of the encoder's stream. */
inline constexpr const char *code_rate = "jscc_code_rate";

/** The demodulator's estimate of the SNR per source bit, in dB. */
inline constexpr const char *source_snr_db = "jscc_source_snr_db";

/** Either demodulator's estimate of Es/N0 per symbol, in dB. */
inline constexpr const char *symbol_snr_db = "jscc_symbol_snr_db";

/**
 * The same as source_snr_db from the demodulator, and as symbol_snr_db from the burst demodulator.
 */
inline constexpr const char *snr_db = "jscc_snr_db";

/** A burst's jscc_burst::effective_snr_db. */
inline constexpr const char *effective_snr_db = "jscc_effective_snr_db";

/** A burst's jscc_burst::frequency. */
inline constexpr const char *frequency = "jscc_frequency";

/** A burst's jscc_burst::frequency_change. */
inline constexpr const char *frequency_change = "jscc_frequency_change";

/** A burst's jscc_burst::clock_ppm. */
inline constexpr const char *clock_ppm = "jscc_clock_ppm";

/** A burst's jscc_burst::position. */
inline constexpr const char *position = "jscc_position";

/** A burst's jscc_interference::tones. */
inline constexpr const char *tones = "jscc_tones";

/** A burst's jscc_interference::blanked. */
inline constexpr const char *blanked = "jscc_blanked";

/** A burst's jscc_interference::clipped. */
inline constexpr const char *clipped = "jscc_clipped";

/** A burst's jscc_burst::fading_db. */
inline constexpr const char *fading_db = "jscc_fading_db";

/** The number of a burst's rays beside the strongest. */
inline constexpr const char *echoes = "jscc_echoes";

/** The delay of a burst's farthest ray, in symbols. */
inline constexpr const char *echo_delay = "jscc_echo_delay";

/** A burst's impulse response, as a vector of (delay, complex gain) tuples. */
inline constexpr const char *rays = "jscc_rays";

/** A burst's jscc_burst::swapped_iq, as a bool. */
inline constexpr const char *swapped_iq = "jscc_swapped_iq";

/**
 * A test frame's number modulo 64, as a long. The pattern decoder writes it if the mode word is
 * readable.
 */
inline constexpr const char *remainder = "jscc_remainder";

/** Whether the decoder ended on a codeword, as a bool on each frame's first bit. */
inline constexpr const char *checks_hold = "jscc_checks_hold";

/** The decoder's iterations for a frame, as a long. */
inline constexpr const char *iterations = "jscc_iterations";

/** The share of ones in a decoded frame. */
inline constexpr const char *p = "jscc_p";

/**
 * So many channel bits were compared with those that were sent, as a uint64. The channel block
 * writes it, and so does the pattern decoder for a frame whose checks hold.
 */
inline constexpr const char *raw_bits = "jscc_raw_bits";

/** So many of those were wrong before decoding, as a uint64. */
inline constexpr const char *raw_errors = "jscc_raw_errors";

/** The keys of a PDU's metadata that become tags on its first sample, for a USRP sink. */
inline constexpr const char *radio_commands[] = {"tx_time", "tx_freq", "tx_command"};

} // namespace tags

} // namespace gr::jscc

#endif
