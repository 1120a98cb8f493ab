/* The mode word: what kind of frame follows, as one of a set of biorthogonal words. */
#ifndef JSCC_LINK_MODE_WORD_H
#define JSCC_LINK_MODE_WORD_H

#include <jscc/pattern.h>

/* The words below JSCC_MODES are a message's modes, and the next JSCC_PATTERN_NUMBERS the test
 * pattern's. Their opposites, from JSCC_MODE_WORD_BITS up, are kept for later formats. */
enum {
    JSCC_MODES = JSCC_MODE_WORD_BITS - JSCC_PATTERN_NUMBERS
};

/* Both take JSCC_MODE_WORD_BITS values. */
void jscc_mode_word_write(unsigned word, uint8_t *bits);
unsigned jscc_mode_word_read(const float *llrs);

#endif
