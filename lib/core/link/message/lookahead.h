/* Decodes frames on several threads before their turn, and keeps the bits until it comes. */
#ifndef JSCC_LINK_MESSAGE_LOOKAHEAD_H
#define JSCC_LINK_MESSAGE_LOOKAHEAD_H

#include "link/message/mode_decoder.h"

typedef struct jscc_lookahead jscc_lookahead;

/* It has room for `frames` of `code`. The decoder must have the threads, and outlive it. */
jscc_lookahead *jscc_lookahead_create(const jscc_code *code, const jscc_mode_decoder *decoder,
                                      size_t threads, size_t frames, jscc_error *error);
void jscc_lookahead_destroy(jscc_lookahead *self);

/* Forgets the frames that it holds. */
void jscc_lookahead_clear(jscc_lookahead *self);

/* Takes a copy of a codeword's LLRs, to decode in the mode that `word` names, if there is room. */
void jscc_lookahead_add(jscc_lookahead *self, unsigned word, const float *llrs);

/* Decodes the frames that it holds. */
void jscc_lookahead_run(jscc_lookahead *self);

/* Returns the source bits of these very LLRs in this mode, and adds the iterations that they took.
 * Returns NULL if it has not decoded them. */
const uint8_t *jscc_lookahead_find(const jscc_lookahead *self, unsigned word, const float *llrs,
                                   int *iterations);

#endif
