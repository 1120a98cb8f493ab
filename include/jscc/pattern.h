/**
 * @file
 * The test pattern: numbered frames that the receiver can make too, and so count their errors.
 *
 * They have no header, so a named code's error rate is that of jscc_simulate(). The mode word holds
 * the frame's number modulo JSCC_PATTERN_NUMBERS, and the rest is found from the bits. Each object
 * here belongs to one thread at a time.
 */
#ifndef JSCC_PATTERN_H
#define JSCC_PATTERN_H

#include <jscc/curve.h>
#include <jscc/modes.h>
#include <jscc/packets.h>

JSCC_BEGIN_DECLS

/** The number of mode words that mark a test frame. */
#define JSCC_PATTERN_NUMBERS 64

/**
 * Makes the mode word that goes before a test frame's codeword.
 * @param frame The frame's number.
 * @param[out] bits JSCC_MODE_WORD_BITS bits, one a byte.
 */
JSCC_API void jscc_pattern_word_write(uint64_t frame, uint8_t *bits);

/**
 * Decodes the mode word of a frame of the kind JSCC_FRAME_PATTERN.
 * @param llrs A packed frame's log-likelihood ratios. It reads the first JSCC_MODE_WORD_BITS.
 * @return The frame's number modulo JSCC_PATTERN_NUMBERS.
 */
JSCC_API unsigned jscc_pattern_word_read(const float *llrs);

/**
 * Does the same for any frame, and also for those of a sweep, some of which state fewer bits.
 * @param llrs A packed frame's log-likelihood ratios. It reads the first JSCC_MODE_WORD_BITS.
 * @return What the word tells of the number. The modulus is 1 unless it is clearly a test frame's.
 */
JSCC_API jscc_frame_number jscc_pattern_word_number(const float *llrs);

/**
 * Checks whether a mode word can be trusted. A fade or a loud packet can erase it, and then the
 * frame's kind and number are guesses.
 * @param llrs A packed frame's log-likelihood ratios. It reads the first JSCC_MODE_WORD_BITS.
 * @return Whether the LLRs leave no doubt about the word.
 */
JSCC_API bool jscc_mode_word_is_clear(const float *llrs);

/** The shortest packet of a test pattern, in bytes. A shorter one could not be recognised. */
#define JSCC_MIN_PATTERN_BYTES 6

/** What both ends of a test must agree on. Zeros leave out all but the code, p and the seed. */
typedef struct {
    /** A code that carries a Bernoulli source. It must outlive all that is made from it. */
    const jscc_code *code;

    double p; /**< That source's probability of a one, or JSCC_P_DESIGN. */

    /** Unless it is NULL, random bytes are sent in this mode of "auto:K", in place of those. */
    const jscc_mode *mode;

    /** Unless it is 0, random packets of this length are sent, in place of all those. */
    size_t packet_bytes;

    jscc_packet_mode packet_mode; /**< Their mode. */
    uint64_t seed;                /**< The seed of the bits. */
    jscc_sweep sweep;             /**< The plan, if there is one. */
} jscc_pattern_settings;

/** Makes and decodes the frames of one test pattern. */
typedef struct jscc_pattern jscc_pattern;

/**
 * Creates a pattern.
 * @param settings The settings, which are copied.
 * @param decoder Those of its decoder, or NULL if it will only be sent. The decoder is told the
 *     pattern's own p, unless this has JSCC_P_AUTO. Packets have a decoder of their own.
 * @param[out] error Receives the cause of a failure.
 * @return A pattern for jscc_pattern_destroy(), or NULL.
 */
JSCC_API jscc_pattern *jscc_pattern_create(const jscc_pattern_settings *settings,
                                           const jscc_decoder_settings *decoder, jscc_error *error);

/**
 * Frees a pattern.
 * @param pattern The pattern, or NULL.
 */
JSCC_API void jscc_pattern_destroy(jscc_pattern *pattern);

/** The facts of a pattern's frames. */
typedef struct {
    const jscc_code *code; /**< The code that they really have, or NULL for packets. */
    double p;              /**< The share of ones among their source bits. */
    size_t k;              /**< The source bits of a frame, without a packet's CRC. */
    size_t n;              /**< The bits of its codeword. */
    unsigned copies;       /**< The bursts in which it is sent, for the receiver to add up. */
} jscc_pattern_info;

/**
 * Describes a pattern.
 * @param pattern The pattern.
 * @return Its facts.
 */
JSCC_API jscc_pattern_info jscc_pattern_get_info(const jscc_pattern *pattern);

/**
 * Simulates a pattern's frames in Gaussian noise, with perfect synchronisation.
 * @param pattern A pattern that has a decoder.
 * @param[in,out] point Its `snr_db` is Es/N0 per symbol. The frames are added to its counts, and go
 *     on from the number of those.
 * @param frames How many to simulate.
 * @param[out] error Receives the cause of a failure.
 * @return Whether it succeeded.
 */
JSCC_API bool jscc_pattern_simulate(jscc_pattern *pattern, jscc_point *point, uint64_t frames,
                                    jscc_error *error);

/** Modulates a pattern's bursts. */
typedef struct jscc_pattern_sender jscc_pattern_sender;

/**
 * Creates a sender.
 * @param pattern The pattern, which must outlive the sender.
 * @param samples_per_symbol As for jscc_burst_sender_create().
 * @param peak No sample's magnitude will exceed this.
 * @param[out] error Receives the cause of a failure.
 * @return A sender for jscc_pattern_sender_destroy(), or NULL.
 */
JSCC_API jscc_pattern_sender *jscc_pattern_sender_create(jscc_pattern *pattern,
                                                         double samples_per_symbol, double peak,
                                                         jscc_error *error);

/**
 * Frees a sender.
 * @param sender The sender, or NULL.
 */
JSCC_API void jscc_pattern_sender_destroy(jscc_pattern_sender *sender);

/**
 * Gives the length of a burst.
 * @param sender The sender.
 * @return The number of its complex samples.
 */
JSCC_API size_t jscc_pattern_sender_samples(const jscc_pattern_sender *sender);

/**
 * Does what jscc_burst_sender_power() does.
 * @param sender The sender.
 * @return The mean squared magnitude of a burst's samples, without its silence or any attenuation.
 */
JSCC_API double jscc_pattern_sender_power(const jscc_pattern_sender *sender);

/**
 * Makes a frame's burst, for jscc_pattern_sender_read().
 * @param sender The sender.
 * @param frame The frame's number.
 * @param attenuation_db By how much its samples are scaled down.
 */
JSCC_API void jscc_pattern_sender_load(jscc_pattern_sender *sender, uint64_t frame,
                                       double attenuation_db);

/**
 * Does what jscc_burst_sender_read() does.
 * @param sender The sender.
 * @param first The index of the part's first sample.
 * @param count The number of its samples, which must lie within the burst.
 * @param[out] samples Receives them.
 */
JSCC_API void jscc_pattern_sender_read(const jscc_pattern_sender *sender, size_t first,
                                       size_t count, float *samples);

/** The settings of a pattern receiver. Zeros and NULLs stand for none. */
typedef struct {
    double samples_per_symbol;    /**< As for jscc_burst_receiver_create(). */
    double symbol_rate;           /**< In symbols a second. Only packets need it. */
    jscc_uncertainty uncertainty; /**< How far it searches. */
    uint64_t max_frames;          /**< Without a sweep, the test ends after so many frames. */
    uint64_t max_frame_errors;    /**< Or else after so many frame errors. */

    /**
     * For a radio, whose samples never end. A sweep is over when it is overdue by this many
     * samples, and by as many again for each step that was not heard, before which the sender may
     * pause.
     */
    double timeout_samples;

    /** Is called for each burst, whatever it carries. */
    void (*on_burst)(const jscc_burst *burst, void *context);

    /** Is called for each frame that is counted, with the argument of jscc_curve_add(). */
    void (*on_frame)(const jscc_point *frame, const jscc_decode_result *result, void *context);

    void *context; /**< Is passed to the handlers. */
} jscc_pattern_receiver_settings;

/** Finds a pattern's bursts among samples, and counts their errors on a curve. */
typedef struct jscc_pattern_receiver jscc_pattern_receiver;

/**
 * Creates a receiver.
 * @param pattern A pattern that has a decoder. It must outlive the receiver.
 * @param settings The settings, which are copied.
 * @param[out] error Receives the cause of a failure.
 * @return A receiver for jscc_pattern_receiver_destroy(), or NULL.
 */
JSCC_API jscc_pattern_receiver *
jscc_pattern_receiver_create(jscc_pattern *pattern, const jscc_pattern_receiver_settings *settings,
                             jscc_error *error);

/**
 * Frees a receiver.
 * @param receiver The receiver, or NULL.
 */
JSCC_API void jscc_pattern_receiver_destroy(jscc_pattern_receiver *receiver);

/**
 * Does what jscc_burst_receiver_tune() does.
 * @param receiver The receiver.
 * @param offset How far the signal lies above the centre, in symbol rates.
 * @param[out] error Receives the cause of a failure.
 * @return False if the signal would lie outside the band.
 */
JSCC_API bool jscc_pattern_receiver_tune(jscc_pattern_receiver *receiver, double offset,
                                         jscc_error *error);

/**
 * Does what jscc_burst_receiver_narrow() does.
 * @param receiver The receiver.
 * @param search In symbol rates to each side.
 */
JSCC_API void jscc_pattern_receiver_narrow(jscc_pattern_receiver *receiver, double search);

/**
 * Takes samples, and counts the frames that they complete.
 * @param receiver The receiver.
 * @param samples Complex samples, as for jscc_burst_receiver_write().
 * @param count The number of complex samples. It takes them all.
 */
JSCC_API void jscc_pattern_receiver_write(jscc_pattern_receiver *receiver, const float *samples,
                                          size_t count);

/**
 * Ends the stream. A sweep's frames that have not arrived count as lost.
 * @param receiver The receiver.
 */
JSCC_API void jscc_pattern_receiver_end(jscc_pattern_receiver *receiver);

/**
 * Interrupts the test. Of a sweep's frames, only those that are overdue count as lost.
 * @param receiver The receiver.
 */
JSCC_API void jscc_pattern_receiver_stop(jscc_pattern_receiver *receiver);

/** How a test stands. */
typedef struct {
    jscc_curve *curve; /**< The counts, which belong to the receiver. */

    /** Whether the sweep is over, or a limit has been reached. Later frames are not counted. */
    bool is_complete;

    /** Whether both ends have a sweep, but not the same. The counts then mean nothing. */
    bool sweeps_differ;

    uint64_t foreign_frames; /**< Test frames that decoded, but to another pattern. */
    uint64_t unknown_frames; /**< Test frames that neither decoded nor were recognised. */

    /** As from jscc_burst_receiver_interference(). */
    jscc_interference interference;
} jscc_pattern_status;

/**
 * Reads a test's state.
 * @param receiver The receiver.
 * @return The state.
 */
JSCC_API jscc_pattern_status jscc_pattern_receiver_status(const jscc_pattern_receiver *receiver);

/** The most warnings that a test can have. */
#define JSCC_MAX_PATTERN_WARNINGS 4

/**
 * Lists what casts doubt on the counts. A difference between the two ends' sweeps comes first.
 * @param receiver The receiver.
 * @param[out] warnings Receives up to JSCC_MAX_PATTERN_WARNINGS messages.
 * @return Their number.
 */
JSCC_API size_t jscc_pattern_receiver_warnings(const jscc_pattern_receiver *receiver,
                                               jscc_error *warnings);

JSCC_END_DECLS
#endif
