/**
 * @file
 * The whole receiver of the link, from radio samples to messages.
 *
 * It joins the bursts of burst.h, the frames of frame.h and the messages of packing.h. It belongs
 * to one thread at a time, and calls its handlers on that thread, in the order of the bursts. Its
 * results do not depend on the number of threads that it works with.
 */
#ifndef JSCC_RECEIVER_H
#define JSCC_RECEIVER_H

#include <jscc/burst.h>

JSCC_BEGIN_DECLS

/** Takes a burst and what became of its frame. Both are valid only during the call. */
typedef void (*jscc_burst_handler)(const jscc_burst *burst, const jscc_frame_result *frame,
                                   void *context);

/** The settings of a receiver. Start from jscc_receiver_defaults(). */
typedef struct {
    /** From JSCC_MIN_SAMPLES_PER_SYMBOL to JSCC_MAX_SAMPLES_PER_SYMBOL. */
    double samples_per_symbol;

    /** The p of link format 1, or JSCC_P_DESIGN. */
    double p;

    /** The settings of its decoders, whose `p` is not used. */
    jscc_decoder_settings decoder;

    /** Is called for each message that is whole or known to be missing, unless it is NULL. */
    jscc_message_handler on_message;

    /** Is called for each burst, after any messages that it ends, unless it is NULL. */
    jscc_burst_handler on_burst;

    void *context; /**< Is passed to both handlers. */

    jscc_uncertainty uncertainty; /**< How far it searches. */
} jscc_receiver_settings;

/**
 * Gives settings to start from.
 * @return Two samples a symbol, the default decoder, and no handlers.
 */
JSCC_API jscc_receiver_settings jscc_receiver_defaults(void);

/** Finds bursts among samples, decodes their frames, and reassembles their messages. */
typedef struct jscc_receiver jscc_receiver;

/**
 * Creates a receiver with one thread.
 * @param code The code, which must outlive the result. With any "auto:K" it hears link format 2 at
 *     every K, and format 1 as "jc04:K" sends it.
 * @param settings The settings, which are copied.
 * @param[out] error Receives the cause of a failure.
 * @return A receiver for jscc_receiver_destroy(), or NULL.
 */
JSCC_API jscc_receiver *jscc_receiver_create(const jscc_code *code,
                                             const jscc_receiver_settings *settings,
                                             jscc_error *error);

/**
 * Frees a receiver, without finishing its bursts or reporting its incomplete messages.
 * @param receiver The receiver, or NULL.
 */
JSCC_API void jscc_receiver_destroy(jscc_receiver *receiver);

/**
 * Sets how many threads demodulate and decode bursts, the caller's included. It first does what
 * jscc_receiver_drain() does. After a failure the threads are as before.
 * @param receiver The receiver.
 * @param threads The number of threads, or 0 for one on each core.
 * @param[out] error Receives the cause of a failure.
 * @return Whether it succeeded.
 */
JSCC_API bool jscc_receiver_set_threads(jscc_receiver *receiver, int threads, jscc_error *error);

/**
 * Does what jscc_burst_receiver_tune() does.
 * @param receiver The receiver.
 * @param offset How far the signal lies above the centre, in symbol rates.
 * @param[out] error Receives the cause of a failure.
 * @return False if the signal would lie outside the band.
 */
JSCC_API bool jscc_receiver_tune(jscc_receiver *receiver, double offset, jscc_error *error);

/**
 * Gives the decoder through which its settings are read, and its iteration limit is changed.
 * @param receiver The receiver.
 * @return The decoder, which belongs to the receiver.
 */
JSCC_API jscc_decoder *jscc_receiver_decoder(jscc_receiver *receiver);

/**
 * Does what jscc_burst_receiver_narrow() does.
 * @param receiver The receiver.
 * @param search In symbol rates to each side.
 */
JSCC_API void jscc_receiver_narrow(jscc_receiver *receiver, double search);

/**
 * Does what jscc_burst_receiver_interference() does.
 * @param receiver The receiver.
 * @return The interference in all samples so far.
 */
JSCC_API jscc_interference jscc_receiver_interference(const jscc_receiver *receiver);

/**
 * Takes samples, and calls the handlers for the bursts that are finished. With one thread, those
 * are all that the samples complete. With more, the latest ones may still be under way.
 * @param receiver The receiver.
 * @param samples Complex samples, as for jscc_burst_receiver_write().
 * @param count The number of complex samples. It takes them all.
 */
JSCC_API void jscc_receiver_write(jscc_receiver *receiver, const float *samples, size_t count);

/**
 * Finishes the bursts that are under way. Call it when no more samples are waiting.
 * @param receiver The receiver.
 */
JSCC_API void jscc_receiver_drain(jscc_receiver *receiver);

/**
 * Finishes the bursts that are under way, and then does what jscc_unpacker_flush() does.
 * @param receiver The receiver.
 */
JSCC_API void jscc_receiver_flush(jscc_receiver *receiver);

/**
 * Ends the stream. It takes a burst that was cut short, and then flushes. What comes next is a new
 * stream.
 * @param receiver The receiver.
 */
JSCC_API void jscc_receiver_end(jscc_receiver *receiver);

JSCC_END_DECLS
#endif
