/* What can be done with the codes of one family. factory.h has how they are made.
 *
 * A family's code, encoder and decoder each begin with the common struct below.
 */
#ifndef JSCC_CODE_FAMILY_H
#define JSCC_CODE_FAMILY_H

#include "base/isa.h"

#include <jansson.h>
#include <jscc/decoder.h>
#include <jscc/encoder.h>
#include <stdio.h>

typedef struct jscc_family jscc_family;

struct jscc_code {
    const jscc_family *family;
    char name[160];
    char fingerprint[17];
    size_t k;
    size_t n;
    size_t word_length;
    double compression; /* the share of k that its source part leaves; 0 if it has no such part */
    double design_p;
    jscc_code *fixed; /* the code that "auto:K" owns for its test pattern; NULL in any other */
};

struct jscc_encoder {
    const jscc_code *code;
    uint8_t *lowest_bits; /* stands in for a frame that has other bytes than 0 and 1 */
};

struct jscc_decoder {
    const jscc_code *code;
    jscc_decoder_settings settings; /* its strings are static */
    int default_iterations;
    bool decides_channel_bits;
    float largest_prior; /* It treats a larger prior as one of this size. */
    float
        prior_steps; /* It rounds a prior to so many steps in one unit of LLR, unless this is 0. */

    /* Unless it is NULL, a family that `reports_iterations` calls this before the first iteration
     * and after each. */
    void (*watch)(int iterations, void *watcher);
    void *watcher;
};

struct jscc_family {
    const char *name;

    bool reports_iterations; /* Its decoders call their `watch`. */

    /* Return the family's part of a code file, and of jscc_code_describe(). */
    json_t *(*store)(const jscc_code *code);
    json_t *(*describe)(const jscc_code *code);
    bool (*export_as)(const jscc_code *code, const char *format, FILE *file, jscc_error *error);
    void (*destroy)(jscc_code *code);

    jscc_encoder *(*create_encoder)(const jscc_code *code, jscc_error *error);
    bool (*encode)(jscc_encoder *encoder, const uint8_t *source, uint8_t *channel,
                   jscc_error *error);

    void (*word)(const jscc_encoder *encoder, uint8_t *word);
    void (*destroy_encoder)(jscc_encoder *encoder);

    /* Sets the algorithm, its list size and default_iterations; the caller fills in the rest. */
    jscc_decoder *(*create_decoder)(const jscc_code *code, const jscc_decoder_settings *settings,
                                    jscc_isa isa, jscc_error *error);
    /* The caller fills in the result's p. */
    jscc_decode_result (*decode)(jscc_decoder *decoder, const float *llrs, const float *priors,
                                 uint8_t *bits);
    void (*posteriors)(jscc_decoder *decoder, float *llrs);

    /* Gives the decisions on the latest frame's n channel bits, if the decoder makes them. */
    void (*channel_bits)(jscc_decoder *decoder, uint8_t *bits);
    void (*destroy_decoder)(jscc_decoder *decoder);

    /* These serve the functions of shared_priors.h. They are NULL if encoding needs no priors. */
    void (*share_encoder_priors)(jscc_encoder *encoder, const float *priors);
    bool (*always_fits)(jscc_encoder *encoder);
    void (*share_decoder_priors)(jscc_decoder *decoder);
};

/* Returns the p that a decoder starts a frame with. */
static inline double jscc_decoder_p(const jscc_decoder *decoder)
{
    return decoder->settings.p == JSCC_P_AUTO ? decoder->code->design_p : decoder->settings.p;
}

/* Sets the fingerprint from the common fields and the family's hash of its structure. */
void jscc_code_set_fingerprint(jscc_code *code, uint64_t structure_hash);

/* Rejects "auto:K" where one fixed code is needed. */
bool jscc_check_fixed(const jscc_code *code, jscc_error *error);

#endif
