/* The double polar family's table of functions. */
#include "polar/family.h"

#include "base/error.h"
#include "polar/decoder.h"
#include "polar/encoder.h"

#include <stdlib.h>

/* The construction is part of the format, so a file holds only its settings. */
static json_t *store(const jscc_code *code)
{
    const jscc_polar_design *design = &jscc_polar(code)->design;
    return json_pack("{sI sI sI sb sb sb}", "n", (json_int_t)design->n, "kept_bits",
                     (json_int_t)design->kept, "error_slots", (json_int_t)design->slots,
                     "systematic", design->systematic, "mapping", design->mapped, "bp_guesses",
                     design->bp_guesses);
}

static json_t *describe(const jscc_code *common)
{
    const jscc_polar_code *code = jscc_polar(common);
    const double mean_bits = (double)code->kept + code->mean_errors * (double)code->index_bits;
    json_t *json = store(common);
    json_object_update_new(json, json_pack("{sf sf sf}", "source_rate", common->compression,
                                           "mean_errors", code->mean_errors, "mean_source_rate",
                                           mean_bits / (double)common->k));
    return json;
}

static bool export_as(const jscc_code *code, const char *format, FILE *file, jscc_error *error)
{
    (void)format;
    (void)file;
    return jscc_reject(error,
                       "%s has no parity-check matrix to export: its frozen positions change "
                       "from frame to frame",
                       code->name);
}

static void destroy(jscc_code *code)
{
    free(code);
}

const jscc_family jscc_polar_family = {
    .name = "polar",
    .store = store,
    .describe = describe,
    .export_as = export_as,
    .destroy = destroy,
    .create_encoder = jscc_polar_encoder_create,
    .encode = jscc_polar_encode,
    .word = jscc_polar_encoder_word,
    .destroy_encoder = jscc_polar_encoder_destroy,
    .create_decoder = jscc_polar_decoder_create,
    .decode = jscc_polar_decode,
    .posteriors = jscc_polar_posteriors,
    .destroy_decoder = jscc_polar_decoder_destroy,
    .share_encoder_priors = jscc_polar_share_encoder_priors,
    .always_fits = jscc_polar_always_fits,
    .share_decoder_priors = jscc_polar_share_decoder_priors,
};
