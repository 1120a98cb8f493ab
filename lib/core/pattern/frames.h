/* The frames of a test pattern, of whichever kind: making them, decoding them, and finding their
 * numbers. */
#ifndef JSCC_PATTERN_FRAMES_H
#define JSCC_PATTERN_FRAMES_H

#include "link/frame/packet_codec.h"

#include <jscc/pattern.h>
#include <jscc/source.h>

struct jscc_pattern {
    jscc_arena arena;
    jscc_pattern_settings settings;
    jscc_pattern_info info;
    size_t signalling_bits; /* before the codeword; a packet has none */
    uint64_t sweep_word;

    /* A named code has the source's bits as they are. A mode and a packet have them as bytes. */
    jscc_source *source;
    size_t byte_count;
    jscc_encoder *encoder;
    jscc_decoder *decoder;
    jscc_packet_codec *packet_codec;

    uint8_t *drawn;   /* the source's bits, while they are turned into bytes or back */
    uint8_t *bytes;   /* of the frame that was made or decoded last */
    uint8_t *bits;    /* the k source bits of the frame that was made last */
    uint8_t *channel; /* its signalling field and codeword */
    uint8_t *decoded; /* k bits */
    float *llrs;      /* 2 n, for a simulation */
};

/* Fills `bytes`, `bits` and `channel`. A frame carries one bit of `sweep_word`. */
void jscc_pattern_make(jscc_pattern *self, uint64_t frame, uint64_t sweep_word);

/* Fills `decoded` from a codeword's LLRs. A packet's checks hold only if its CRC does too. */
jscc_decode_result jscc_pattern_decode(jscc_pattern *self, const float *llrs);

/* Fills `decoded` from a packet. */
void jscc_pattern_take_packet(jscc_pattern *self, const uint8_t *bytes);

/* Does what jscc_source_find() does, for the frame in `decoded`. */
bool jscc_pattern_find(jscc_pattern *self, uint64_t first, uint64_t stride, uint64_t count,
                       uint64_t *frame);

/* Counts `decoded` against `bits`. */
void jscc_pattern_count(const jscc_pattern *self, const jscc_decode_result *result,
                        jscc_counts *counts);

/* Counts the hard decisions of a codeword's LLRs against `channel`. */
void jscc_pattern_count_raw(const jscc_pattern *self, const float *llrs, jscc_point *point);

#endif
