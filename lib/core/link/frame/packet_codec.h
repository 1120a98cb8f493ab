/* The frame of link format 3: a packet and its CRC-32, as the source bits of one codeword. */
#ifndef JSCC_LINK_FRAME_PACKET_CODEC_H
#define JSCC_LINK_FRAME_PACKET_CODEC_H

#include "base/arena.h"
#include "ldpc/packet_code.h"

#include <jscc/decoder.h>

/* It opens the code of each length when that is first used, and keeps the latest ones. */
typedef struct jscc_packet_codec jscc_packet_codec;

/* The channel bits for each source bit are `expansion`, which is 2 or 4. */
typedef struct {
    size_t expansion;
    size_t length;
} jscc_packet_shape;

static inline size_t jscc_packet_frame_bits(jscc_packet_shape shape)
{
    return shape.expansion * 8 * (shape.length + JSCC_PACKET_CRC_BYTES);
}

jscc_packet_codec *jscc_packet_codec_create(jscc_arena *arena);

bool jscc_packet_codec_encode(jscc_packet_codec *codec, jscc_packet_shape shape,
                              const uint8_t *packet, uint8_t *channel, jscc_error *error);

/* One try at a frame. */
typedef struct {
    const float *llrs;
    int max_iterations;

    /* Unless it is NULL, this writes a prior for each of the packet's bits. It is called at first
     * with no extrinsics, and then every few iterations with the decoder's. */
    void (*priors)(const void *source, const float *extrinsics, float *priors);
    const void *source;

    uint8_t *packet; /* receives the best guess at the packet */
    bool good;       /* receives whether the CRC holds, and for belief propagation the checks */
    int iterations;  /* receives how many it took */
} jscc_packet_decoding;

/* Fails only for want of memory. */
bool jscc_packet_codec_decode(jscc_packet_codec *codec, jscc_packet_shape shape,
                              jscc_packet_decoding *frame, jscc_error *error);

/* Returns whether a frame is short enough for the next function. */
static inline bool jscc_packet_is_short(jscc_packet_shape shape)
{
    return jscc_packet_frame_bits(shape) / shape.expansion * (shape.expansion + 1) <=
           JSCC_THOROUGH_SHORT_COLUMNS;
}

/* Makes a try with list and ordered-statistics decoding, in about `max_iterations` in all, and with
 * no priors. Only the likeliest codeword meets the CRC, so this is one try, however long its list.
 */
bool jscc_packet_codec_search(jscc_packet_codec *codec, jscc_packet_shape shape,
                              jscc_packet_decoding *frame, jscc_error *error);

/* Returns the posterior LLRs of the channel bits after jscc_packet_codec_decode(). */
const float *jscc_packet_codec_posteriors(jscc_packet_codec *codec);

#endif
