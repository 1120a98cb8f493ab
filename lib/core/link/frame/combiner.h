/* Chase combining: keeps the LLRs of frames that failed, and adds later copies to them.
 *
 * A frame's number is inside its codeword, so it is unknown for a failed frame. Copies are matched
 * by correlation instead: two noisy copies of one codeword correlate, and different codewords do
 * not.
 */
#ifndef JSCC_LINK_FRAME_COMBINER_H
#define JSCC_LINK_FRAME_COMBINER_H

#include "base/arena.h"

#include <jscc/packing.h>

typedef struct jscc_combiner jscc_combiner;

typedef struct {
    const float *llrs; /* the sum, signalling field included; valid until the next call */
    int passes;        /* the number of copies in it; 1 if the frame matched none */
    bool was_decoded;  /* the earlier copies were already enough */
} jscc_combined_frame;

/* Makes a store for frames of a signalling field and `n` more LLRs. It takes at most `memory`
 * bytes, or room for one frame if that is more, and touches them only as frames come. */
jscc_combiner *jscc_combiner_create(size_t n, size_t memory, jscc_arena *arena);

/* Adds a frame to its earlier copies, or stores it as a new one. A full store drops an old frame.
 */
jscc_combined_frame jscc_combiner_add(jscc_combiner *combiner, const float *llrs);

/* Notes that the last sum decoded. It stays until its room is needed, so that still later copies
 * do not count as failures. */
void jscc_combiner_mark_decoded(jscc_combiner *combiner);

void jscc_combiner_clear(jscc_combiner *combiner);

#endif
