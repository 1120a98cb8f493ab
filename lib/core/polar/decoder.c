/* The double polar family's decoder: it converts the LLRs' signs, and calls belief propagation or
 * the list decoder. */
#include "polar/decoder.h"

#include "base/names.h"
#include "base/numbers.h"
#include "polar/encoder.h"
#include "polar/joint.h"
#include "polar/list.h"

#include <stdlib.h>

/* The paper's limit. It applies to each try at the size of the error set. */
#define PAPERS_ITERATIONS 1000

/* The magnitudes of the posterior LLRs for a frame that passes its CRC, and for one on which the
 * list decoder has failed. */
#define SURE_LLR 20.0F
#define GUESSED_LLR 2.0F

enum {
    AUTO,
    BP,
    SEPARATE,
    LIST,
    GENIE,
    ALGORITHMS
};

static const char *const algorithm_names[ALGORITHMS] = {"auto", "bp", "separate", "list", "genie"};

typedef struct {
    jscc_decoder common;
    bool uses_list;
    bool uses_genie;
    bool shares_priors; /* The encoder had the same priors. */
    jscc_joint joint;
    jscc_list list;
    jscc_polar_frame frame;
    float llrs[JSCC_POLAR_MAX_N];
    float priors[JSCC_POLAR_MAX_K];
    float posteriors[JSCC_POLAR_MAX_K];
} polar_decoder;

static bool choose(const jscc_polar_code *code, const char *algorithm, size_t *index,
                   jscc_error *error)
{
    if (!jscc_name_find("decoder", algorithm, algorithm_names, ALGORITHMS, index, error))
        return false;
    if (*index == AUTO)
        *index = jscc_list_can_decode(code) ? LIST : BP;
    return *index != LIST || jscc_list_can_decode(code) ||
           jscc_reject(error, "the list decoder needs a dpc code with mapping=off, and not %s",
                       code->common.name);
}

jscc_decoder *jscc_polar_decoder_create(const jscc_code *code,
                                        const jscc_decoder_settings *settings, jscc_isa isa,
                                        jscc_error *error)
{
    const jscc_polar_code *polar = jscc_polar(code);
    size_t index;
    polar_decoder *self = choose(polar, settings->algorithm, &index, error)
                              ? jscc_allocate(1, sizeof *self, error)
                              : NULL;
    if (!self)
        return NULL;
    self->common.code = code;
    self->common.settings.algorithm = algorithm_names[index];
    self->common.default_iterations = index == LIST ? 1 : PAPERS_ITERATIONS;
    self->common.largest_prior = JSCC_KNOWN_LLR;
    self->uses_list = index == LIST;
    const int paths = settings->list_size ? settings->list_size : JSCC_USUAL_LIST_SIZE;
    self->common.settings.list_size = self->uses_list ? paths : 0;
    self->uses_genie = index == GENIE;
    self->joint.separate = index == SEPARATE;
    if (jscc_source_decoder_init(&self->frame.source_decoder, polar, isa, error) &&
        (self->uses_list ? jscc_list_init(&self->list, polar, paths, isa, error)
                         : jscc_joint_init(&self->joint, polar, isa, error)))
        return &self->common;
    jscc_polar_decoder_destroy(&self->common);
    return NULL;
}

static void take_inputs(polar_decoder *self, const float *llrs, const float *priors)
{
    const jscc_code *code = self->common.code;
    const float usual = -jscc_prior(jscc_decoder_p(&self->common));
    for (size_t i = 0; i < jscc_polar(code)->length; i++) {
        const float prior = i >= code->k ? INFINITY : priors ? -priors[i] : usual;
        self->priors[i] = fabsf(prior) >= JSCC_KNOWN_LLR ? copysignf(INFINITY, prior) : prior;
    }
    for (size_t i = 0; i < code->n; i++)
        self->llrs[i] = -llrs[i];
}

/* Returns whether the hard decisions are a valid frame already, as they are on a clean channel
 * whatever the priors say. */
static bool hard_decisions_hold(polar_decoder *self)
{
    jscc_polar_frame *frame = &self->frame;
    const size_t n = self->common.code->n;
    for (size_t i = 0; i < n; i++)
        frame->inputs[i] = self->llrs[i] < 0;
    frame->source_decoder.kernels->transform(frame->inputs, frame->spare, n);
    return jscc_polar_frame_read(frame);
}

jscc_decode_result jscc_polar_decode(jscc_decoder *decoder, const float *llrs, const float *priors,
                                     uint8_t *bits)
{
    polar_decoder *self = (polar_decoder *)decoder;
    jscc_polar_frame *frame = &self->frame;
    take_inputs(self, llrs, priors);
    jscc_source_decoder_set_priors(&frame->source_decoder, self->shares_priors ? priors : NULL);
    jscc_decode_result result = {.checks_hold = hard_decisions_hold(self), .iterations = 1};
    if (!result.checks_hold && self->uses_list) {
        result.checks_hold = jscc_list_decode(&self->list, self->llrs, self->priors, frame);
    } else if (!result.checks_hold) {
        jscc_joint_load(&self->joint, self->llrs, self->priors);
        const int limit = decoder->settings.max_iterations;
        result = self->uses_genie
                     ? jscc_joint_decode_aided(&self->joint,
                                               jscc_polar_error_set_size(decoder->settings.genie),
                                               limit, frame, self->posteriors)
                     : jscc_joint_decode(&self->joint, limit, frame, self->posteriors);
    }
    const float size = result.checks_hold ? SURE_LLR : GUESSED_LLR;
    for (size_t i = 0; i < decoder->code->k; i++) {
        if (result.checks_hold || self->uses_list)
            self->posteriors[i] = frame->source[i] ? -size : size;
        bits[i] = self->posteriors[i] < 0;
    }
    return result;
}

void jscc_polar_share_decoder_priors(jscc_decoder *decoder)
{
    ((polar_decoder *)decoder)->shares_priors = true;
}

void jscc_polar_posteriors(jscc_decoder *decoder, float *llrs)
{
    for (size_t i = 0; i < decoder->code->k; i++)
        llrs[i] = -((polar_decoder *)decoder)->posteriors[i];
}

void jscc_polar_decoder_destroy(jscc_decoder *decoder)
{
    polar_decoder *self = (polar_decoder *)decoder;
    jscc_source_decoder_free(&self->frame.source_decoder);
    jscc_joint_free(&self->joint);
    jscc_list_free(&self->list);
    free(self);
}
