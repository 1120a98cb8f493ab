/* The mode word says what kind of frame follows. It is one of 256 biorthogonal words. */
#ifndef JSCC_LINK_MESSAGE_MODE_WORD_H
#define JSCC_LINK_MESSAGE_MODE_WORD_H

#include <jscc/pattern.h>

/* The words below JSCC_FORMAT1_MODES are the modes of format 1, and the next JSCC_PATTERN_NUMBERS
 * belong to the test pattern. The modes of format 2 are among the complements of those. */
enum {
    JSCC_FORMAT1_MODES = JSCC_MODE_WORD_BITS - JSCC_PATTERN_NUMBERS,
    JSCC_MODE_WORDS = 2 * JSCC_MODE_WORD_BITS
};

/* Writes the JSCC_MODE_WORD_BITS bits of a word. */
void jscc_mode_word_write(unsigned word, uint8_t *bits);

/* Writes the log-likelihood of each of the JSCC_MODE_WORDS words, up to a common constant. */
void jscc_mode_word_likelihoods(const float *llrs, float *likelihoods);

/* Returns the word with the highest of those values. */
unsigned jscc_likeliest_word(const float *likelihoods);

/* Returns the mode of format 2 that a word names, or NULL. */
const jscc_mode *jscc_mode_of_word(unsigned word);

jscc_frame_kind jscc_kind_of_word(unsigned word);

#endif
