/* The signalling field, or mode word, says what kind of frame follows. It is one of the 256 words
 * of a biorthogonal code. */
#ifndef JSCC_LINK_FRAME_SIGNALLING_H
#define JSCC_LINK_FRAME_SIGNALLING_H

#include <jscc/frame.h>
#include <jscc/pattern.h>

/* The words below JSCC_FORMAT1_MODES are the modes of format 1, and the next JSCC_PATTERN_NUMBERS
 * belong to the test pattern. Among the complements of those are the modes of format 2, and the
 * words of test frames whose bit of the sweep is 1. */
enum {
    JSCC_FORMAT1_MODES = JSCC_MODE_WORD_BITS - JSCC_PATTERN_NUMBERS,
    JSCC_FIRST_SWEEP_WORD = 176,
    JSCC_SWEEP_WORDS = 16
};

/* Writes the JSCC_MODE_WORD_BITS bits of a word. */
void jscc_signalling_write(unsigned word, uint8_t *bits);

/* Writes the log-likelihood of each of the JSCC_MODE_WORDS words, up to a common constant. */
void jscc_signalling_likelihoods(const float *llrs, float *likelihoods);

/* Returns the word with the highest of those values. */
unsigned jscc_likeliest_word(const float *likelihoods);

jscc_frame_kind jscc_kind_of_word(unsigned word);

#endif
