/**
 * @file
 * The source model, which learns a stream of packets and predicts each byte of the next one.
 *
 * It knows no protocol. It sorts the packets into kinds, each of one length and layout, and keeps
 * the latest packets of each kind. From those it finds which bytes are constant, and which count,
 * drift or repeat. Its memory is bounded. A model belongs to one thread at a time.
 */
#ifndef JSCC_SOURCE_MODEL_H
#define JSCC_SOURCE_MODEL_H

#include <jscc/error.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

JSCC_BEGIN_DECLS

/** The length of the longest packet. The shortest has one byte. */
#define JSCC_MAX_PACKET_BYTES 1024

/** The most kinds of packets that a model keeps. The least likely to come again makes room. */
#define JSCC_MAX_PACKET_KINDS 96

/** A model of a stream of packets. */
typedef struct jscc_source_model jscc_source_model;

/**
 * Creates a model that has learnt nothing.
 * @param[out] error Receives the cause of a failure.
 * @return A model for jscc_source_model_destroy(), or NULL.
 */
JSCC_API jscc_source_model *jscc_source_model_create(jscc_error *error);

/**
 * Reads a model file.
 * @param path The file's name.
 * @param[out] error Receives the cause of a failure, such as damage or a later version.
 * @return A model for jscc_source_model_destroy(), or NULL.
 */
JSCC_API jscc_source_model *jscc_source_model_load(const char *path, jscc_error *error);

/**
 * Writes a model file, whole or not at all.
 * @param model The model.
 * @param path The file's name.
 * @param[out] error Receives the cause of a failure.
 * @return Whether it succeeded.
 */
JSCC_API bool jscc_source_model_save(const jscc_source_model *model, const char *path,
                                     jscc_error *error);

/**
 * Copies a model.
 * @param model The model.
 * @param[out] error Receives the cause of a failure.
 * @return A model for jscc_source_model_destroy(), or NULL.
 */
JSCC_API jscc_source_model *jscc_source_model_copy(const jscc_source_model *model,
                                                   jscc_error *error);

/**
 * Frees a model.
 * @param model The model, or NULL.
 */
JSCC_API void jscc_source_model_destroy(jscc_source_model *model);

/** How well a packet was predicted. */
typedef struct {
    /** Minus the base-2 logarithm of its probability, once its kind and gap are known. */
    double bits;

    /** The number of its kind. A kind keeps its number while the model keeps it. */
    uint64_t kind;

    /** Receives each byte's share of `bits`, unless it is NULL. The caller sets it. */
    float *byte_bits;
} jscc_surprise;

/**
 * Learns the next packet.
 * @param model The model.
 * @param bytes The packet.
 * @param length Its length, from 1 to JSCC_MAX_PACKET_BYTES.
 * @param time When it came, in any unit, or NaN. Times help to tell how many packets were lost.
 * @param[in,out] surprise Receives how well it was predicted, unless it is NULL, which is faster.
 * @param[out] error Receives the cause of a failure.
 * @return Whether it succeeded.
 */
JSCC_API bool jscc_source_model_learn(jscc_source_model *model, const uint8_t *bytes, size_t length,
                                      double time, jscc_surprise *surprise, jscc_error *error);

/**
 * Counts what a model has learnt.
 * @param model The model.
 * @return The number of packets, over its whole life.
 */
JSCC_API uint64_t jscc_source_model_packets(const jscc_source_model *model);

/** One guess at what the next packet is. It is valid until the model learns again. */
typedef struct {
    size_t length; /**< The packet's length. */

    /** The index of its kind, or JSCC_MAX_PACKET_KINDS for a packet of a new kind. */
    size_t kind;

    /** It is this many packets after its kind's latest one. 0 stands for many. */
    unsigned gap;

    double probability; /**< Roughly how likely the guess is. */
} jscc_packet_context;

/**
 * Lists the guesses at the next packet, if that has some length.
 * @param model The model.
 * @param length The length.
 * @param time The time now, as in jscc_source_model_learn().
 * @param[out] contexts Receives the guesses, likeliest first.
 * @param most The room in `contexts`.
 * @return Their number, which is 0 if the model can say nothing.
 */
JSCC_API size_t jscc_source_model_contexts(const jscc_source_model *model, size_t length,
                                           double time, jscc_packet_context *contexts, size_t most);

/** A distribution for each byte of a packet. */
typedef struct {
    size_t length; /**< The packet's length. */

    /** For each byte, the probabilities of its 256 values. */
    const float (*probabilities)[256];

    double entropy; /**< The sum of the distributions' entropies, in bits. */
} jscc_prediction;

/**
 * Predicts the next packet.
 * @param model The model.
 * @param context One of the guesses of jscc_source_model_contexts().
 * @return The prediction, which belongs to the model and is valid until the next call on it; or
 *     NULL if the context is not one of the model's.
 */
JSCC_API const jscc_prediction *jscc_source_model_predict(jscc_source_model *model,
                                                          const jscc_packet_context *context);

/**
 * Turns a prediction into a prior for each bit. A byte's bits are far from independent, so each
 * prior takes in what the decoder says of the byte's other bits.
 * @param prediction The prediction.
 * @param extrinsics The decoder's extrinsic LLR for each bit, most significant first; or NULL.
 * @param[out] priors Receives a prior LLR for each bit.
 */
JSCC_API void jscc_prediction_priors(const jscc_prediction *prediction, const float *extrinsics,
                                     float *priors);

JSCC_END_DECLS
#endif
