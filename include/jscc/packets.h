/**
 * @file
 * Link format 3: each packet in one burst that fits it, and a receiver that learns the stream.
 *
 * The sender keeps no state. The receiver is told neither the length nor the mode. With a source
 * model it predicts each packet from the earlier ones, and then needs less signal.
 * docs/link-format.md has the format. A sender or a receiver belongs to one thread at a time.
 */
#ifndef JSCC_PACKETS_H
#define JSCC_PACKETS_H

#include <jscc/burst.h>
#include <jscc/source_model.h>

JSCC_BEGIN_DECLS

/** How a packet is sent. */
typedef enum {
    /** Code rate 1/4, with a preamble that is long enough for a receiver that has learnt. */
    JSCC_PACKET_ROBUST,

    JSCC_PACKET_NORMAL, /**< Code rate 1/4. */
    JSCC_PACKET_FAST    /**< Code rate 1/2. */
} jscc_packet_mode;

/** The number of modes. */
#define JSCC_PACKET_MODES 3

/**
 * Names a mode.
 * @param mode The mode.
 * @return "robust", "normal" or "fast"; or NULL if there is no such mode.
 */
JSCC_API const char *jscc_packet_mode_name(jscc_packet_mode mode);

/**
 * Finds a mode by its name.
 * @param name The name.
 * @param[out] mode Receives the mode.
 * @param[out] error Receives the cause of a failure.
 * @return Whether there is such a mode.
 */
JSCC_API bool jscc_packet_mode_parse(const char *name, jscc_packet_mode *mode, jscc_error *error);

/**
 * Gives the length of a packet's burst. Its energy is that many times Es.
 * @param mode The mode.
 * @param length The packet's length in bytes.
 * @return The number of symbols, without the silence before and after the burst.
 */
JSCC_API size_t jscc_packet_symbols(jscc_packet_mode mode, size_t length);

/** Encodes and modulates packets. */
typedef struct jscc_packet_sender jscc_packet_sender;

/**
 * Creates a sender.
 * @param mode The mode.
 * @param samples_per_symbol From JSCC_MIN_SAMPLES_PER_SYMBOL to JSCC_MAX_SAMPLES_PER_SYMBOL.
 * @param peak No sample's magnitude will exceed this.
 * @param[out] error Receives the cause of a failure.
 * @return A sender for jscc_packet_sender_destroy(), or NULL.
 */
JSCC_API jscc_packet_sender *jscc_packet_sender_create(jscc_packet_mode mode,
                                                       double samples_per_symbol, double peak,
                                                       jscc_error *error);

/**
 * Frees a sender.
 * @param sender The sender, or NULL.
 */
JSCC_API void jscc_packet_sender_destroy(jscc_packet_sender *sender);

/**
 * Gives the size of the sender's output.
 * @param sender The sender.
 * @param length The packet's length in bytes.
 * @return The number of complex samples that jscc_packet_sender_run() writes, with the silence.
 */
JSCC_API size_t jscc_packet_sender_samples(const jscc_packet_sender *sender, size_t length);

/**
 * Does what jscc_burst_sender_power() does.
 * @param sender The sender.
 * @return The mean squared magnitude of a burst's samples, without its silence.
 */
JSCC_API double jscc_packet_sender_power(const jscc_packet_sender *sender);

/**
 * Modulates one packet.
 * @param sender The sender.
 * @param bytes The packet.
 * @param length Its length, from 1 to JSCC_MAX_PACKET_BYTES.
 * @param[out] samples jscc_packet_sender_samples() complex samples.
 * @param[out] error Receives the cause of a failure.
 * @return Whether it succeeded.
 */
JSCC_API bool jscc_packet_sender_run(jscc_packet_sender *sender, const uint8_t *bytes,
                                     size_t length, float *samples, jscc_error *error);

/**
 * Does what jscc_burst_sender_load() does.
 * @param sender The sender.
 * @param bytes The packet.
 * @param length Its length, from 1 to JSCC_MAX_PACKET_BYTES.
 * @param[out] error Receives the cause of a failure.
 * @return Whether it succeeded.
 */
JSCC_API bool jscc_packet_sender_load(jscc_packet_sender *sender, const uint8_t *bytes,
                                      size_t length, jscc_error *error);

/**
 * Does what jscc_burst_sender_read() does.
 * @param sender The sender.
 * @param first The index of the part's first sample.
 * @param count The number of its samples, which must lie within the burst.
 * @param[out] samples Receives them.
 */
JSCC_API void jscc_packet_sender_read(const jscc_packet_sender *sender, size_t first, size_t count,
                                      float *samples);

/** What became of a burst. */
typedef struct {
    /** The packet, whose CRC holds; or NULL for a burst that was heard and could not be decoded. */
    const uint8_t *bytes;

    size_t length;         /**< In bytes. */
    jscc_packet_mode mode; /**< The mode that it was sent in. */
    double time;           /**< Of the burst's start, in seconds, as `start_time` counts them. */
    bool needed_model;     /**< Whether it decoded only with the source model's priors. */

    /** The bits of it that the model could not predict, or NaN if there is no model or packet. */
    double surprise;

    int tries;      /**< How often its frame was decoded, each time with another hypothesis. */
    int iterations; /**< The decoder's iterations in all tries. */
} jscc_received_packet;

/** Takes a packet and its burst. Both are valid only during the call. */
typedef void (*jscc_packet_handler)(const jscc_received_packet *packet, const jscc_burst *burst,
                                    void *context);

/** The settings of a packet receiver. Start from jscc_packet_receiver_defaults(). */
typedef struct {
    /** From JSCC_MIN_SAMPLES_PER_SYMBOL to JSCC_MAX_SAMPLES_PER_SYMBOL. */
    double samples_per_symbol;

    double symbol_rate;           /**< In symbols a second. */
    jscc_uncertainty uncertainty; /**< How far it searches. */

    /** The steepest change of the carrier that it searches, in Hz a second. */
    double doppler_rate;

    double start_time; /**< The time of the stream's first sample, in seconds. */

    /**
     * The model that predicts the packets and learns them, or NULL for none. It must outlive the
     * receiver. The caller may use it between two calls on the receiver, and in the handler.
     */
    jscc_source_model *model;

    jscc_packet_handler on_packet; /**< Is called for each burst, unless it is NULL. */
    void *context;                 /**< Is passed to the handler. */
} jscc_packet_receiver_settings;

/**
 * Gives settings to start from.
 * @return Two samples a symbol at 9600 symbols a second, a low orbit's Doppler rate at 437 MHz, no
 * model, and no handler.
 */
JSCC_API jscc_packet_receiver_settings jscc_packet_receiver_defaults(void);

/** Finds packets of every mode and length among samples. */
typedef struct jscc_packet_receiver jscc_packet_receiver;

/**
 * Creates a receiver.
 * @param settings The settings, which are copied.
 * @param[out] error Receives the cause of a failure.
 * @return A receiver for jscc_packet_receiver_destroy(), or NULL.
 */
JSCC_API jscc_packet_receiver *
jscc_packet_receiver_create(const jscc_packet_receiver_settings *settings, jscc_error *error);

/**
 * Frees a receiver, without finishing its bursts.
 * @param receiver The receiver, or NULL.
 */
JSCC_API void jscc_packet_receiver_destroy(jscc_packet_receiver *receiver);

/**
 * Does what jscc_burst_receiver_tune() does.
 * @param receiver The receiver.
 * @param offset How far the signal lies above the centre, in symbol rates.
 * @param[out] error Receives the cause of a failure.
 * @return False if the signal would lie outside the band.
 */
JSCC_API bool jscc_packet_receiver_tune(jscc_packet_receiver *receiver, double offset,
                                        jscc_error *error);

/**
 * Does what jscc_burst_receiver_narrow() does.
 * @param receiver The receiver.
 * @param search In symbol rates to each side.
 */
JSCC_API void jscc_packet_receiver_narrow(jscc_packet_receiver *receiver, double search);

/**
 * Does what jscc_burst_receiver_interference() does.
 * @param receiver The receiver.
 * @return The interference in all samples so far.
 */
JSCC_API jscc_interference jscc_packet_receiver_interference(const jscc_packet_receiver *receiver);

/**
 * Takes samples, and calls the handler for the bursts that they complete. The results do not depend
 * on how the samples are divided among the calls.
 * @param receiver The receiver.
 * @param samples Complex samples, as for jscc_burst_receiver_write().
 * @param count The number of complex samples. It takes them all.
 * @param[out] error Receives the cause of a failure.
 * @return False if a packet was lost or not learnt for want of memory. The receiver goes on.
 */
JSCC_API bool jscc_packet_receiver_write(jscc_packet_receiver *receiver, const float *samples,
                                         size_t count, jscc_error *error);

/**
 * Ends the stream, and finishes its last bursts. What comes next is a new stream.
 * @param receiver The receiver.
 * @param[out] error Receives the cause of a failure.
 * @return As jscc_packet_receiver_write() does.
 */
JSCC_API bool jscc_packet_receiver_end(jscc_packet_receiver *receiver, jscc_error *error);

JSCC_END_DECLS
#endif
