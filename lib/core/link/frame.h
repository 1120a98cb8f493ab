/* The packed frame, which the packer writes and the unpacker reads. docs/formats.md has the format.
 */
#ifndef JSCC_LINK_FRAME_H
#define JSCC_LINK_FRAME_H

#include "link/mode_word.h"

enum {
    JSCC_DENSITIES = JSCC_MODES / 2, /* mode 2 d + 1 is density d with the data inverted */
    JSCC_LAST_MODE = JSCC_MODES - 2,
    JSCC_HEADER_BYTES = 16,
    JSCC_TRAILER_BYTES = 4, /* the message's own CRC-32, sent as its last bytes */
    JSCC_SEQUENCES = 1 << 12
};

typedef struct {
    unsigned sequence;
    uint32_t digest; /* of the message: it keeps apart two senders' that share a number */
    size_t length;   /* of the message, without its trailer */
    size_t offset;   /* of the frame's piece in the message */
} jscc_frame_header;

typedef struct {
    size_t k;
    size_t capacity[JSCC_DENSITIES]; /* in bytes */
    uint32_t *places;                /* the source position of each bit of the header, then piece */
    uint8_t *bytes;                  /* scratch for one frame's header and piece */
    uint8_t *bits;                   /* scratch for one frame's source bits */
} jscc_frame_format;

/* Free the format even after a failure. */
bool jscc_frame_format_init(jscc_frame_format *format, const jscc_code *code, double p,
                            jscc_error *error);
void jscc_frame_format_free(jscc_frame_format *format);

/* The first mode that the next of the `remaining` bytes fit. */
unsigned jscc_frame_choose_mode(const jscc_frame_format *format, const uint8_t *bytes,
                                size_t remaining);

/* The bytes of the message, trailer included, that a frame carries. */
size_t jscc_frame_piece_length(const jscc_frame_format *format, unsigned mode,
                               const jscc_frame_header *header);

/* Fills format->bits. */
void jscc_frame_write(const jscc_frame_format *format, unsigned mode,
                      const jscc_frame_header *header, const uint8_t *piece);

/* Reads format->bits. Returns the piece, or NULL if the frame is not sound. */
const uint8_t *jscc_frame_read(const jscc_frame_format *format, unsigned mode,
                               jscc_frame_header *header);

void jscc_frame_priors(const jscc_frame_format *format, unsigned mode, float *priors);

/* Whether two frames are of one message. */
static inline bool jscc_same_message(const jscc_frame_header *one, const jscc_frame_header *other)
{
    return one->sequence == other->sequence && one->digest == other->digest &&
           one->length == other->length;
}

uint32_t jscc_message_digest(const uint8_t *message, size_t length);

/* Writes the CRC-32 of `length` bytes after them, or checks that it is there. */
void jscc_trailer_write(uint8_t *message, size_t length);
bool jscc_trailer_holds(const uint8_t *message, size_t length);

#endif
