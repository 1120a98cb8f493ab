/* Carries messages of any bytes, sparse or dense, in frames. docs/formats.md has the format.
 *
 * A packed frame is a mode word followed by a codeword. Both ends need the same code and the same
 * p: the densest Bernoulli source that the link is meant to carry, or JSCC_P_DESIGN.
 */
#ifndef JSCC_PACKING_H
#define JSCC_PACKING_H

#include <jscc/decoder.h>

JSCC_BEGIN_DECLS

#define JSCC_MODE_WORD_BITS 128
#define JSCC_MAX_MESSAGE_BYTES 250000000

/* The channel bits in a packed frame. */
JSCC_API size_t jscc_packed_frame_bits(const jscc_code *code);

typedef struct jscc_packer jscc_packer;

JSCC_API jscc_packer *jscc_packer_create(const jscc_code *code, double p, jscc_error *error);
JSCC_API void jscc_packer_destroy(jscc_packer *packer);

/* Starts on a copy of the next message, which may be empty. */
JSCC_API bool jscc_packer_start(jscc_packer *packer, const uint8_t *bytes, size_t length,
                                jscc_error *error);

/* Writes the message's next frame, one bit a byte; false when none is left. */
JSCC_API bool jscc_packer_next(jscc_packer *packer, uint8_t *channel);

/* Goes back to the message's first frame, so that a receiver can fill its holes from a second pass.
 * False if there is no message. */
JSCC_API bool jscc_packer_rewind(jscc_packer *packer);

/* The frames in one pass of the message. A polar code may take a few more. */
JSCC_API size_t jscc_packer_frames(const jscc_packer *packer);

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
    bool whole;           /* every byte arrived, and the message's own CRC-32 holds */
    bool seen;            /* false if no frame arrived: then its length and bytes are unknown */
    unsigned sequence;    /* the sender's count of messages, modulo 4096 */
    const uint8_t *bytes; /* zero wherever bytes are missing */
    size_t length;
    const jscc_byte_range *missing;
    size_t missing_count;
    size_t frames;        /* good frames */
    size_t failed_frames; /* since the last report */
    double mean_iterations;
} jscc_message;

typedef void (*jscc_message_handler)(const jscc_message *message, void *context);

typedef struct {
    bool good; /* its CRC-32 holds */
    int iterations;
    jscc_frame_kind kind; /* other kinds than a message's are not decoded */

    /* Of a good frame's message, in bytes. */
    size_t length;
    size_t arrived;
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

/* Decodes one packed frame. Calls the handler when a message is whole, and for those that are
 * not when one of another number begins. A message's frames may come in any order and more than
 * once, and up to four senders' messages of one number may be mixed. */
JSCC_API jscc_frame_result jscc_unpacker_run(jscc_unpacker *unpacker, const float *llrs);

/* Ends the stream: reports the messages that are still open, or frames that failed after the last.
 * What comes next is a new stream. */
JSCC_API void jscc_unpacker_flush(jscc_unpacker *unpacker);

JSCC_END_DECLS
#endif
