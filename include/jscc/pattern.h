/* The test pattern: the Bernoulli source's frames, as packed frames that a link can carry.
 *
 * They have no header, so their error rate is that of jscc_simulate(). The mode word holds the
 * frame's number modulo JSCC_PATTERN_NUMBERS, and a jscc_meter finds the rest from the bits.
 */
#ifndef JSCC_PATTERN_H
#define JSCC_PATTERN_H

#include <jscc/packing.h>

JSCC_BEGIN_DECLS

#define JSCC_PATTERN_NUMBERS 64

/* Writes the JSCC_MODE_WORD_BITS bits that go before a test frame's codeword. */
JSCC_API void jscc_pattern_word_write(uint64_t frame, uint8_t *bits);

/* The remainder of the number, from the LLRs of a frame of the kind JSCC_FRAME_PATTERN. */
JSCC_API unsigned jscc_pattern_word_read(const float *llrs);

/* Returns whether a frame's LLRs leave no doubt about its mode word. A fade or a loud packet can
 * erase the word, and then the frame's kind and its remainder are guesses. */
JSCC_API bool jscc_mode_word_is_clear(const float *llrs);

JSCC_END_DECLS
#endif
