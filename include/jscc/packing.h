/* Carries messages of any bytes, sparse or dense, in frames. docs/link-format.md has the formats.
 *
 * A packed frame is a mode word followed by a codeword. The code chooses one of two link formats:
 *
 * - "auto:K" sends format 2. It compresses the message, adds repair frames, and has a choice of
 *   rates. The receiver needs only the same K.
 * - Any other code sends format 1, the joint coding of the bytes as they are. Both ends need the
 *   same code and the same p: the densest Bernoulli source that the link is meant to carry, or
 *   JSCC_P_DESIGN.
 *
 * A receiver on "auto:K" or on "jc04:K" reads what either of those sends. A packer or an unpacker
 * belongs to one thread at a time.
 */
#ifndef JSCC_PACKING_H
#define JSCC_PACKING_H

#include <jscc/decoder.h>
#include <jscc/modes.h>

JSCC_BEGIN_DECLS

#define JSCC_MODE_WORD_BITS 128
#define JSCC_MAX_MESSAGE_BYTES 250000000

/* Repair frames for every 100 data frames, unless the settings say otherwise. */
#define JSCC_DEFAULT_REPAIR_PERCENT 4.0

/* Sender IDs are from 0 to JSCC_MAX_SENDER. JSCC_RANDOM_SENDER draws one for each packer. */
#define JSCC_MAX_SENDER 8388607
#define JSCC_RANDOM_SENDER (-1)

/* The most memory in which an unpacker keeps failed frames, to add them to later passes. */
#define JSCC_COMBINING_BYTES (64 << 20)

/* The channel bits in a packed frame. */
JSCC_API size_t jscc_packed_frame_bits(const jscc_code *code);

typedef struct jscc_packer jscc_packer;

/* `p` is for format 1 only, and the others are for format 2 only. Setting one for the other format
 * is an error. */
typedef struct {
    double p;
    double snr_db;         /* picks the mode, as in jscc_mode_select(); NaN takes the default */
    double repair_percent; /* from 0 to 100; NaN takes the default */

    /* With a random ID, a restarted sender's messages are new messages. With a fixed one its frames
     * are the same in every run, so they count as further passes. */
    int32_t sender;
} jscc_packer_settings;

JSCC_API jscc_packer_settings jscc_packer_defaults(void);

JSCC_API jscc_packer *jscc_packer_create_with(const jscc_code *code,
                                              const jscc_packer_settings *settings,
                                              jscc_error *error);

/* The same with the default settings, but for `p`. */
JSCC_API jscc_packer *jscc_packer_create(const jscc_code *code, double p, jscc_error *error);
JSCC_API void jscc_packer_destroy(jscc_packer *packer);

/* Starts on a copy of the next message, which may be empty. Format 2 compresses the first MiB here,
 * which can take seconds, and each later MiB on a thread of its own while the one before is sent.
 */
JSCC_API bool jscc_packer_start(jscc_packer *packer, const uint8_t *bytes, size_t length,
                                jscc_error *error);

/* Writes the message's next frame, one bit a byte; false when none is left. */
JSCC_API bool jscc_packer_next(jscc_packer *packer, uint8_t *channel);

/* Goes back to the message's first frame, so that a receiver can fill its holes from a second pass.
 * False if there is no message. */
JSCC_API bool jscc_packer_rewind(jscc_packer *packer);

/* Changes the mode of format 2 from the next frame on. After a failure the mode is as before. */
JSCC_API bool jscc_packer_set_snr_db(jscc_packer *packer, double snr_db, jscc_error *error);

/* Returns the frames in one pass of the message. A polar code may take a few more. For format 2 it
 * is an estimate until the last block has been compressed. */
JSCC_API size_t jscc_packer_frames(const jscc_packer *packer);

typedef struct {
    size_t frames;           /* as jscc_packer_frames() returns */
    size_t data_frames;      /* those among them that a receiver needs if it loses none */
    size_t compressed_bytes; /* of the whole message; an estimate as long as `frames` is */
    const char
        *compression; /* the latest block's: "none", "Brotli", "LZMA", "JBIG", "arithmetic" */
} jscc_packer_summary;

/* Describes the message that was started last. */
JSCC_API jscc_packer_summary jscc_packer_get_summary(const jscc_packer *packer);

typedef enum {
    JSCC_FRAME_MESSAGE,
    JSCC_FRAME_PATTERN,     /* see pattern.h */
    JSCC_FRAME_UNKNOWN_KIND /* of a later format, or noise */
} jscc_frame_kind;

/* Reads the mode word among a frame's LLRs. */
JSCC_API jscc_frame_kind jscc_frame_kind_of(const float *llrs);

typedef struct {
    size_t start;
    size_t length;
} jscc_byte_range;

/* What became of a message. It is valid during the handler's call only. */
typedef struct {
    bool whole;           /* every byte arrived, and the message's checksums hold */
    bool seen;            /* false if no frame arrived: then its length and bytes are unknown */
    unsigned sequence;    /* the sender's count of messages, modulo 4096 */
    const uint8_t *bytes; /* zero wherever bytes are missing */
    size_t length;
    const jscc_byte_range *missing;
    size_t missing_count;
    size_t frames;        /* good frames */
    size_t failed_frames; /* since the last report */
    double mean_iterations;
    int format;      /* the link format, 1 or 2; 0 if nothing is known of the message */
    uint32_t sender; /* the sender's ID in format 2 */
} jscc_message;

typedef void (*jscc_message_handler)(const jscc_message *message, void *context);

typedef struct {
    bool good; /* its CRC-32 holds */
    int iterations;
    jscc_frame_kind kind; /* other kinds than a message's are not decoded */

    /* Of a good frame's message, in bytes. A compressed block counts in proportion as it arrives.
     */
    size_t length;
    size_t arrived;

    const jscc_mode *mode; /* what its mode word names in format 2, or NULL */
    int passes;            /* the copies that were added up to decode it, or to try to */
    bool combined;         /* it has decoded for the first time, and only as such a sum */
} jscc_frame_result;

typedef struct jscc_unpacker jscc_unpacker;

/* The `p` of `settings` is not used: each frame's mode gives its priors. */
JSCC_API jscc_unpacker *jscc_unpacker_create(const jscc_code *code, double p,
                                             const jscc_decoder_settings *settings,
                                             jscc_message_handler handler, void *context,
                                             jscc_error *error);
JSCC_API void jscc_unpacker_destroy(jscc_unpacker *unpacker);

/* Its decoder, to read or change the settings. */
JSCC_API jscc_decoder *jscc_unpacker_decoder(jscc_unpacker *unpacker);

/* Sets the threads of jscc_unpacker_decode_ahead(): 0 for one a core. At first there is one. */
JSCC_API bool jscc_unpacker_set_threads(jscc_unpacker *unpacker, int threads, jscc_error *error);

/* Returns the most frames that jscc_unpacker_decode_ahead() takes, which is 1 for one thread. */
JSCC_API size_t jscc_unpacker_frames_ahead(const jscc_unpacker *unpacker);

/* Decodes packed frames that lie end to end, on all threads, so that jscc_unpacker_run() finds
 * their bits ready. This changes no result. Each call forgets the frames of the one before. */
JSCC_API void jscc_unpacker_decode_ahead(jscc_unpacker *unpacker, const float *llrs, size_t frames);

/* Decodes one packed frame, alone or else added to its earlier copies that failed. Calls the
 * handler when a message is whole, and for one that is not when its sender's next message begins. A
 * message's frames may come in any order and more than once. In format 2 many senders may take
 * turns; in format 1, up to four senders' messages of one number may be mixed. */
JSCC_API jscc_frame_result jscc_unpacker_run(jscc_unpacker *unpacker, const float *llrs);

/* Ends the stream: reports the messages that are still open, or frames that failed after the last.
 * What comes next is a new stream. */
JSCC_API void jscc_unpacker_flush(jscc_unpacker *unpacker);

JSCC_END_DECLS
#endif
