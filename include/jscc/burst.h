/**
 * @file
 * Bursts: packed frames as radio samples, and a receiver that finds them far below the noise.
 *
 * docs/link-format.md has the format. A complex sample is two floats, I and then Q. The number of
 * samples a symbol need not be whole, so that two radios with different sample rates can share a
 * symbol rate. A sender or a receiver belongs to one thread at a time.
 */
#ifndef JSCC_BURST_H
#define JSCC_BURST_H

#include <jscc/packing.h>

JSCC_BEGIN_DECLS

/** The version of the burst's layout. */
#define JSCC_BURST_VERSION 1

/** The fewest samples that a symbol may have. */
#define JSCC_MIN_SAMPLES_PER_SYMBOL 1.5

/** The most samples that a symbol may have. */
#define JSCC_MAX_SAMPLES_PER_SYMBOL 100000.0

/** The roll-off factor of the root-raised-cosine pulse. */
#define JSCC_ROLL_OFF 0.35

/** The carrier frequency offset that a receiver searches unless it is told more, in symbol rates.
 */
#define JSCC_MAX_FREQUENCY_OFFSET 0.25

/** The widest search, in symbol rates to each side. */
#define JSCC_MAX_SEARCH 64

/** The difference between two sample clocks that a receiver always allows, in parts per million. */
#define JSCC_USUAL_CLOCK_PPM 200

/** The largest that it can be told to allow, which is enough for a sound card. */
#define JSCC_MAX_CLOCK_PPM 1200

/** How far a receiver searches. Zeros stand for the usual limits. */
typedef struct {
    /**
     * The carrier lies within this many symbol rates of the tuning. The work grows with it. A
     * sender that has been found is followed beyond it, as far as the samples reach.
     */
    double frequency;

    double clock_ppm; /**< The sample clocks differ by at most this much. */
} jscc_uncertainty;

/**
 * Gives the length of a burst.
 * @param code The code, which sets the length of a burst.
 * @return The number of symbols, with the silence before and after the burst.
 */
JSCC_API size_t jscc_burst_symbols(const jscc_code *code);

/** A modulator that adds the preamble and the pilots to a frame, and shapes its pulses. */
typedef struct jscc_burst_sender jscc_burst_sender;

/**
 * Creates a sender.
 * @param code The code, which sets the length of a burst.
 * @param samples_per_symbol From JSCC_MIN_SAMPLES_PER_SYMBOL to JSCC_MAX_SAMPLES_PER_SYMBOL.
 * @param peak No sample's magnitude will exceed this.
 * @param[out] error Receives the cause of a failure.
 * @return A sender for jscc_burst_sender_destroy(), or NULL.
 */
JSCC_API jscc_burst_sender *jscc_burst_sender_create(const jscc_code *code,
                                                     double samples_per_symbol, double peak,
                                                     jscc_error *error);

/**
 * Frees a sender.
 * @param sender The sender, or NULL.
 */
JSCC_API void jscc_burst_sender_destroy(jscc_burst_sender *sender);

/**
 * Gives the size of the sender's output.
 * @param sender The sender.
 * @return The number of complex samples that jscc_burst_sender_run() writes.
 */
JSCC_API size_t jscc_burst_sender_samples(const jscc_burst_sender *sender);

/**
 * Gives the power of the sender's output.
 * @param sender The sender.
 * @return The mean squared magnitude of a burst's samples, without its silence. Multiplied by the
 *     samples a symbol, this is the symbol energy Es.
 */
JSCC_API double jscc_burst_sender_power(const jscc_burst_sender *sender);

/**
 * Modulates one packed frame.
 * @param sender The sender.
 * @param bits jscc_packed_frame_bits() bits, one a byte.
 * @param[out] samples jscc_burst_sender_samples() complex samples.
 */
JSCC_API void jscc_burst_sender_run(jscc_burst_sender *sender, const uint8_t *bits, float *samples);

/**
 * Does the first half of jscc_burst_sender_run(), for a burst that is too long to hold at once.
 * @param sender The sender.
 * @param bits jscc_packed_frame_bits() bits, one a byte.
 */
JSCC_API void jscc_burst_sender_load(jscc_burst_sender *sender, const uint8_t *bits);

/**
 * Gives a part of the burst that was loaded last.
 * @param sender The sender.
 * @param first The index of the part's first sample.
 * @param count The number of its samples, which must lie within the burst.
 * @param[out] samples Receives them.
 */
JSCC_API void jscc_burst_sender_read(const jscc_burst_sender *sender, size_t first, size_t count,
                                     float *samples);

/** What the receiver found in the band beside the signal and the noise. */
typedef struct {
    /** The number of tones and narrow-band interferers that it removed. */
    double tones;

    /** The frequency of the strongest of those, in symbol rates. */
    double tone_frequency;

    /**
     * One minus the samples' mean weight. Lost and blanked samples count fully, and loud ones that
     * got a lower weight count in part.
     */
    double blanked;

    /** The share of I and Q values that lay at the converter's limits. */
    double clipped;
} jscc_interference;

/** The most terms in an estimated impulse response. */
#define JSCC_MAX_RAYS 8

/** One term of the channel's impulse response. An echo between two delays takes two terms. */
typedef struct {
    /** In symbols after the strongest ray, in steps of half a symbol. */
    double delay;

    double gain;  /**< Its amplitude, divided by the strongest ray's. */
    double phase; /**< In radians, relative to the strongest ray's. */
} jscc_ray;

/** A received burst, and the receiver's estimates of its channel. */
typedef struct {
    /** The frame, as `frame_bits` log-likelihood ratios (LLRs). */
    const float *llrs;

    /**
     * As many complex symbols, after phase correction and descrambling, and divided by the burst's
     * root-mean-square gain. Only their real part is equalised.
     */
    const float *symbols;

    /** The time of the preamble's first symbol, in samples from the stream's start. */
    double position;

    /** The mean Es/N0 per symbol after the equaliser, in dB. */
    double snr_db;

    /** The carrier frequency offset at the burst's start, in symbol rates. */
    double frequency;

    /** How much faster the sender's sample clock runs, in parts per million. */
    double clock_ppm;

    /**
     * The Es/N0 in dB of a steady channel with the same capacity. Fading and blanking put it below
     * `snr_db`.
     */
    double effective_snr_db;

    /** The change in the carrier's frequency from the burst's start to its end, in symbol rates. */
    double frequency_change;

    /** How far the signal's lowest power lies below its mean, in dB. */
    double fading_db;

    /** Whether the spectrum is inverted, as it is when I and Q are swapped. */
    bool swapped_iq;

    /**
     * The interference in this burst. Its `clipped` is a running mean over about one burst's length
     * of the latest input.
     */
    jscc_interference interference;

    /** The number of rays, which is 1 if there is no echo. */
    size_t ray_count;

    /** The impulse response, with the strongest ray first. */
    jscc_ray rays[JSCC_MAX_RAYS];

    /** The number of its LLRs, and of its symbols. */
    size_t frame_bits;
} jscc_burst;

/** A receiver that detects, synchronises and demodulates the bursts in a stream of samples. */
typedef struct jscc_burst_receiver jscc_burst_receiver;

/**
 * Creates a receiver.
 * @param code The code, which sets the length of a burst.
 * @param samples_per_symbol From JSCC_MIN_SAMPLES_PER_SYMBOL to JSCC_MAX_SAMPLES_PER_SYMBOL.
 * @param[out] error Receives the cause of a failure.
 * @return A receiver for jscc_burst_receiver_destroy(), or NULL.
 */
JSCC_API jscc_burst_receiver *
jscc_burst_receiver_create(const jscc_code *code, double samples_per_symbol, jscc_error *error);

/**
 * Creates a receiver that searches farther than usual.
 * @param code The code, which sets the length of a burst.
 * @param samples_per_symbol From JSCC_MIN_SAMPLES_PER_SYMBOL to JSCC_MAX_SAMPLES_PER_SYMBOL.
 * @param uncertainty How far it searches, which must be within the samples' band.
 * @param[out] error Receives the cause of a failure.
 * @return A receiver for jscc_burst_receiver_destroy(), or NULL.
 */
JSCC_API jscc_burst_receiver *jscc_burst_receiver_create_with(const jscc_code *code,
                                                              double samples_per_symbol,
                                                              jscc_uncertainty uncertainty,
                                                              jscc_error *error);

/**
 * Frees a receiver.
 * @param receiver The receiver, or NULL.
 */
JSCC_API void jscc_burst_receiver_destroy(jscc_burst_receiver *receiver);

/**
 * Tunes to a signal that is not at the centre of the samples' band, from the next sample on.
 * Reported frequencies then count from there.
 * @param receiver The receiver.
 * @param offset How far the signal lies above the centre, in symbol rates.
 * @param[out] error Receives the cause of a failure.
 * @return False if the signal would lie outside the band.
 */
JSCC_API bool jscc_burst_receiver_tune(jscc_burst_receiver *receiver, double offset,
                                       jscc_error *error);

/**
 * Narrows the search for the carrier, to save work. A sender that has been found is still followed.
 * @param receiver The receiver.
 * @param search In symbol rates to each side. More than it was created with counts as that.
 */
JSCC_API void jscc_burst_receiver_narrow(jscc_burst_receiver *receiver, double search);

/**
 * Describes the interference in all samples so far, whether they held bursts or not.
 * @param receiver The receiver.
 * @return The means over those samples, except that `tone_frequency` is that of the latest tone.
 */
JSCC_API jscc_interference jscc_burst_receiver_interference(const jscc_burst_receiver *receiver);

/**
 * Copies as many samples into the receiver as it has room for. There is room whenever
 * jscc_burst_receiver_read() has returned NULL.
 * @param receiver The receiver.
 * @param samples Complex samples. One that is not finite, or exceeds 1e9, becomes 0. A long run of
 *     zeros counts as lost.
 * @param count The number of complex samples.
 * @return The number of samples that it took.
 */
JSCC_API size_t jscc_burst_receiver_write(jscc_burst_receiver *receiver, const float *samples,
                                          size_t count);

/**
 * Demodulates the next burst whose samples have all been written.
 * @param receiver The receiver.
 * @return The burst, or NULL if there is none yet. It belongs to the receiver, and is valid until
 *     the next call on the receiver.
 */
JSCC_API const jscc_burst *jscc_burst_receiver_read(jscc_burst_receiver *receiver);

/**
 * Ends the stream, so that a burst that is cut short can be read too. Once reading has returned
 * NULL, the receiver is ready for a new stream.
 * @param receiver The receiver.
 */
JSCC_API void jscc_burst_receiver_end(jscc_burst_receiver *receiver);

JSCC_END_DECLS
#endif
