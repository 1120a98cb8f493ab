/**
 * @file
 * The test pattern: the Bernoulli source's frames, as packed frames that a radio link can carry.
 *
 * They have no header, so their error rate is that of jscc_simulate(). The mode word holds the
 * frame's number modulo JSCC_PATTERN_NUMBERS, and a jscc_meter finds the rest from the bits.
 */
#ifndef JSCC_PATTERN_H
#define JSCC_PATTERN_H

#include <jscc/packing.h>

JSCC_BEGIN_DECLS

/** The number of mode words that mark a test frame. */
#define JSCC_PATTERN_NUMBERS 64

/**
 * Makes the mode word that goes before a test frame's codeword.
 * @param frame The frame's number.
 * @param[out] bits JSCC_MODE_WORD_BITS bits, one a byte.
 */
JSCC_API void jscc_pattern_word_write(uint64_t frame, uint8_t *bits);

/**
 * Decodes the mode word of a frame of the kind JSCC_FRAME_PATTERN.
 * @param llrs A packed frame's log-likelihood ratios. It reads the first JSCC_MODE_WORD_BITS.
 * @return The frame's number modulo JSCC_PATTERN_NUMBERS.
 */
JSCC_API unsigned jscc_pattern_word_read(const float *llrs);

/**
 * Checks whether a mode word can be trusted. A fade or a loud packet can erase it, and then the
 * frame's kind and number are guesses.
 * @param llrs A packed frame's log-likelihood ratios. It reads the first JSCC_MODE_WORD_BITS.
 * @return Whether the LLRs leave no doubt about the word.
 */
JSCC_API bool jscc_mode_word_is_clear(const float *llrs);

JSCC_END_DECLS
#endif
