/* The mode word: a row of a Hadamard matrix, scrambled so that no mode is a steady carrier. */
#include "link/mode_word.h"

#include "base/fast_math.h"
#include "base/random.h"

static uint8_t scrambler_bit(unsigned index)
{
    return (uint8_t)(jscc_random_at(jscc_random_key(1, JSCC_STREAM_PACKING), index) >> 63);
}

void jscc_mode_word_write(unsigned word, uint8_t *bits)
{
    for (unsigned i = 0; i < JSCC_MODE_WORD_BITS; i++)
        bits[i] = (uint8_t)__builtin_parity(word & i) ^ scrambler_bit(i);
}

/* The most likely word, by a fast Hadamard transform. */
unsigned jscc_mode_word_read(const float *llrs)
{
    float scores[JSCC_MODE_WORD_BITS];
    for (unsigned i = 0; i < JSCC_MODE_WORD_BITS; i++)
        scores[i] = jscc_clamp(scrambler_bit(i) ? llrs[i] : -llrs[i], JSCC_KNOWN_LLR);
    for (unsigned span = 1; span < JSCC_MODE_WORD_BITS; span *= 2) {
        for (unsigned i = 0; i < JSCC_MODE_WORD_BITS; i++) {
            if (i & span)
                continue;
            const float other = scores[i + span];
            scores[i + span] = scores[i] - other;
            scores[i] += other;
        }
    }
    unsigned best = 0;
    for (unsigned row = 1; row < JSCC_MODE_WORD_BITS; row++)
        if (fabsf(scores[row]) > fabsf(scores[best]))
            best = row;
    return scores[best] < 0 ? JSCC_MODE_WORD_BITS + best : best;
}

jscc_frame_kind jscc_frame_kind_of(const float *llrs)
{
    const unsigned word = jscc_mode_word_read(llrs);
    if (word >= JSCC_MODE_WORD_BITS)
        return JSCC_FRAME_UNKNOWN_KIND;
    return word < JSCC_MODES ? JSCC_FRAME_MESSAGE : JSCC_FRAME_PATTERN;
}

void jscc_pattern_word_write(uint64_t frame, uint8_t *bits)
{
    jscc_mode_word_write(JSCC_MODES + (unsigned)(frame % JSCC_PATTERN_NUMBERS), bits);
}

unsigned jscc_pattern_word_read(const float *llrs)
{
    return (jscc_mode_word_read(llrs) - JSCC_MODES) % JSCC_PATTERN_NUMBERS;
}
