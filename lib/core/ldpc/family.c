/* The LDPC family's table of functions. */
#include "ldpc/family.h"

#include "base/error.h"
#include "ldpc/decoding/decoder.h"
#include "ldpc/encoding/encoder.h"
#include "ldpc/files/export.h"
#include "ldpc/files/store.h"
#include "ldpc/origin.h"

#include <stdlib.h>

static void destroy(jscc_code *common)
{
    jscc_ldpc_code *code = (jscc_ldpc_code *)common;
    jscc_matrix_free(&code->matrix);
    jscc_solver_free(&code->solver);
    jscc_layout_free(&code->layout);
    jscc_layout_free(&code->bit_layout);
    free(code->block_roles);
    free(code);
}

const jscc_family jscc_ldpc_family = {
    .name = "ldpc",
    .reports_iterations = true,
    .store = jscc_ldpc_store,
    .describe = jscc_ldpc_describe,
    .export_as = jscc_ldpc_export,
    .destroy = destroy,
    .create_encoder = jscc_ldpc_encoder_create,
    .encode = jscc_ldpc_encode,
    .word = jscc_ldpc_encoder_word,
    .destroy_encoder = jscc_ldpc_encoder_destroy,
    .create_decoder = jscc_ldpc_decoder_create,
    .decode = jscc_ldpc_decode,
    .posteriors = jscc_ldpc_posteriors,
    .channel_bits = jscc_ldpc_channel_bits,
    .destroy_decoder = jscc_ldpc_decoder_destroy,
};

jscc_protograph *jscc_protograph_of_code(const jscc_code *code, jscc_error *error)
{
    if (code->family == &jscc_ldpc_family)
        return jscc_ldpc_protograph(jscc_ldpc(code), error);
    jscc_reject(error, "%s is not an LDPC code, so it has no protograph", code->name);
    return NULL;
}
