/* The keys of the stream tags that the blocks write and read. */
#ifndef GNURADIO_JSCC_TAGS_H
#define GNURADIO_JSCC_TAGS_H

namespace gr::jscc {

namespace tags {

/* From the source, on a frame's first bit. */
inline constexpr const char *frame = "jscc_frame";       // uint64: its number
inline constexpr const char *source_p = "jscc_source_p"; // double

/* From the encoder, on a frame that had other bytes than 0 and 1, or that does not fit its code. */
inline constexpr const char *bad_input = "jscc_bad_input"; // true
inline constexpr const char *unfit = "jscc_unfit";         // true

/* From the channel, where an SNR takes effect. */
inline constexpr const char *channel_snr_db = "jscc_channel_snr_db"; // double

/* From the encoder, at the start of its stream. */
inline constexpr const char *code_rate = "jscc_code_rate"; // double: k / n

/* The estimated Es/N0 in dB, as doubles. The demodulator gives both now and then, and the burst
 * demodulator gives the second for each frame. */
inline constexpr const char *source_snr_db = "jscc_source_snr_db"; // per source bit
inline constexpr const char *symbol_snr_db = "jscc_symbol_snr_db"; // per symbol

/* For older programs: the first of those two from the demodulator, and the second from the burst
 * demodulator. */
inline constexpr const char *snr_db = "jscc_snr_db";

/* From the burst demodulator, on a frame's first LLR. They are the fields of jscc_burst and of its
 * jscc_interference, as doubles unless a comment says otherwise. */
inline constexpr const char *effective_snr_db = "jscc_effective_snr_db";
inline constexpr const char *frequency = "jscc_frequency";
inline constexpr const char *frequency_change = "jscc_frequency_change";
inline constexpr const char *clock_ppm = "jscc_clock_ppm";
inline constexpr const char *position = "jscc_position";
inline constexpr const char *tones = "jscc_tones";
inline constexpr const char *blanked = "jscc_blanked";
inline constexpr const char *clipped = "jscc_clipped";
inline constexpr const char *fading_db = "jscc_fading_db";
inline constexpr const char *echoes = "jscc_echoes";         // the rays beside the strongest
inline constexpr const char *echo_delay = "jscc_echo_delay"; // the farthest, in symbols
inline constexpr const char *rays = "jscc_rays"; // a vector of (delay, complex gain) tuples
inline constexpr const char *swapped_iq = "jscc_swapped_iq"; // bool

/* From the pattern decoder, on a frame's first bit, unless its mode word was unreadable. */
inline constexpr const char *remainder = "jscc_remainder"; // long: its number, modulo 64

/* From the decoder, on a frame's first bit. */
inline constexpr const char *checks_hold = "jscc_checks_hold"; // bool
inline constexpr const char *iterations = "jscc_iterations";   // long
inline constexpr const char *p = "jscc_p";                     // double: the share of ones

/* These keys of a PDU's metadata become tags on its first burst's first sample, for a USRP sink. */
inline constexpr const char *radio_commands[] = {"tx_time", "tx_freq", "tx_command"};

} // namespace tags

} // namespace gr::jscc

#endif
