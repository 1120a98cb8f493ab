/* The modes of link format 1: what each carries, and where its bits go among the source bits. */
#ifndef JSCC_LINK_FRAME_FORMAT1_H
#define JSCC_LINK_FRAME_FORMAT1_H

#include "link/frame/signalling.h"

enum {
    /* The modes 2 d and 2 d + 1 have the density d, and the last pair takes any bytes. */
    JSCC_DENSITIES = JSCC_FORMAT1_MODES / 2,
    JSCC_DENSEST_MODE = JSCC_FORMAT1_MODES - 2,

    /* The header's extent is a length and an offset. The CRC leaves out the padding after the
     * segment, so this layer must read them. */
    JSCC_FORMAT1_HEADER_BYTES = 12,
    JSCC_FORMAT1_EXTENT_START = 2,
    JSCC_FORMAT1_EXTENT_BYTES = 7,
    JSCC_FORMAT1_OFFSET_BITS = 28
};

typedef struct {
    size_t k;
    size_t capacity[JSCC_DENSITIES]; /* of the segment, in bytes */
    uint32_t *interleaver;           /* the source position of each bit of the CRC and payload */
} jscc_format1_layout;

/* Free the layout even after a failure. */
bool jscc_format1_layout_init(jscc_format1_layout *layout, const jscc_code *code, double p,
                              jscc_error *error);
void jscc_format1_layout_free(jscc_format1_layout *layout);

/* Returns those fields of a mode that do not depend on its code. */
jscc_frame_mode jscc_format1_mode(const jscc_format1_layout *layout, unsigned word);

/* Returns the bytes of a payload that its header says are in use, the header included. */
size_t jscc_format1_used_bytes(const jscc_frame_mode *mode, const uint8_t *payload);

/* Returns the source position of each bit of the payload. */
const uint32_t *jscc_format1_positions(const jscc_format1_layout *layout);

/* These turn a payload into k source bits, and back. Reading returns whether the CRC holds. */
bool jscc_format1_write(const jscc_format1_layout *layout, const jscc_frame_mode *mode,
                        const uint8_t *payload, uint8_t *bits, jscc_error *error);
bool jscc_format1_read(const jscc_format1_layout *layout, const jscc_frame_mode *mode,
                       const uint8_t *bits, uint8_t *payload);

/* Writes the k prior LLRs of a mode. */
void jscc_format1_priors(const jscc_format1_layout *layout, unsigned word, float *priors);

#endif
