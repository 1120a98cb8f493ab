/* The source decoder: by successive cancellation, or by the paper's BP check decoding. */
#include "polar/source_decoder.h"

#include <stdlib.h>

enum {
    /* The paper's T + 1, and its T_osc. */
    AGREEING_DECISIONS = 4,
    MOST_ITERATIONS = 20,

    /* Shared priors are rounded to halves, so that no logarithm's last bit can matter. */
    PRIOR_STEP = JSCC_GRAPH_STEPS / 2,

    /* The LLR of a known bit, which outweighs all unknown bits of a frame together. */
    KNOWN = 1 << 17
};

bool jscc_source_decoder_init(jscc_source_decoder *self, const jscc_polar_code *code, jscc_isa isa,
                              jscc_error *error)
{
    self->code = code;
    self->kernels = JSCC_PICK_KERNELS(jscc_polar_graph_kernels, isa);
    jscc_source_decoder_set_priors(self, NULL);
    return !code->design.bp_guesses || jscc_polar_graph_init(&self->graph, code->length, error);
}

void jscc_source_decoder_free(jscc_source_decoder *self)
{
    free(self->graph.to_word);
}

static int32_t whole_prior(float llr)
{
    if (fabsf(llr) >= JSCC_KNOWN_LLR)
        return llr > 0 ? KNOWN : -KNOWN;
    return (int32_t)lrintf(jscc_clamp(llr * JSCC_GRAPH_STEPS / PRIOR_STEP, 15));
}

void jscc_source_decoder_set_priors(jscc_source_decoder *self, const float *priors)
{
    const jscc_polar_code *code = self->code;
    const uint32_t p = code->design.p;
    int32_t usual = whole_prior(jscc_log_ratio((float)(1000000000 - p), (float)p));
    usual = usual ? usual : 1;
    int32_t *source = self->llrs + code->length;
    for (size_t i = 0; i < code->length; i++)
        source[i] = i >= code->design.k ? KNOWN : priors ? whole_prior(-priors[i]) : usual;
}

/* Decides one bit from its LLR and its mark, and returns it. An LLR of 0 gives the estimate 0. */
static uint8_t decide_bit(jscc_source_decoder *self, size_t index, int32_t llr)
{
    const uint8_t guess = llr < 0;
    if (self->code->is_kept[index])
        return self->bits[index];
    self->ties += llr == 0;
    if (self->encoding)
        self->wrong[index] = guess ^ self->bits[index];
    else
        self->bits[index] = guess ^ self->wrong[index];
    return self->bits[index];
}

static int32_t min_sum(int32_t a, int32_t b)
{
    const int32_t size = abs(a) < abs(b) ? abs(a) : abs(b);
    return (a ^ b) < 0 ? -size : size;
}

/* Runs successive cancellation on `count` bits from `first` on, and leaves their partial sums in
 * `sums`. */
static void cancel_successively(jscc_source_decoder *self, size_t first, size_t count)
{
    const size_t half = count / 2;
    const int32_t *restrict in = self->llrs + count;
    int32_t *restrict out = self->llrs + half;
    uint8_t *sums = self->sums + first;
    if (count == 2) {
        const uint8_t one = decide_bit(self, first, min_sum(in[0], in[1]));
        sums[1] = decide_bit(self, first + 1, one ? in[1] - in[0] : in[1] + in[0]);
        sums[0] = one ^ sums[1];
        return;
    }
    for (size_t i = 0; i < half; i++)
        out[i] = min_sum(in[i], in[half + i]);
    cancel_successively(self, first, half);
    for (size_t i = 0; i < half; i++)
        out[i] = in[half + i] + (sums[i] ? -in[i] : in[i]);
    cancel_successively(self, first + half, half);
    for (size_t i = 0; i < half; i++)
        sums[i] ^= sums[half + i];
}

/* Iterates until a bit's decisions agree (the paper's equation 3). If they keep changing, its
 * largest LLR decides (equation 4). */
static int32_t converge(const jscc_source_decoder *self, size_t index)
{
    int32_t largest = 0;
    int32_t last = 0;
    for (int iteration = 0, agreeing = 0; iteration < MOST_ITERATIONS; iteration++) {
        self->kernels->sweep_to_word(&self->graph);
        self->kernels->sweep_to_bits(&self->graph);
        const int32_t llr = self->graph.to_bits[index];
        agreeing = (llr < 0) == (last < 0) ? agreeing + 1 : 1;
        last = llr;
        largest = abs(llr) > abs(largest) ? llr : largest;
        if (agreeing == AGREEING_DECISIONS)
            return llr;
    }
    return largest;
}

static int16_t pinned(uint8_t bit)
{
    return bit ? -JSCC_GRAPH_KNOWN : JSCC_GRAPH_KNOWN;
}

/* Estimates the bits by belief propagation, one at a time in the order of their indices. Listing
 * all wrong bits of a single run would give rates above 1. */
static void propagate(jscc_source_decoder *self)
{
    const jscc_polar_code *code = self->code;
    const jscc_polar_graph *graph = &self->graph;
    jscc_polar_graph_clear(graph);
    for (size_t i = 0; i < code->length; i++) {
        const int32_t prior = self->llrs[code->length + i];
        jscc_polar_graph_word_in(graph)[i] =
            (int16_t)(abs(prior) == KNOWN ? pinned(prior < 0) : prior * PRIOR_STEP);
        if (code->is_kept[i])
            graph->to_word[i] = pinned(self->bits[i]);
    }
    for (size_t i = 0; i < code->length; i++)
        if (!code->is_kept[i])
            graph->to_word[i] =
                pinned(decide_bit(self, i, i < code->design.k ? converge(self, i) : 1));
}

static void estimate_bits(jscc_source_decoder *self, bool encoding, uint8_t *bits, uint8_t *wrong)
{
    self->encoding = encoding;
    self->bits = bits;
    self->wrong = wrong;
    self->ties = 0;
    if (self->code->design.bp_guesses)
        propagate(self);
    else
        cancel_successively(self, 0, self->code->length);
}

void jscc_source_decoder_find_errors(jscc_source_decoder *self, uint8_t *bits, uint8_t *wrong)
{
    memset(wrong, 0, self->code->length);
    estimate_bits(self, true, bits, wrong);
}

void jscc_source_decoder_run(jscc_source_decoder *self, uint8_t *bits, uint8_t *wrong)
{
    estimate_bits(self, false, bits, wrong);
}
