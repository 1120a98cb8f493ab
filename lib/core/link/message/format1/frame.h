/* The frame of link format 1, whose source bits are a header and the message's own bytes.
 * docs/link-format.md has the format. */
#ifndef JSCC_LINK_FORMAT1_FRAME_H
#define JSCC_LINK_FORMAT1_FRAME_H

#include "link/message/checksum.h"
#include "link/message/mode_word.h"
#include "link/message/reporter.h"

enum {
    JSCC_DENSITIES = JSCC_FORMAT1_MODES / 2, /* mode 2 d + 1 is density d with the data inverted */
    JSCC_LAST_MODE = JSCC_FORMAT1_MODES - 2,
    JSCC_HEADER_BYTES = 16,
    JSCC_TRAILER_BYTES = JSCC_CRC_BYTES /* the message's own CRC-32, sent as its last bytes */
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

    /* An interleaver: it has the source position of each bit of the header, and then of the piece.
     */
    uint32_t *interleaver;
    uint8_t *bytes; /* scratch for one frame's header and piece */
    uint8_t *bits;  /* scratch for one frame's source bits */
} jscc_frame_format;

/* Free the format even after a failure. */
bool jscc_frame_format_init(jscc_frame_format *format, const jscc_code *code, double p,
                            jscc_error *error);
void jscc_frame_format_free(jscc_frame_format *format);

/* Returns the sparsest mode that can carry the next of the `remaining` bytes. */
unsigned jscc_frame_choose_mode(const jscc_frame_format *format, const uint8_t *bytes,
                                size_t remaining);

/* Returns the number of the message's bytes, trailer included, that a frame carries. */
size_t jscc_frame_piece_length(const jscc_frame_format *format, unsigned mode,
                               const jscc_frame_header *header);

/* Writes a frame's source bits to format->bits. */
void jscc_frame_write(const jscc_frame_format *format, unsigned mode,
                      const jscc_frame_header *header, const uint8_t *piece);

/* Parses the source bits in format->bits. Returns the piece, or NULL if the CRC or a field is
 * wrong. */
const uint8_t *jscc_frame_read(const jscc_frame_format *format, unsigned mode,
                               jscc_frame_header *header);

void jscc_frame_priors(const jscc_frame_format *format, unsigned mode, float *priors);

/* Returns whether two frames are of one message. */
static inline bool jscc_same_message(const jscc_frame_header *one, const jscc_frame_header *other)
{
    return one->sequence == other->sequence && one->digest == other->digest &&
           one->length == other->length;
}

#endif
