/* The signalling field: a row of a Hadamard matrix, scrambled so that no mode is a steady carrier.
 */
#include "link/frame/signalling.h"

#include "base/fast_math.h"
#include "base/random.h"
#include "link/frame/modes.h"

/* A signalling field counts as clear if its log-likelihood is this far above any other's. It is
 * then wrong less than once in 10,000 times. */
#define CLEAR_LLR 8.0F

static uint8_t scrambler_bit(unsigned index)
{
    return (uint8_t)(jscc_random_at(jscc_random_key(1, JSCC_STREAM_PACKING), index) >> 63);
}

void jscc_signalling_write(unsigned word, uint8_t *bits)
{
    const bool complemented = word >= JSCC_MODE_WORD_BITS;
    for (unsigned i = 0; i < JSCC_MODE_WORD_BITS; i++)
        bits[i] = (uint8_t)(__builtin_parity(word & i) ^ scrambler_bit(i) ^ complemented);
}

/* A fast Hadamard transform correlates with all words at once. */
void jscc_signalling_likelihoods(const float *llrs, float *likelihoods)
{
    for (unsigned i = 0; i < JSCC_MODE_WORD_BITS; i++)
        likelihoods[i] = jscc_clamp(scrambler_bit(i) ? llrs[i] : -llrs[i], JSCC_KNOWN_LLR) / 2;
    for (unsigned span = 1; span < JSCC_MODE_WORD_BITS; span *= 2) {
        for (unsigned i = 0; i < JSCC_MODE_WORD_BITS; i++) {
            if (i & span)
                continue;
            const float other = likelihoods[i + span];
            likelihoods[i + span] = likelihoods[i] - other;
            likelihoods[i] += other;
        }
    }
    for (unsigned i = 0; i < JSCC_MODE_WORD_BITS; i++)
        likelihoods[JSCC_MODE_WORD_BITS + i] = -likelihoods[i];
}

unsigned jscc_likeliest_word(const float *likelihoods)
{
    unsigned best = 0;
    for (unsigned word = 1; word < JSCC_MODE_WORDS; word++)
        if (likelihoods[word] > likelihoods[best])
            best = word;
    return best;
}

static unsigned read_word(const float *llrs)
{
    float likelihoods[JSCC_MODE_WORDS];
    jscc_signalling_likelihoods(llrs, likelihoods);
    return jscc_likeliest_word(likelihoods);
}

static jscc_frame_number number_in(unsigned word)
{
    if (word >= JSCC_FORMAT1_MODES && word < JSCC_FORMAT1_MODES + JSCC_PATTERN_NUMBERS)
        return (jscc_frame_number){word - JSCC_FORMAT1_MODES, JSCC_PATTERN_NUMBERS};
    if (word >= JSCC_FIRST_SWEEP_WORD && word < JSCC_FIRST_SWEEP_WORD + JSCC_SWEEP_WORDS)
        return (jscc_frame_number){word - JSCC_FIRST_SWEEP_WORD, JSCC_SWEEP_WORDS};
    return (jscc_frame_number){0, 1};
}

jscc_frame_kind jscc_kind_of_word(unsigned word)
{
    if (number_in(word).modulus > 1)
        return JSCC_FRAME_PATTERN;
    const bool is_message = word < JSCC_FORMAT1_MODES || jscc_mode_of_word(word);
    return is_message ? JSCC_FRAME_MESSAGE : JSCC_FRAME_UNKNOWN_KIND;
}

jscc_frame_kind jscc_frame_kind_of(const float *llrs)
{
    return jscc_kind_of_word(read_word(llrs));
}

bool jscc_mode_word_is_clear(const float *llrs)
{
    float likelihoods[JSCC_MODE_WORDS];
    jscc_signalling_likelihoods(llrs, likelihoods);
    const unsigned best = jscc_likeliest_word(likelihoods);
    const float highest = likelihoods[best];
    likelihoods[best] = -INFINITY;
    return highest - likelihoods[jscc_likeliest_word(likelihoods)] >= CLEAR_LLR;
}

void jscc_pattern_word_write(uint64_t frame, uint8_t *bits)
{
    jscc_signalling_write(JSCC_FORMAT1_MODES + (unsigned)(frame % JSCC_PATTERN_NUMBERS), bits);
}

unsigned jscc_pattern_word_read(const float *llrs)
{
    return (read_word(llrs) - JSCC_FORMAT1_MODES) % JSCC_PATTERN_NUMBERS;
}

jscc_frame_number jscc_pattern_word_number(const float *llrs)
{
    return jscc_mode_word_is_clear(llrs) ? number_in(read_word(llrs)) : (jscc_frame_number){0, 1};
}
