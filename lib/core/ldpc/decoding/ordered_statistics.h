/* Ordered-statistics decoding (Fossorier and Lin, 1995), on the beliefs of belief propagation.
 *
 * It solves the checks for the least reliable bits, tries a few flips among the others, and keeps
 * the likeliest codeword of a frame. A word's cost is the sum of |LLR| over the channel values and
 * the priors that it contradicts.
 */
#ifndef JSCC_LDPC_DECODING_ORDERED_STATISTICS_H
#define JSCC_LDPC_DECODING_ORDERED_STATISTICS_H

#include "base/arena.h"
#include "ldpc/code.h"

typedef struct jscc_osd jscc_osd;

/* The code must outlive it, and have at most JSCC_THOROUGH_SHORT_COLUMNS columns. */
jscc_osd *jscc_osd_create(const jscc_ldpc_code *code, jscc_arena *arena);

/* Begins a frame. The arguments are those of an engine's `start`. */
void jscc_osd_start(jscc_osd *self, const float *llrs, const float *priors, float prior);

/* These take a belief for each position of the word. For the first, their signs must be a
 * codeword. The second searches around them. Both return whether the best word changed. */
bool jscc_osd_offer(jscc_osd *self, const float *beliefs);
bool jscc_osd_search(jscc_osd *self, const float *beliefs);

/* Returns the natural log of the odds that the best codeword so far was sent, or minus infinity.
 * The other codewords count as they would in a random code (Forney, 1968). */
float jscc_osd_log_odds(const jscc_osd *self);

/* Returns the log odds of the best codeword against the second best that was found. */
float jscc_osd_lead(const jscc_osd *self);

/* Returns the log odds that the sent codeword has at best: their mean for this frame's LLRs, plus
 * three standard deviations. */
float jscc_osd_highest_log_odds(const jscc_osd *self);

/* Gives the k source bits of the best codeword. */
void jscc_osd_source_bits(const jscc_osd *self, uint8_t *bits);

#endif
