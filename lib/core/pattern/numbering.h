/* Frame synchronisation for a test pattern: it finds the number of a frame, even of one that does
 * not decode, and collects the sweep that the frames state. */
#ifndef JSCC_PATTERN_NUMBERING_H
#define JSCC_PATTERN_NUMBERING_H

#include "pattern/frames.h"

typedef struct {
    jscc_pattern *pattern;
    float *mean_symbols; /* of the pattern's codewords */
    double burst_samples;

    /* The latest frame that was recognised, and the position of its burst. */
    bool has_started;
    uint64_t frame;
    double position;
    uint64_t misses; /* the bursts since then */

    /* The bits of the sender's sweep that have been heard, and their values. */
    uint64_t heard_mask;
    uint64_t heard_word;
} jscc_numbering;

/* A received burst, which the pattern has just decoded. */
typedef struct {
    const float *llrs; /* of its codeword */
    double position;
    bool checks_hold;
    jscc_frame_number number; /* as far as its signalling field tells */
    bool has_sweep_bit;
    bool sweep_bit;
} jscc_test_burst;

void jscc_numbering_init(jscc_numbering *self, jscc_pattern *pattern, double burst_samples,
                         jscc_arena *arena);

/* Returns whether the burst is of the pattern. Then its number is `frame`, and the pattern has made
 * that frame. */
bool jscc_numbering_recognise(jscc_numbering *self, const jscc_test_burst *burst);

#endif
