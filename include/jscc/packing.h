/**
 * @file
 * Packing, which carries messages of any bytes in frames. docs/link-format.md has the formats.
 *
 * The packer is the link's framer, and the unpacker its deframer. A packed frame is a signalling
 * field, the mode word, followed by a codeword. The code chooses one of two link formats.
 *
 * "auto:K" sends format 2. It compresses the message, adds repair frames, and has a choice of
 * rates. An unpacker needs only the same K, and the receiver of receiver.h not even that.
 *
 * Any other code sends format 1, the joint coding of the bytes as they are. Both ends need the same
 * code and the same p: that of the densest Bernoulli source that the link is meant to carry.
 *
 * A receiver on "auto:K" or on "jc04:K" reads what either of those sends. A packer or an unpacker
 * belongs to one thread at a time.
 */
#ifndef JSCC_PACKING_H
#define JSCC_PACKING_H

#include <jscc/decoder.h>
#include <jscc/modes.h>

JSCC_BEGIN_DECLS

/** The length of the mode word, which tells a receiver how to decode the rest of a frame. */
#define JSCC_MODE_WORD_BITS 128

/** The length of the longest message. */
#define JSCC_MAX_MESSAGE_BYTES 250000000

/** The default number of repair frames for every 100 data frames. */
#define JSCC_DEFAULT_REPAIR_PERCENT 4.0

/** The largest sender ID. The smallest is 0. */
#define JSCC_MAX_SENDER 8388607

/** In place of a sender ID, this draws a random one for each packer. */
#define JSCC_RANDOM_SENDER (-1)

/**
 * The most memory in which an unpacker keeps the LLRs of failed frames, to add them to later
 * passes.
 */
#define JSCC_COMBINING_BYTES (64 << 20)

/**
 * Gives the length of a packed frame.
 * @param code The code.
 * @return The number of channel bits: JSCC_MODE_WORD_BITS + n.
 */
JSCC_API size_t jscc_packed_frame_bits(const jscc_code *code);

/** Splits messages into packed frames. */
typedef struct jscc_packer jscc_packer;

/**
 * The settings of a packer. `p` is for format 1 only, and the others are for format 2 only. Setting
 * one for the other format is an error.
 */
typedef struct {
    /** The share of ones in the densest source that a frame carries as it is, or JSCC_P_DESIGN. */
    double p;

    /** Picks the mode, as in jscc_mode_select(). NaN takes JSCC_DEFAULT_SNR_DB. */
    double snr_db;

    /** From 0 to 100. NaN takes JSCC_DEFAULT_REPAIR_PERCENT. */
    double repair_percent;

    /**
     * The sender's ID. With JSCC_RANDOM_SENDER, a restarted sender's messages are new messages.
     * With a fixed ID its frames are the same in every run, so they count as further passes.
     */
    int32_t sender;
} jscc_packer_settings;

/**
 * Gives settings to start from.
 * @return Settings that suit both formats.
 */
JSCC_API jscc_packer_settings jscc_packer_defaults(void);

/**
 * Creates a packer.
 * @param code The code, which must outlive the result.
 * @param settings The settings, which are copied.
 * @param[out] error Receives the cause of a failure.
 * @return A packer for jscc_packer_destroy(), or NULL.
 */
JSCC_API jscc_packer *jscc_packer_create_with(const jscc_code *code,
                                              const jscc_packer_settings *settings,
                                              jscc_error *error);

/**
 * Creates a packer with the default settings, except for p.
 * @param code The code, which must outlive the result.
 * @param p The p of format 1, or JSCC_P_DESIGN.
 * @param[out] error Receives the cause of a failure.
 * @return A packer for jscc_packer_destroy(), or NULL.
 */
JSCC_API jscc_packer *jscc_packer_create(const jscc_code *code, double p, jscc_error *error);

/**
 * Frees a packer.
 * @param packer The packer, or NULL.
 */
JSCC_API void jscc_packer_destroy(jscc_packer *packer);

/**
 * Starts on the next message. Format 2 compresses the first MiB here, which can take seconds. One
 * background thread compresses the rest, up to 31 blocks ahead of what is being sent.
 * @param packer The packer.
 * @param bytes The message, which is copied.
 * @param length Its length in bytes, which may be 0.
 * @param[out] error Receives the cause of a failure.
 * @return Whether it succeeded.
 */
JSCC_API bool jscc_packer_start(jscc_packer *packer, const uint8_t *bytes, size_t length,
                                jscc_error *error);

/**
 * Does what jscc_packer_start() does, without a copy.
 * @param packer The packer.
 * @param bytes The message. It must stay until another has started, or the packer is destroyed.
 * @param length Its length in bytes, which may be 0.
 * @param[out] error Receives the cause of a failure.
 * @return Whether it succeeded.
 */
JSCC_API bool jscc_packer_start_in_place(jscc_packer *packer, const uint8_t *bytes, size_t length,
                                         jscc_error *error);

/**
 * Writes the message's next frame.
 * @param packer The packer.
 * @param[out] channel jscc_packed_frame_bits() bits, one a byte.
 * @return False if no frame was left.
 */
JSCC_API bool jscc_packer_next(jscc_packer *packer, uint8_t *channel);

/**
 * Goes back to the message's first frame, so that a receiver can fill its gaps from a second pass.
 * @param packer The packer.
 * @return False if there is no message.
 */
JSCC_API bool jscc_packer_rewind(jscc_packer *packer);

/**
 * Changes the mode of format 2 from the next frame on. After a failure the mode is as before.
 * @param packer The packer.
 * @param snr_db Es/N0 per symbol, in dB.
 * @param[out] error Receives the cause of a failure.
 * @return Whether it succeeded.
 */
JSCC_API bool jscc_packer_set_snr_db(jscc_packer *packer, double snr_db, jscc_error *error);

/**
 * Counts the frames in one pass of the message. A polar code may take a few more.
 * @param packer The packer.
 * @return The number of frames. For format 2 it is an estimate until the last block has been
 *     compressed.
 */
JSCC_API size_t jscc_packer_frames(const jscc_packer *packer);

/** What a packer has made of a message. */
typedef struct {
    size_t frames; /**< The same as jscc_packer_frames(). */

    /** Those among them that a receiver needs if it loses none. */
    size_t data_frames;

    /** The whole message's size after compression. It is an estimate as long as `frames` is. */
    size_t compressed_bytes;

    /**
     * The latest block's method, as a static string: "none", "Brotli", "LZMA", "JBIG" or
     * "arithmetic".
     */
    const char *compression;
} jscc_packer_summary;

/**
 * Describes the message that was started last.
 * @param packer The packer.
 * @return Its sizes.
 */
JSCC_API jscc_packer_summary jscc_packer_get_summary(const jscc_packer *packer);

/** What a frame carries, according to its mode word. */
typedef enum {
    JSCC_FRAME_MESSAGE, /**< A part of a message. */
    JSCC_FRAME_PATTERN, /**< The test pattern of pattern.h. */

    /** Something of a later format, or only noise. */
    JSCC_FRAME_UNKNOWN_KIND,
} jscc_frame_kind;

/**
 * Decodes a frame's mode word.
 * @param llrs The frame's log-likelihood ratios (LLRs). It reads the first JSCC_MODE_WORD_BITS.
 * @return The likeliest kind.
 */
JSCC_API jscc_frame_kind jscc_frame_kind_of(const float *llrs);

/** A part of a message. */
typedef struct {
    size_t start;  /**< The offset of its first byte. */
    size_t length; /**< The number of its bytes. */
} jscc_byte_range;

/** A received message, whole or not. It and its arrays are valid only during the handler's call. */
typedef struct {
    /** Whether every byte arrived, and the message's checksums hold. */
    bool whole;

    /** False if no frame of it arrived. Then its length and bytes are unknown. */
    bool seen;

    /** The sender's count of messages, modulo 4096. */
    unsigned sequence;

    /** The message, with zeros where bytes are missing. */
    const uint8_t *bytes;

    size_t length;                  /**< Its length in bytes. */
    const jscc_byte_range *missing; /**< The parts that did not arrive. */
    size_t missing_count;           /**< The number of those parts. */
    size_t frames;                  /**< The number of its good frames. */

    /** The frames that have failed since the report before. */
    size_t failed_frames;

    double mean_iterations; /**< The decoder's mean iterations a frame. */

    /** The link format, 1 or 2. It is 0 if nothing is known of the message. */
    int format;

    uint32_t sender; /**< The sender's ID in format 2. */

    /** The mode of its latest frame in format 2, or else NULL. */
    const jscc_mode *mode;
} jscc_message;

/** Takes a received message, with the `context` that was given to jscc_unpacker_create(). */
typedef void (*jscc_message_handler)(const jscc_message *message, void *context);

/** The outcome of unpacking one frame. */
typedef struct {
    /** Whether its CRC-32 and its header are valid, and it could be stored. */
    bool good;

    int iterations; /**< The decoder's iterations. */

    /** Its kind. A frame is decoded only if one of its likely mode words names a message. */
    jscc_frame_kind kind;

    size_t length; /**< The length in bytes of a good frame's message. */

    /**
     * How many of those bytes have arrived. A compressed block counts in proportion to its frames
     * that have.
     */
    size_t arrived;

    /** The mode that its mode word names in format 2, or NULL. */
    const jscc_mode *mode;

    /** The number of its copies whose LLRs were added up for this try. */
    int passes;

    /** Whether it has decoded for the first time, and only as such a sum. */
    bool combined;

    bool out_of_memory; /**< Whether it decoded, and there was no memory to store it. */
} jscc_frame_result;

/** Decodes packed frames, and reassembles their messages. */
typedef struct jscc_unpacker jscc_unpacker;

/**
 * Creates an unpacker.
 * @param code The code, which must outlive the result.
 * @param p The p of format 1, or JSCC_P_DESIGN.
 * @param settings Those of its decoders. Their `p` is not used, since each frame's mode gives its
 *     priors.
 * @param handler Is called for each message, from jscc_unpacker_run() and jscc_unpacker_flush().
 * @param context Is passed to the handler.
 * @param[out] error Receives the cause of a failure.
 * @return An unpacker for jscc_unpacker_destroy(), or NULL.
 */
JSCC_API jscc_unpacker *jscc_unpacker_create(const jscc_code *code, double p,
                                             const jscc_decoder_settings *settings,
                                             jscc_message_handler handler, void *context,
                                             jscc_error *error);

/**
 * Frees an unpacker, without reporting its incomplete messages.
 * @param unpacker The unpacker, or NULL.
 */
JSCC_API void jscc_unpacker_destroy(jscc_unpacker *unpacker);

/**
 * Gives the decoder through which its settings are read, and its iteration limit is changed.
 * @param unpacker The unpacker.
 * @return The decoder, which belongs to the unpacker.
 */
JSCC_API jscc_decoder *jscc_unpacker_decoder(jscc_unpacker *unpacker);

/**
 * Sets the threads of jscc_unpacker_decode_ahead(). A new unpacker has one.
 * @param unpacker The unpacker.
 * @param threads The number of threads, or 0 for one on each core.
 * @param[out] error Receives the cause of a failure.
 * @return Whether it succeeded.
 */
JSCC_API bool jscc_unpacker_set_threads(jscc_unpacker *unpacker, int threads, jscc_error *error);

/**
 * Gives the size of a batch for jscc_unpacker_decode_ahead().
 * @param unpacker The unpacker.
 * @return The most frames that it takes, which is 1 for one thread.
 */
JSCC_API size_t jscc_unpacker_frames_ahead(const jscc_unpacker *unpacker);

/**
 * Starts decoding frames on all threads, so that jscc_unpacker_run() finds them ready if it takes
 * them in the same order. This changes no result. Each call forgets the frames of the call before.
 * @param unpacker The unpacker.
 * @param llrs The LLRs of packed frames that lie end to end.
 * @param frames The number of frames.
 */
JSCC_API void jscc_unpacker_decode_ahead(jscc_unpacker *unpacker, const float *llrs, size_t frames);

/**
 * Decodes one packed frame, alone or else added to its earlier copies that failed.
 *
 * It calls the handler when a message is whole, and for an incomplete one when its sender's next
 * message begins. A message's frames may come in any order and more than once, and senders may take
 * turns. docs/limits.md has the windows within which each message is handed over exactly once.
 * @param unpacker The unpacker.
 * @param llrs jscc_packed_frame_bits() LLRs.
 * @return What became of the frame.
 */
JSCC_API jscc_frame_result jscc_unpacker_run(jscc_unpacker *unpacker, const float *llrs);

/**
 * Ends the stream. It reports the incomplete messages, and any frames that failed after the last
 * message. What comes next is a new stream.
 * @param unpacker The unpacker.
 */
JSCC_API void jscc_unpacker_flush(jscc_unpacker *unpacker);

JSCC_END_DECLS
#endif
