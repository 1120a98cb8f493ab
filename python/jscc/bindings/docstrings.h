/* The docstrings of the blocks, for Python's help(). */
#ifndef JSCC_BINDINGS_DOCSTRINGS_H
#define JSCC_BINDINGS_DOCSTRINGS_H

/* The arguments that several blocks have. */
#define FIXED_CODE_DOC "code: a name such as 'jc04:3200', a code file, or a jscc.Code.\n"
#define CODE_DOC "code: a name such as 'jc04:3200' or 'auto', a code file, or a jscc.Code.\n"
#define P_DOC                                                                                      \
    "p: the probability that a source bit is 1, or 'auto' for an LDPC code to estimate it.\n"
#define PACKING_P_DOC                                                                              \
    "p: for a named code, the densest source that it should carry; the same at both ends.\n"
#define DECODING_DOC                                                                               \
    "max_iterations: the iteration limit, or 0 for the algorithm's own.\n"                         \
    "algorithm: 'auto', 'thorough', or another that `jscc simulate --help` lists.\n"               \
    "settings: a DecoderSettings, in place of those two.\n"
#define THREADS_DOC "threads: the number of decoding threads, or 0 for one on each core.\n"
#define SENDING_DOC                                                                                \
    "passes: how often each message is sent; 0 repeats it until the next comes.\n"                 \
    "snr_db: for 'auto', the Es/N0 per symbol that picks the rate; -5.9 by default.\n"             \
    "repair: for 'auto', the repair frames for every 100 data frames; 4 by default.\n"             \
    "sender_id: for 'auto', a fixed ID in place of a random one.\n"
#define SPS_DOC "sps: the samples a symbol, from 1.5 to 100,000; it need not be whole.\n"
#define PEAK_DOC "peak: the largest magnitude of a sample.\n"
#define OFFSET_DOC "offset: how far the signal lies above the samples' centre, in symbol rates.\n"
#define SEARCH_DOC                                                                                 \
    "search: how far from there the carrier may lie, in symbol rates; at least 0.25 is "           \
    "searched.\n"                                                                                  \
    "clock_ppm: how far apart the sample clocks may be; at least 200 parts per million are "       \
    "allowed.\n"
#define LENGTH_TAG_DOC "length_tag: the key of a tag that gives each burst's number of samples.\n"
#define RATE_DOC "rate: the code's k / n if the SNR is per source bit, and 1 if it is per symbol.\n"
#define COMPLEX_DOC "complex: whether the symbols are complex samples, and not floats.\n"
#define FRAME_BITS_DOC "frame_bits: the number of bits in a frame, which is the code's k.\n"

namespace gr::jscc::doc {

inline constexpr const char *encoder = "Encodes frames of k source bits into frames of n channel "
                                       "bits, one bit a byte.\n\n" FIXED_CODE_DOC;

inline constexpr const char *decoder =
    "Decodes frames of n log-likelihood ratios (LLRs) into k bits. A positive LLR means 1.\n"
    "An optional second input takes k prior LLRs for each frame, in place of p.\n"
    "An optional second output has the bits' LLRs.\n\n" FIXED_CODE_DOC P_DOC DECODING_DOC
        THREADS_DOC;

inline constexpr const char *fec_encoder =
    "An encoder object for one of gr-fec's blocks.\n\n" FIXED_CODE_DOC;

inline constexpr const char *fec_decoder =
    "A decoder object for one of gr-fec's blocks.\n\n" FIXED_CODE_DOC P_DOC DECODING_DOC;

inline constexpr const char *pattern_encoder =
    "Encodes the source block's frames into packed test frames.\n\n" CODE_DOC;

inline constexpr const char *pattern_decoder =
    "Decodes the LLRs of packed test frames into bits for the error monitor.\n\n" CODE_DOC P_DOC
        DECODING_DOC;

inline constexpr const char *pdu_encoder =
    "Turns the PDUs on the port 'in' into a stream of packed frames, one bit a byte.\n\n" CODE_DOC
        PACKING_P_DOC
    "length_tag: the key of the tag that gives each frame's length.\n" SENDING_DOC;

inline constexpr const char *pdu_decoder =
    "Decodes the LLRs of packed frames. Whole messages leave as PDUs on the port 'out'.\n"
    "The others are reported on 'missing', and each frame on 'frames'.\n\n" CODE_DOC PACKING_P_DOC
        DECODING_DOC THREADS_DOC;

inline constexpr const char *burst_modulator =
    "Turns packed frames into bursts of complex samples.\n\n" CODE_DOC SPS_DOC PEAK_DOC
        LENGTH_TAG_DOC;

inline constexpr const char *burst_demodulator =
    "Finds the bursts in complex samples, and puts out their frames' LLRs.\n\n" CODE_DOC SPS_DOC
        OFFSET_DOC SEARCH_DOC;

inline constexpr const char *transmitter =
    "Sends the PDUs on the port 'in' as bursts of complex samples.\n\n" CODE_DOC PACKING_P_DOC
        SPS_DOC PEAK_DOC SENDING_DOC LENGTH_TAG_DOC;

inline constexpr const char *receiver =
    "Receives bursts from complex samples. Whole messages leave as PDUs on the port 'out'.\n"
    "It also has the ports 'missing', 'frames' and 'symbols'.\n\n" CODE_DOC PACKING_P_DOC SPS_DOC
        DECODING_DOC OFFSET_DOC THREADS_DOC SEARCH_DOC;

inline constexpr const char *packet_transmitter =
    "Sends each PDU of 1 to 1024 bytes on the port 'in' as one burst of complex samples.\n\n"
    "mode: 'robust' for a receiver that learns, 'normal' or 'fast'.\n" SPS_DOC PEAK_DOC
        LENGTH_TAG_DOC
    "fills_gaps: whether zeros flow between the bursts, as a sound card needs.\n";

inline constexpr const char *packet_receiver =
    "Receives packets from complex samples, and learns their stream. Each leaves as a PDU on the\n"
    "port 'out'. It also has the ports 'frames' and 'symbols'.\n\n" SPS_DOC
    "symbol_rate: in symbols a second.\n"
    "learning: whether it learns the packets, and uses what it has learnt.\n"
    "model_file: is read at the start if it exists, and saved as packets arrive.\n" OFFSET_DOC
    "start_time: of the first sample, in seconds; by default the clock's.\n" SEARCH_DOC
    "doppler_rate: the steepest change of the carrier to search, in Hz a second; 180 by default.\n";

inline constexpr const char *pattern =
    "What both ends of an error-rate test must agree on.\n\n"
    "code: a named code, which carries a Bernoulli source; 'auto:K' stands for 'jc04:K'.\n"
    "p: that source's probability of a one, or None for the code's own.\n"
    "snr_db: with 'auto:K', random bytes are sent in the mode for this Es/N0.\n"
    "packet_mode: 'robust', 'normal' or 'fast' sends random packets in place of those.\n"
    "packet_bytes: their length, from 6 to 1024.\n"
    "seed: the seed of the bits.\n"
    "sweep: attenuations in dB, as 'FROM:TO:STEP'.\n"
    "frames: in each step of the sweep. Without one, the test ends after so many, unless 0.\n";

inline constexpr const char *pattern_transmitter =
    "Sends a test pattern as bursts of complex samples, scaled by its sweep.\n\n"
    "pattern: a jscc.Pattern.\n"
    "sps: the samples a symbol.\n"
    "peak: the largest amplitude.\n"
    "length_tag: the key of a tag with each burst's number of samples, or '' for none.\n";

inline constexpr const char *pattern_receiver =
    "Measures a test pattern's error rates against the SNR, and reports them on the port 'report'. "
    "It ends when the test is complete.\n\n"
    "pattern: the sender's jscc.Pattern.\n"
    "sps: the samples a symbol.\n"
    "symbol_rate: in Hz; it is needed for packets, and for the timeout.\n"
    "offset: how far the signal lies above the samples' centre, in symbol rates.\n"
    "search: how far from there it may be, in symbol rates.\n"
    "clock_ppm: how far apart the sample clocks may be, if more than 200 parts per million.\n"
    "errors: without a sweep, the test ends after so many frame errors, unless 0.\n"
    "timeout: for a radio, a sweep ends when it is overdue by so many seconds for each step that "
    "is left.\n"
    "interval: the seconds between reports.\n"
    "estimate_p: the decoder is not told p.\n"
    "settings: a jscc.DecoderSettings.\n";

inline constexpr const char *narrow =
    "Narrows the search for the carrier to so many symbol rates, to save work.";

inline constexpr const char *doppler_correction =
    "Takes a Doppler shift off complex samples, by a file or by the frequencies on the port "
    "'freq'.\n\n"
    "sample_rate: in samples a second.\n"
    "path: a file whose lines have a time and a shift in Hz.\n"
    "start_time: the UNIX time of the first sample; by default the clock's.\n"
    "centre: is taken off each message's frequency, in Hz.\n";

inline constexpr const char *file_to_pdu =
    "Sends a file as one PDU on the port 'out', and then ends.\n\n"
    "path: the file, which is read when the block is made.\n";

inline constexpr const char *pdu_to_file =
    "Writes each PDU on the port 'in' to a file, whole or not at all.\n\n"
    "path: the file, which each PDU replaces.\n";

inline constexpr const char *source =
    "Makes numbered frames of independent random bits, one a byte.\n\n" FRAME_BITS_DOC
    "p: the probability of a one.\n"
    "seed: the seed of the bits.\n"
    "frames: the block ends after this many frames, or never for 0.\n";

inline constexpr const char *modulator =
    "Maps bits to BPSK symbols: -1 for 0, and +1 for 1.\n\n" COMPLEX_DOC;

inline constexpr const char *channel =
    "Adds white Gaussian noise to symbols. An optional second output has the gains.\n\n"
    "snr_db: the SNR in dB.\n" RATE_DOC
    "model: 'awgn', or 'rayleigh' for a new gain with each symbol.\n"
    "seed: the seed of the noise and the gains.\n" COMPLEX_DOC;

inline constexpr const char *demodulator =
    "Turns BPSK symbols into exact LLRs. An optional second input takes the gains.\n\n"
    "snr_db: the SNR in dB, or 'auto' for an LDPC code to estimate it.\n" RATE_DOC COMPLEX_DOC;

inline constexpr const char *error_monitor =
    "Counts the errors in decoded frames of jscc.source, and reports on the port "
    "'report'.\n\n" FRAME_BITS_DOC "p: the source's probability of a one.\n"
    "seed: the source's seed.\n"
    "interval: the seconds between reports.\n";

} // namespace gr::jscc::doc

#endif
