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

/* From the demodulator, now and then: its estimate. From the burst demodulator, on a frame's first
 * LLR, with the next three: the SNR per symbol. */
inline constexpr const char *snr_db = "jscc_snr_db";       // double
inline constexpr const char *frequency = "jscc_frequency"; // double: in symbol rates
inline constexpr const char *clock_ppm = "jscc_clock_ppm"; // double
inline constexpr const char *position = "jscc_position";   // double: in samples

/* From the pattern decoder, on a frame's first bit. */
inline constexpr const char *remainder = "jscc_remainder"; // long: its number, modulo 64

/* From the decoder, on a frame's first bit. */
inline constexpr const char *checks_hold = "jscc_checks_hold"; // bool
inline constexpr const char *iterations = "jscc_iterations";   // long
inline constexpr const char *p = "jscc_p";                     // double: the share of ones

} // namespace tags

} // namespace gr::jscc

#endif
