/* Finds a test frame's number. It tries the numbers that the time and the signalling field suggest,
 * then searches by the decoded bits, and last by correlation with the codewords. */
#include "pattern/numbering.h"

#include "base/bits.h"
#include "base/error.h"
#include "sim/counts.h"
#include "sim/sweep.h"

#include <math.h>

/* The correlation that recognises a suggested number, and one of a search, in standard deviations
 * of that with another frame. */
#define SUGGESTED_SCORE 4.5
#define SEARCHED_SCORE 6.0

/* An earlier number restarts a sweep's counts, so it must be beyond all doubt. */
#define RESTART_SCORE 8.0

enum {
    MEAN_FRAMES = 32,

    /* The numbers that each search tries, which take some milliseconds. */
    DECODED_REACH = 1 << 20,
    CORRELATED_REACH = 512,

    /* After this many misses in a row, only one burst in as many is searched for by correlation. */
    SEARCH_PERIOD = 16
};

static const uint8_t *codeword_of(const jscc_pattern *pattern)
{
    return pattern->channel + pattern->signalling_bits;
}

void jscc_numbering_init(jscc_numbering *self, jscc_pattern *pattern, double burst_samples,
                         jscc_arena *arena)
{
    *self = (jscc_numbering){.pattern = pattern, .burst_samples = burst_samples};
    self->mean_symbols = jscc_arena_allocate(arena, pattern->info.n, sizeof(float));
    for (uint64_t i = 0; self->mean_symbols && i < MEAN_FRAMES; i++) {
        jscc_pattern_make(pattern, UINT64_MAX - i, 0);
        for (size_t bit = 0; bit < pattern->info.n; bit++)
            self->mean_symbols[bit] += (codeword_of(pattern)[bit] ? 1.0F : -1.0F) / MEAN_FRAMES;
    }
}

/* The codewords of a sparse source may resemble each other, so their mean is taken off. */
static double correlation_score(const jscc_numbering *self, const float *llrs)
{
    const uint8_t *codeword = codeword_of(self->pattern);
    float sum = 0;
    float energy = 0;
#pragma omp simd reduction(+ : sum, energy)
    for (size_t i = 0; i < self->pattern->info.n; i++) {
        const float term = llrs[i] * (2 * (float)codeword[i] - 1 - self->mean_symbols[i]);
        sum += term;
        energy += term * term;
    }
    return energy > 0 ? sum / sqrtf(energy) : 0;
}

/* Returns the sender's sweep as far as it has been heard, and the receiver's own for the rest. */
static uint64_t likely_word(const jscc_numbering *self, const jscc_test_burst *burst)
{
    if (burst->has_sweep_bit)
        return burst->sweep_bit ? UINT64_MAX : 0;
    return self->heard_word | (self->pattern->sweep_word & ~self->heard_mask);
}

static bool matches(const jscc_numbering *self, const jscc_test_burst *burst, uint64_t frame,
                    double least_score)
{
    jscc_pattern *pattern = self->pattern;
    if (frame % burst->number.modulus != burst->number.remainder)
        return false;
    if (frame < self->frame)
        least_score = RESTART_SCORE;
    jscc_pattern_make(pattern, frame, likely_word(self, burst));
    return jscc_bits_distance(pattern->bits, pattern->decoded, pattern->info.k) == 0 ||
           correlation_score(self, burst->llrs) >= least_score;
}

static bool try_suggestions(const jscc_numbering *self, const jscc_test_burst *burst,
                            uint64_t *frame)
{
    const unsigned copies = self->pattern->info.copies;
    const uint64_t bursts =
        (uint64_t)llround(fmax(burst->position - self->position, 0) / self->burst_samples);
    const uint64_t next = self->frame + self->has_started;
    const uint64_t suggestions[] = {
        self->frame + bursts / copies, self->frame + jscc_divide_up(bursts, copies),
        jscc_first_fit(burst->number, next), jscc_first_fit(burst->number, 0)};
    for (size_t i = 0; i < JSCC_COUNT(suggestions); i++)
        if (matches(self, burst, *frame = suggestions[i], SUGGESTED_SCORE))
            return true;
    return false;
}

/* Both searches look ahead, and then from 0, where a sender that started again would be. */
static bool search_decoded(const jscc_numbering *self, const jscc_test_burst *burst,
                           uint64_t *frame)
{
    const uint64_t stride = burst->number.modulus;
    const uint64_t ahead = jscc_first_fit(burst->number, self->frame);
    return (jscc_pattern_find(self->pattern, ahead, stride, DECODED_REACH, frame) ||
            jscc_pattern_find(self->pattern, jscc_first_fit(burst->number, 0), stride,
                              jscc_min(DECODED_REACH, ahead / stride), frame)) &&
           matches(self, burst, *frame, SUGGESTED_SCORE);
}

static bool search_codewords(const jscc_numbering *self, const jscc_test_burst *burst,
                             uint64_t *frame)
{
    if (self->misses >= SEARCH_PERIOD && self->misses % SEARCH_PERIOD != 0)
        return false;
    const uint64_t stride = burst->number.modulus;
    const uint64_t ahead = jscc_first_fit(burst->number, self->frame);
    for (uint64_t i = 0; i < CORRELATED_REACH; i++)
        if (matches(self, burst, *frame = ahead + i * stride, SEARCHED_SCORE))
            return true;
    for (uint64_t i = 0; i < jscc_min(CORRELATED_REACH, ahead / stride); i++)
        if (matches(self, burst, *frame = ahead % stride + i * stride, SEARCHED_SCORE))
            return true;
    return false;
}

bool jscc_numbering_recognise(jscc_numbering *self, const jscc_test_burst *burst)
{
    if (self->has_started && burst->position < self->position - self->burst_samples / 2)
        return false;
    uint64_t frame = 0;
    if (!try_suggestions(self, burst, &frame) &&
        !(burst->checks_hold && search_decoded(self, burst, &frame)) &&
        !search_codewords(self, burst, &frame)) {
        self->misses++;
        return false;
    }
    if (frame < self->frame)
        self->heard_mask = self->heard_word = 0;
    if (burst->has_sweep_bit) {
        const uint64_t bit = jscc_sweep_bit_of(frame);
        self->heard_mask |= bit;
        self->heard_word = (self->heard_word & ~bit) | (burst->sweep_bit ? bit : 0);
    }
    self->has_started = true;
    self->frame = frame;
    self->position = burst->position;
    self->misses = 0;
    return true;
}
