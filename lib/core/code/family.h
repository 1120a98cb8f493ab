/* What a family of codes provides. A new family is a folder, and a row in families.c.
 *
 * A family's code, encoder and decoder each begin with the common struct below.
 */
#ifndef JSCC_CODE_FAMILY_H
#define JSCC_CODE_FAMILY_H

#include "base/isa.h"
#include "code/spec.h"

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
};

struct jscc_encoder {
    const jscc_code *code;
    uint8_t *lowest_bits; /* stands in for a frame that has other bytes than 0 and 1 */

    /* The frame's priors, if its decoder will have the very same; else NULL. A family that
     * compresses by guessing needs them. */
    const float *shared_priors;

    size_t error_set_size; /* of the latest frame of a polar code */
};

struct jscc_decoder {
    const jscc_code *code;
    jscc_decoder_settings settings; /* its strings are static */
    int default_iterations;

    bool shares_priors; /* with the encoder, as its shared_priors */

    /* Unless NULL, the LDPC family calls this before the first iteration and after each. */
    void (*watch)(int iterations, void *watcher);
    void *watcher;
};

struct jscc_family {
    const char *name;

    /* Fills `entry` with the family's own entry at `index`; false past the last. */
    bool (*catalogue)(size_t index, jscc_catalogue_entry *entry);

    /* Builds the code that `spec` names. */
    jscc_code *(*open)(const jscc_spec *spec, jscc_error *error);

    /* The family's part of a code file. `load` takes name, k and design_p from `common`. */
    json_t *(*store)(const jscc_code *code);
    jscc_code *(*load)(const jscc_code *common, json_t *stored, jscc_error *error);

    /* Opens another program's matrix, from a NumPy file's bytes or from text, which it cuts up.
     * `circulant` is 0 unless the file is a table of shifts. Only the family of designs has this.
     */
    jscc_code *(*import)(const char *name, char *bytes, size_t size, size_t circulant,
                         jscc_error *error);

    json_t *(*describe)(const jscc_code *code);
    bool (*export_as)(const jscc_code *code, const char *format, FILE *file, jscc_error *error);
    void (*destroy)(jscc_code *code);

    jscc_encoder *(*create_encoder)(const jscc_code *code, jscc_error *error);
    bool (*encode)(jscc_encoder *encoder, const uint8_t *source, uint8_t *channel,
                   jscc_error *error);

    /* Whether no frame can fail to fit, given shared priors that are each 0 or known to be 0. NULL
     * if every frame always fits. */
    bool (*always_fits)(jscc_encoder *encoder);

    void (*word)(const jscc_encoder *encoder, uint8_t *word);
    void (*destroy_encoder)(jscc_encoder *encoder);

    /* Sets settings.algorithm and default_iterations; the caller fills in the rest. */
    jscc_decoder *(*create_decoder)(const jscc_code *code, const char *algorithm, jscc_isa isa,
                                    jscc_error *error);
    /* The caller fills in the result's p. */
    jscc_decode_result (*decode)(jscc_decoder *decoder, const float *llrs, const float *priors,
                                 uint8_t *bits);
    void (*posteriors)(jscc_decoder *decoder, float *llrs);
    void (*destroy_decoder)(jscc_decoder *decoder);
};

/* Sets the fingerprint from the common fields and the family's hash of its structure. */
void jscc_code_seal(jscc_code *code, uint64_t structure_hash);

#endif
