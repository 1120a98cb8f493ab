/* Converts between a frame's source bits and its channel codeword, without noise. */
#ifndef JSCC_POLAR_FRAME_H
#define JSCC_POLAR_FRAME_H

#include "polar/source_decoder.h"

typedef struct {
    jscc_source_decoder source_decoder;
    uint8_t source[JSCC_POLAR_MAX_K];
    uint8_t transformed[JSCC_POLAR_MAX_K];
    uint8_t wrong[JSCC_POLAR_MAX_K];
    uint8_t inputs[JSCC_POLAR_MAX_N]; /* of the channel's transform */
    uint8_t word[JSCC_POLAR_MAX_N];
    uint8_t spare[JSCC_POLAR_MAX_N];
} jscc_polar_frame;

/* Sets `word`, and returns the size of the frame's error set. If that is more than the code's
 * slots, the word does not read back, and fails its CRC. */
size_t jscc_polar_frame_write(jscc_polar_frame *frame, const uint8_t *source);

/* Computes `word` from `inputs`. Returns whether it decompresses to a `source` that has the word's
 * CRC. */
bool jscc_polar_frame_read(jscc_polar_frame *frame);

/* Returns whether some source bits have the CRC in the word that was read last. */
bool jscc_polar_frame_crc_holds(const jscc_polar_frame *frame, const uint8_t *source);

#endif
