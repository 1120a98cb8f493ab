/* The 8-bit layered decoder: moves frames in and out of the kernel's buffers. */
#include "base/bits.h"
#include "base/error.h"
#include "ldpc/decoding/engine.h"
#include "ldpc/decoding/int8_plan.h"

#include <stdlib.h>
#include <string.h>
#include <volk/volk.h>

typedef struct {
    jscc_engine common;
    const jscc_ldpc_code *code;
    const jscc_int8_kernels *kernels;
    jscc_int8_plan plan;
    bool sends_source; /* some positions have both a prior and a channel value */
    int8_t *frame;     /* k source or n channel values, in their own order */
    int8_t *image;     /* values in the order of the home buffers */
    size_t image_length;
} int8_engine;

static void scatter_frame(const int8_engine *self, const jscc_pieces *to)
{
    for (const jscc_piece *piece = to->pieces; piece < to->pieces + to->count; piece++)
        memcpy(self->image + piece->home, self->frame + piece->offset, piece->length);
}

static void scatter_value(const int8_engine *self, const jscc_pieces *to, int value)
{
    for (const jscc_piece *piece = to->pieces; piece < to->pieces + to->count; piece++)
        memset(self->image + piece->home, value, piece->length);
}

static void gather_source(const int8_engine *self)
{
    const jscc_pieces *from = &self->plan.source;
    self->kernels->take_image(&self->plan.graph, self->image);
    for (const jscc_piece *piece = from->pieces; piece < from->pieces + from->count; piece++)
        memcpy(self->frame + piece->offset, self->image + piece->home, piece->length);
}

static bool quantise(const int8_engine *self, const float *llrs, size_t count)
{
    return self->kernels->quantise(self->plan.graph.precision, llrs, count, self->frame);
}

static void scatter_priors(const int8_engine *self, const float *priors, float prior)
{
    const size_t k = self->code->common.k;
    int8_t *frame = self->frame;
    if (!priors) {
        quantise(self, &prior, 1);
        scatter_value(self, &self->plan.source, frame[0]);
        return;
    }
    const bool some_are_large = quantise(self, priors, k);
    for (size_t i = 0; some_are_large && i < k; i++) {
        const int known = (priors[i] <= -JSCC_KNOWN_LLR) - (priors[i] >= JSCC_KNOWN_LLR);
        frame[i] = (int8_t)(known * INT8_MAX + (known == 0) * frame[i]);
    }
    scatter_frame(self, &self->plan.source);
}

static void start(jscc_engine *engine, const float *llrs, const float *priors, float prior)
{
    const int8_engine *self = (int8_engine *)engine;
    const jscc_int8_plan *plan = &self->plan;
    self->kernels->clear(&plan->graph);
    memset(self->image, 0, self->image_length);
    scatter_priors(self, priors, prior);
    scatter_value(self, &plan->zeros, INT8_MAX);
    if (self->sends_source) {
        self->kernels->add_image(&plan->graph, self->image);
        memset(self->image, 0, self->image_length);
    }
    quantise(self, llrs, self->code->common.n);
    scatter_frame(self, &plan->sent);
    self->kernels->add_image(&plan->graph, self->image);
}

static void iterate(jscc_engine *engine, bool early)
{
    const int8_engine *self = (int8_engine *)engine;
    self->kernels->iterate(&self->plan.graph, early && !self->plan.needs_large_messages);
}

static bool checks_hold(const jscc_engine *engine)
{
    const int8_engine *self = (const int8_engine *)engine;
    return self->kernels->checks_hold(&self->plan.graph);
}

static void shift_priors(jscc_engine *engine, float change)
{
    const int8_engine *self = (int8_engine *)engine;
    memset(self->image, 0, self->image_length);
    scatter_priors(self, NULL, change);
    self->kernels->add_image(&self->plan.graph, self->image);
}

static void source_bits(jscc_engine *engine, uint8_t *bits)
{
    const int8_engine *self = (int8_engine *)engine;
    gather_source(self);
    self->kernels->decide(self->frame, self->code->common.k, bits);
}

static void source_llrs(jscc_engine *engine, float *llrs)
{
    const int8_engine *self = (int8_engine *)engine;
    gather_source(self);
    volk_8i_s32f_convert_32f(llrs, self->frame, -engine->steps, (unsigned)self->code->common.k);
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
    const size_t longest = jscc_max(code->common.k, code->common.n);
    self->sends_source = strchr(code->layout.roles, 'b') != NULL;
    self->image_length = code->matrix.columns * self->plan.buffer_length;
    self->frame = jscc_allocate(jscc_round_up(longest, vector_bytes), 1, error);
    self->image = jscc_allocate(self->image_length, 1, error);
    return self->frame && self->image;
}

jscc_engine *jscc_int8_engine_create(const jscc_ldpc_code *code, jscc_isa isa, jscc_error *error)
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
    self->kernels = JSCC_PICK_KERNELS(jscc_int8_kernels, isa);
    if (!allocate(self, error)) {
        destroy(&self->common);
        return NULL;
    }
    const jscc_int8_precision *precision = self->plan.graph.precision;
    self->common = (jscc_engine){start,
                                 iterate,
                                 checks_hold,
                                 shift_priors,
                                 source_bits,
                                 source_llrs,
                                 destroy,
                                 (float)precision->steps,
                                 (float)precision->input_cap};
    return &self->common;
}
