/* The 8-bit layered decoder: moves frames in and out of the kernel's buffers. */
#include "base/bits.h"
#include "base/error.h"
#include "ldpc/decoding/engine.h"
#include "ldpc/decoding/int8_plan.h"

#include <stdlib.h>
#include <string.h>
#include <volk/volk.h>

/* Beliefs may saturate from when one of so many that are watched has reached this size. A smaller
 * circulant has wide beliefs from the start: its frames would too often saturate on a wrong word.
 */
enum {
    WATCHED_BELIEFS = 32,
    LARGE_BELIEF = 112
};

typedef struct {
    jscc_engine common;
    const jscc_ldpc_code *code;
    const jscc_int8_kernels *kernels;
    jscc_int8_plan plan;
    bool sends_source; /* some positions have both a prior and a channel value */
    int8_t *frame;     /* the values of the source, the channel or the word, in their own order */
    int8_t *image;     /* values in the order of the home buffers */
    size_t image_length;
    size_t failing_layer; /* where the latest test of the checks ended */
} int8_engine;

static void scatter_frame(const int8_engine *self, const jscc_spans *to, int8_t *image)
{
    for (const jscc_span *span = to->spans; span < to->spans + to->count; span++)
        memcpy(image + span->home, self->frame + span->offset, span->length);
}

static void scatter_value(const jscc_spans *to, int value, int8_t *image)
{
    for (const jscc_span *span = to->spans; span < to->spans + to->count; span++)
        memset(image + span->home, value, span->length);
}

static void gather_frame(const int8_engine *self, const jscc_spans *from)
{
    self->kernels->take_image(&self->plan.graph, from == &self->plan.word, self->image);
    for (const jscc_span *span = from->spans; span < from->spans + from->count; span++)
        memcpy(self->frame + span->offset, self->image + span->home, span->length);
}

static bool quantise(const int8_engine *self, const float *llrs, size_t count)
{
    return self->kernels->quantise(llrs, count, self->frame);
}

/* Returns whether some bits may be known, and so begin with saturated beliefs. */
static bool scatter_priors(const int8_engine *self, const float *priors, float prior, int8_t *image)
{
    const size_t k = self->code->common.k;
    int8_t *frame = self->frame;
    if (!priors) {
        quantise(self, &prior, 1);
        scatter_value(&self->plan.source, frame[0], image);
        return false;
    }
    const bool some_are_large = quantise(self, priors, k);
    for (size_t i = 0; some_are_large && i < k; i++) {
        const int known = (priors[i] <= -JSCC_KNOWN_LLR) - (priors[i] >= JSCC_KNOWN_LLR);
        frame[i] = (int8_t)(known * INT8_MAX + (known == 0) * frame[i]);
    }
    scatter_frame(self, &self->plan.source, image);
    return some_are_large;
}

/* Adds the frame's values to the beliefs at these spans. */
static void add_frame(const int8_engine *self, const jscc_spans *to)
{
    memset(self->image, 0, self->image_length);
    scatter_frame(self, to, self->image);
    self->kernels->add_image(&self->plan.graph, self->image);
}

static void widen(jscc_engine *engine)
{
    int8_engine *self = (int8_engine *)engine;
    if (self->plan.graph.arithmetic != JSCC_WIDE)
        self->kernels->widen(&self->plan.graph, self->image);
}

static void start(jscc_engine *engine, const float *llrs, const float *priors, float prior)
{
    int8_engine *self = (int8_engine *)engine;
    jscc_int8_plan *plan = &self->plan;
    int8_t *beliefs = plan->graph.beliefs;
    memset(plan->graph.messages, 0, plan->graph.message_count);
    memset(beliefs, 0, self->image_length);
    const bool has_known_bits = scatter_priors(self, priors, prior, beliefs);
    plan->graph.arithmetic = has_known_bits ? JSCC_SATURATING : JSCC_SMALL;
    scatter_value(&plan->shortened, INT8_MAX, beliefs);
    quantise(self, llrs, self->code->common.n);
    if (self->sends_source) {
        add_frame(self, &plan->sent);
    } else {
        scatter_frame(self, &plan->sent, beliefs);
        self->kernels->wrap_all(&plan->graph);
    }
    if (plan->graph.circulant < WATCHED_BELIEFS)
        widen(engine);
}

/* The bits that have the most checks are the first to saturate. */
static bool nears_saturation(const jscc_int8_plan *plan)
{
    const int8_t *beliefs = plan->graph.beliefs + plan->highest_degree_home;
    int large = 0;
    for (size_t i = 0; i < WATCHED_BELIEFS; i++)
        large |= abs(beliefs[i]) >= LARGE_BELIEF;
    return large;
}

static void iterate(jscc_engine *engine)
{
    int8_engine *self = (int8_engine *)engine;
    jscc_int8_graph *graph = &self->plan.graph;
    self->kernels->iterate(graph);
    if (graph->arithmetic == JSCC_SMALL && nears_saturation(&self->plan))
        graph->arithmetic = JSCC_SATURATING;
}

static bool may_have_saturated(const jscc_engine *engine)
{
    return ((const int8_engine *)engine)->plan.graph.arithmetic == JSCC_SATURATING;
}

static bool checks_hold(jscc_engine *engine)
{
    int8_engine *self = (int8_engine *)engine;
    return self->kernels->checks_hold(&self->plan.graph, &self->failing_layer);
}

static void shift_priors(jscc_engine *engine, float change)
{
    const int8_engine *self = (int8_engine *)engine;
    memset(self->image, 0, self->image_length);
    scatter_priors(self, NULL, change, self->image);
    self->kernels->add_image(&self->plan.graph, self->image);
}

static void add_llrs(jscc_engine *engine, const float *llrs)
{
    const int8_engine *self = (int8_engine *)engine;
    quantise(self, llrs, self->code->common.word_length);
    add_frame(self, &self->plan.word);
}

static void source_bits(jscc_engine *engine, uint8_t *bits)
{
    const int8_engine *self = (int8_engine *)engine;
    gather_frame(self, &self->plan.source);
    self->kernels->decide(self->frame, self->code->common.k, bits);
}

static void source_llrs(jscc_engine *engine, float *llrs)
{
    const int8_engine *self = (int8_engine *)engine;
    gather_frame(self, &self->plan.source);
    volk_8i_s32f_convert_32f(llrs, self->frame, -engine->steps, (unsigned)self->code->common.k);
}

static void word_llrs(jscc_engine *engine, float *llrs)
{
    const int8_engine *self = (int8_engine *)engine;
    gather_frame(self, &self->plan.word);
    volk_8i_s32f_convert_32f(llrs, self->frame, -engine->steps,
                             (unsigned)self->code->common.word_length);
}

static void destroy(jscc_engine *engine)
{
    int8_engine *self = (int8_engine *)engine;
    jscc_int8_plan_free(&self->plan);
    free(self->frame);
    free(self->image);
    free(self);
}

static bool allocate(int8_engine *self, jscc_error *error)
{
    const jscc_ldpc_code *code = self->code;
    const size_t vector_bytes = self->kernels->vector_bytes;
    if (!jscc_int8_plan_init(&self->plan, code, vector_bytes, error))
        return false;
    self->sends_source = strchr(code->layout.roles, 'b') != NULL;
    self->image_length = code->matrix.columns * self->plan.buffer_length;
    self->frame = jscc_allocate(jscc_round_up(code->common.word_length, vector_bytes), 1, error);
    self->image = jscc_allocate(self->image_length, 1, error);
    return self->frame && self->image;
}

jscc_engine *jscc_int8_engine_of_kernels(const jscc_ldpc_code *code,
                                         const jscc_int8_kernels *kernels, jscc_error *error)
{
    if (code->matrix.circulant == 1) {
        jscc_reject(error,
                    "the int8 decoder needs a quasi-cyclic code; %s takes layered or flooding",
                    code->common.name);
        return NULL;
    }
    int8_engine *self = jscc_allocate(1, sizeof *self, error);
    if (!self)
        return NULL;
    self->code = code;
    self->kernels = kernels;
    if (!allocate(self, error)) {
        destroy(&self->common);
        return NULL;
    }
    self->common = (jscc_engine){.start = start,
                                 .iterate = iterate,
                                 .checks_hold = checks_hold,
                                 .shift_priors = shift_priors,
                                 .add_llrs = add_llrs,
                                 .source_bits = source_bits,
                                 .source_llrs = source_llrs,
                                 .word_llrs = word_llrs,
                                 .destroy = destroy,
                                 .may_have_saturated = may_have_saturated,
                                 .widen = widen,
                                 .steps = JSCC_INT8_STEPS,
                                 .most_steps = JSCC_INT8_INPUT_CAP};
    return &self->common;
}

jscc_engine *jscc_int8_engine_create(const jscc_ldpc_code *code, jscc_isa isa, jscc_error *error)
{
    return jscc_int8_engine_of_kernels(code, JSCC_PICK_KERNELS(jscc_int8_kernels, isa), error);
}
