/* Joint successive-cancellation list decoding. */
#include "polar/list.h"

#include "polar/construction.h"

#include <stdlib.h>

/* Larger LLRs would drown the costs' differences in their sums. */
#define LARGEST_LLR 100.0F

enum {
    /* So many of the best paths also get the lossless decoder, in case the list has the right word
     * but has lost the right source. */
    LOSSLESS_TRIES = 4
};

static bool tree_init(jscc_tree *tree, size_t length, size_t paths, jscc_error *error)
{
    tree->stages = (size_t)__builtin_ctzll(length);
    tree->paths = paths;
    tree->llrs = jscc_allocate(2 * length * paths, sizeof *tree->llrs, error);
    tree->sums = jscc_allocate(2 * length * paths, sizeof *tree->sums, error);
    return tree->llrs && tree->sums;
}

bool jscc_list_init(jscc_list *self, const jscc_polar_code *code, int paths, jscc_isa isa,
                    jscc_error *error)
{
    if (paths < 1 || paths > JSCC_MAX_LIST_SIZE)
        return jscc_reject(error, "the list size %d is out of range: 1 to %d", paths,
                           JSCC_MAX_LIST_SIZE);
    self->code = code;
    self->paths = (size_t)paths;
    self->kernels = JSCC_PICK_KERNELS(jscc_tree_kernels, isa);
    for (size_t slot = 1; slot <= code->slots; slot++)
        self->slot_costs[slot] = (float)((double)(slot * code->index_bits) * M_LN2 -
                                         log(jscc_polar_slot_share(code, slot)));
    return tree_init(&self->source, code->length, self->paths, error) &&
           tree_init(&self->channel, code->design.n, self->paths, error);
}

void jscc_list_free(jscc_list *self)
{
    free(self->source.llrs);
    free(self->source.sums);
    free(self->channel.llrs);
    free(self->channel.sums);
}

static void load(jscc_tree *tree, const float *llrs)
{
    const size_t length = (size_t)1 << tree->stages;
    for (size_t i = 0; i < length; i++) {
        const float llr = jscc_clamp(llrs[i], LARGEST_LLR);
        for (size_t path = 0; path < tree->paths; path++)
            tree->llrs[(length + i) * tree->paths + path] = llr;
    }
}

static void copy_path(jscc_tree *tree, size_t from, size_t to)
{
    for (size_t level = 0; level <= tree->stages; level++) {
        tree->llr_origins[level][to] = tree->llr_origins[level][from];
        tree->sum_origins[level][to] = tree->sum_origins[level][from];
    }
}

static size_t find_extreme(const jscc_list *self, const float *costs, float sign)
{
    size_t found = 0;
    float most = sign * costs[0];
    for (size_t path = 1; path < self->paths; path++) {
        const float own = sign * costs[path];
        found = own > most ? path : found;
        most = own > most ? own : most;
    }
    return found;
}

/* Each path takes its likelier bit. Then the best of the others replace the worst paths. */
static void branch(jscc_list *self, jscc_path_llrs *choices, uint8_t *bits)
{
    float *others = self->other_costs;
    for (size_t path = 0; path < self->paths; path++) {
        bits[path] = choices[1][path] < choices[0][path];
        self->costs[path] = bits[path] ? choices[1][path] : choices[0][path];
        others[path] = bits[path] ? choices[0][path] : choices[1][path];
    }
    for (;;) {
        const size_t best = find_extreme(self, others, -1);
        const size_t worst = find_extreme(self, self->costs, 1);
        if (!(others[best] < self->costs[worst]))
            return;
        copy_path(&self->source, best, worst);
        copy_path(&self->channel, best, worst);
        self->slots_paid[worst] = self->slots_paid[best];
        bits[worst] = !bits[best];
        self->costs[worst] = others[best];
        others[best] = others[worst] = INFINITY;
    }
}

static void branch_in_slot(jscc_list *self, uint8_t slot, jscc_path_llrs *choices, uint8_t *bits)
{
    for (size_t path = 0; path < self->paths; path++)
        if (self->slots_paid[path] < slot)
            choices[1][path] += self->slot_costs[slot] - self->slot_costs[self->slots_paid[path]];
    branch(self, choices, bits);
    for (size_t path = 0; path < self->paths; path++)
        if (bits[path] && self->slots_paid[path] < slot)
            self->slots_paid[path] = slot;
}

#define NO_BIT SIZE_MAX

/* Decides a bit that is the source's, the channel's or both. */
static void decide(jscc_list *self, size_t source_bit, size_t channel_bit)
{
    const jscc_polar_code *code = self->code;
    const uint8_t least_errors = channel_bit == NO_BIT ? 0 : code->least_errors[channel_bit];
    const bool frozen = least_errors == JSCC_POLAR_FROZEN;
    jscc_path_llrs choices[2];
    jscc_path_bits bits = {0};
    memcpy(choices[0], self->costs, self->paths * sizeof(float));
    memcpy(choices[1], self->costs, self->paths * sizeof(float));
    if (source_bit != NO_BIT)
        self->kernels->path_metrics(&self->source, source_bit, choices);
    if (channel_bit != NO_BIT)
        self->kernels->path_metrics(&self->channel, channel_bit, choices);
    if (frozen)
        memcpy(self->costs, choices[0], self->paths * sizeof(float));
    else if (least_errors > 0)
        branch_in_slot(self, least_errors, choices, bits);
    else
        branch(self, choices, bits);
    if (source_bit != NO_BIT)
        self->kernels->commit(&self->source, source_bit, bits);
    if (channel_bit != NO_BIT)
        self->kernels->commit(&self->channel, channel_bit, bits);
}

static void estimate_bits(jscc_list *self)
{
    const jscc_polar_code *code = self->code;
    size_t kept = 0;
    size_t source_bit = 0;
    for (size_t channel_bit = 0; channel_bit < code->design.n; channel_bit++) {
        const bool shared = kept < code->kept && code->positions[kept] == channel_bit;
        decide(self, shared ? source_bit++ : NO_BIT, channel_bit);
        kept += shared;
        while (shared && source_bit < code->length && !code->is_kept[source_bit])
            decide(self, source_bit++, NO_BIT);
    }
}

/* Reads one path's codeword from a finished tree. The paths may have changed lanes since the
 * source's tree was finished. */
static void read_word(const jscc_tree *tree, size_t path, uint8_t *bits)
{
    const size_t length = (size_t)1 << tree->stages;
    const size_t lane = tree->sum_origins[tree->stages][path];
    for (size_t i = 0; i < length; i++)
        bits[i] = tree->sums[(length + i) * tree->paths + lane];
}

bool jscc_list_decode(jscc_list *self, const float *llrs, const float *priors,
                      jscc_polar_frame *frame)
{
    load(&self->channel, llrs);
    load(&self->source, priors);
    for (size_t path = 0; path < self->paths; path++)
        self->costs[path] = path ? INFINITY : 0;
    memset(self->slots_paid, 0, sizeof self->slots_paid);
    estimate_bits(self);
    const size_t likeliest = find_extreme(self, self->costs, -1);
    for (size_t rank = 0; rank < self->paths; rank++) {
        const size_t path = find_extreme(self, self->costs, -1);
        self->costs[path] = INFINITY;
        read_word(&self->channel, path, frame->inputs);
        frame->source_decoder.kernels->transform(frame->inputs, frame->spare, self->code->design.n);
        read_word(&self->source, path, frame->source);
        if (jscc_polar_frame_crc_holds(frame, frame->source) ||
            (rank < LOSSLESS_TRIES && jscc_polar_frame_read(frame)))
            return true;
    }
    read_word(&self->source, likeliest, frame->source);
    return false;
}
