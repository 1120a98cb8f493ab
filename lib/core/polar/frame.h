/* Between a frame's source bits and its channel word, without noise. */
#ifndef JSCC_POLAR_FRAME_H
#define JSCC_POLAR_FRAME_H

#include "polar/guesser.h"

typedef struct {
    jscc_guesser guesser;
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

/* From `inputs`, sets `word`, and tries for a `source` that has the word's CRC. */
bool jscc_polar_frame_read(jscc_polar_frame *frame);

/* Whether some source bits have the CRC in the word that was read last. */
bool jscc_polar_frame_vouches_for(const jscc_polar_frame *frame, const uint8_t *source);

#endif
