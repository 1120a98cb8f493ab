/* The LDPC family's encoder: moves frames in and out of the solver's blocks. */
#include "ldpc/encoding/encoder.h"

#include "base/error.h"
#include "ldpc/code.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    jscc_encoder common;
    jscc_workspace workspace;
} ldpc_encoder;

jscc_encoder *jscc_ldpc_encoder_create(const jscc_code *code, jscc_error *error)
{
    ldpc_encoder *self = jscc_allocate(1, sizeof *self, error);
    if (!self)
        return NULL;
    self->common.code = code;
    if (jscc_workspace_init(&self->workspace, &jscc_ldpc(code)->solver, error))
        return &self->common;
    jscc_ldpc_encoder_destroy(&self->common);
    return NULL;
}

bool jscc_ldpc_encode(jscc_encoder *encoder, const uint8_t *source, uint8_t *channel,
                      jscc_error *error)
{
    (void)error; /* every frame has a codeword */
    const jscc_ldpc_code *code = jscc_ldpc(encoder->code);
    const jscc_solver *solver = &code->solver;
    const jscc_layout *layout = jscc_ldpc_is_imported(code) ? &code->bit_layout : &code->layout;
    const jscc_workspace *workspace = &((ldpc_encoder *)encoder)->workspace;
    for (size_t i = 0; i < layout->source.count; i++) {
        const jscc_run run = layout->source.runs[i];
        uint8_t *place = workspace->blocks + run.column * solver->stride + run.lane;
        memcpy(place, source + run.offset, run.length);
        memcpy(place + solver->circulant, source + run.offset, run.length);
    }
    jscc_solver_run(solver, workspace);
    for (size_t i = 0; i < layout->sent.count; i++) {
        const jscc_run run = layout->sent.runs[i];
        memcpy(channel + run.offset, workspace->blocks + run.column * solver->stride + run.lane,
               run.length);
    }
    return true;
}

void jscc_ldpc_encoder_word(const jscc_encoder *encoder, uint8_t *word)
{
    const jscc_solver *solver = &jscc_ldpc(encoder->code)->solver;
    const uint8_t *blocks = ((const ldpc_encoder *)encoder)->workspace.blocks;
    for (size_t column = 0; column < solver->columns; column++)
        memcpy(word + column * solver->circulant, blocks + column * solver->stride,
               solver->circulant);
}

void jscc_ldpc_encoder_destroy(jscc_encoder *encoder)
{
    jscc_workspace_free(&((ldpc_encoder *)encoder)->workspace);
    free(encoder);
}
