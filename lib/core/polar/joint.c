/* The paper's joint belief propagation (J-BP), its systematic form (SJ-BP), and the search for the
 * size of the error set. */
#include "polar/joint.h"

#include "base/bits.h"
#include "polar/construction.h"

#include <stdlib.h>

/* A channel LLR stays well below a known bit's, which must be able to overrule several. */
#define LARGEST_LLR 30.0F

enum {
    /* A run that has stood on one wrong word for so many iterations will not leave it. */
    STUCK = 8
};

/* Each pass tries no errors, then any number at once, and then each number up to a limit. Short
 * runs come first, since a run with the wrong number only ends at its limit. */
static const struct {
    int iterations;
    size_t most_errors;
} passes[] = {{20, 0}, {60, 3}, {250, SIZE_MAX}, {INT32_MAX, SIZE_MAX}};

bool jscc_joint_init(jscc_joint *self, const jscc_polar_code *code, jscc_isa isa, jscc_error *error)
{
    self->code = code;
    self->kernels = JSCC_PICK_KERNELS(jscc_polar_graph_kernels, isa);
    for (size_t slot = 1; slot <= code->slots; slot++)
        self->slot_priors[slot] =
            jscc_polar_graph_message((float)log(2 / jscc_polar_slot_share(code, slot) - 1));
    self->slot_priors[JSCC_POLAR_FROZEN] = JSCC_GRAPH_KNOWN;
    return jscc_polar_graph_init(&self->source, code->length, error) &&
           jscc_polar_graph_init(&self->channel, code->design.n, error);
}

void jscc_joint_free(jscc_joint *self)
{
    free(self->source.to_word);
    free(self->channel.to_word);
}

void jscc_joint_load(jscc_joint *self, const float *llrs, const float *priors)
{
    for (size_t i = 0; i < self->channel.length; i++)
        self->llrs[i] = jscc_polar_graph_message(jscc_clamp(llrs[i], LARGEST_LLR));
    for (size_t i = 0; i < self->source.length; i++)
        self->priors[i] = jscc_polar_graph_message(priors[i]);
}

void jscc_joint_restart(jscc_joint *self, size_t errors)
{
    const uint8_t *least_errors = self->code->least_errors;
    const size_t n = self->channel.length;
    jscc_polar_graph_clear(&self->source);
    jscc_polar_graph_clear(&self->channel);
    memcpy(jscc_polar_graph_word_in(&self->source), self->priors,
           self->source.length * sizeof(int16_t));
    memcpy(jscc_polar_graph_word_in(&self->channel), self->llrs, n * sizeof(int16_t));
    for (size_t i = 0; i < n; i++) {
        const int16_t frozen = least_errors[i] > errors ? JSCC_GRAPH_KNOWN : 0;
        self->channel.to_word[i] =
            errors == JSCC_ANY_ERRORS ? self->slot_priors[least_errors[i]] : frozen;
    }
    self->kernels->sweep_to_bits(&self->source);
    self->kernels->sweep_to_word(&self->channel);
}

/* Equation 22: the kept bits are inputs of the channel's transform. */
static void iterate_channel(jscc_joint *self)
{
    const jscc_polar_code *code = self->code;
    for (size_t i = 0; i < code->kept && !self->separate; i++)
        self->channel.to_word[code->positions[i]] = jscc_joint_to_channel(self, i);
    self->kernels->sweep_to_word(&self->channel);
    self->kernels->sweep_to_bits(&self->channel);
    for (size_t i = 0; i < code->kept; i++)
        self->source.to_word[code->kept_bits[i]] = self->channel.to_bits[code->positions[i]];
}

/* Equation 27: the kept bits are bits of the codeword, and so also have channel LLRs. */
static void iterate_systematic_channel(jscc_joint *self)
{
    const jscc_polar_code *code = self->code;
    int16_t *in = jscc_polar_graph_word_in(&self->channel);
    const int16_t *out = jscc_polar_graph_word_out(&self->channel);
    for (size_t i = 0; i < code->kept && !self->separate; i++)
        in[code->positions[i]] =
            (int16_t)(self->llrs[code->positions[i]] + jscc_joint_to_channel(self, i));
    self->kernels->sweep_to_bits(&self->channel);
    self->kernels->sweep_to_word(&self->channel);
    for (size_t i = 0; i < code->kept; i++)
        self->source.to_word[code->kept_bits[i]] =
            (int16_t)(self->llrs[code->positions[i]] + out[code->positions[i]]);
}

void jscc_joint_iterate(jscc_joint *self)
{
    if (self->code->design.systematic)
        iterate_systematic_channel(self);
    else
        iterate_channel(self);
    self->kernels->sweep_to_word(&self->source);
    self->kernels->sweep_to_bits(&self->source);
}

/* The G-matrix rule: the decisions at the channel graph's two ends agree. */
static bool channel_holds(jscc_joint *self, jscc_polar_frame *frame)
{
    const size_t n = self->channel.length;
    self->kernels->decide(&self->channel, 0, frame->inputs);
    self->kernels->decide(&self->channel, self->channel.stages, self->decided);
    self->kernels->transform(self->decided, frame->spare, n);
    return memcmp(self->decided, frame->inputs, n) == 0;
}

/* Returns whether the source passes the CRC. The lossless source decoder is tried first. The
 * graph's own decisions can still be right for a frame whose error set did not fit. */
static bool source_holds(jscc_joint *self, jscc_polar_frame *frame, bool is_new)
{
    if (is_new && jscc_polar_frame_read(frame))
        return true;
    self->kernels->decide(&self->source, self->source.stages, frame->source);
    return jscc_polar_frame_crc_holds(frame, frame->source);
}

static void run(jscc_joint *self, size_t errors, int iterations, jscc_polar_frame *frame,
                jscc_decode_result *result)
{
    jscc_joint_restart(self, errors);
    for (int i = 0, held = 0; i < iterations && held < STUCK && !result->checks_hold; i++) {
        jscc_joint_iterate(self);
        result->iterations++;
        held = channel_holds(self, frame) ? held + 1 : 0;
        if (held == 1 || held == STUCK)
            result->checks_hold = source_holds(self, frame, held == 1);
    }
}

static void read_posteriors(jscc_joint *self, float *posteriors)
{
    for (size_t i = 0; i < self->code->design.k; i++)
        posteriors[i] = (float)(self->priors[i] + jscc_polar_graph_word_out(&self->source)[i]) /
                        JSCC_GRAPH_STEPS;
}

jscc_decode_result jscc_joint_decode_aided(jscc_joint *self, size_t errors, int max_iterations,
                                           jscc_polar_frame *frame, float *posteriors)
{
    jscc_decode_result result = {0};
    run(self, jscc_min(errors, self->code->slots), max_iterations, frame, &result);
    read_posteriors(self, posteriors);
    return result;
}

jscc_decode_result jscc_joint_decode(jscc_joint *self, int max_iterations, jscc_polar_frame *frame,
                                     float *posteriors)
{
    const size_t slots = self->code->slots;
    jscc_decode_result result = {0};
    for (size_t pass = 0; !result.checks_hold; pass++) {
        const bool is_last = passes[pass].iterations >= max_iterations;
        const int iterations = is_last ? max_iterations : passes[pass].iterations;
        run(self, 0, iterations, frame, &result);
        if (slots > 0 && !result.checks_hold)
            run(self, JSCC_ANY_ERRORS, iterations, frame, &result);
        if (is_last)
            read_posteriors(self, posteriors);
        const size_t most = is_last ? slots : jscc_min(passes[pass].most_errors, slots);
        for (size_t errors = 1; errors <= most && !result.checks_hold; errors++)
            run(self, errors, iterations, frame, &result);
        if (is_last)
            break;
    }
    return result;
}
