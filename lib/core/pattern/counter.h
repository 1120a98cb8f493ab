/* Counts the errors in a test pattern's bursts, and the frames that never came. */
#ifndef JSCC_PATTERN_COUNTER_H
#define JSCC_PATTERN_COUNTER_H

#include "pattern/numbering.h"

typedef struct {
    jscc_pattern *pattern;
    jscc_pattern_receiver_settings settings;
    jscc_numbering numbering;
    jscc_pattern_status status;

    bool has_counted;
    uint64_t next_frame; /* the first that has not been counted */
    uint64_t restarts;
    uint64_t unheard; /* the frames at the sweep's end that were counted as lost */

    /* The frame whose copies are arriving. */
    unsigned copies;
    jscc_point frame;
    jscc_decode_result result;
    double snr_sum;
    float *llr_sums;
} jscc_pattern_counter;

void jscc_counter_init(jscc_pattern_counter *self, jscc_pattern *pattern,
                       const jscc_pattern_receiver_settings *settings, double burst_samples,
                       jscc_arena *arena);

/* These take any burst, and any packet. */
void jscc_counter_add_burst(jscc_pattern_counter *self, const jscc_burst *burst);
void jscc_counter_add_packet(jscc_pattern_counter *self, const jscc_received_packet *packet,
                             const jscc_burst *burst);

/* Returns how many of the sweep's frames had been sent by this position, if they followed the
 * latest without a pause. */
double jscc_counter_frames_due(const jscc_pattern_counter *self, double position);

/* Counts the sweep's frames before `end` that have not arrived as lost. */
void jscc_counter_give_up(jscc_pattern_counter *self, uint64_t end);

/* Does what jscc_pattern_receiver_warnings() does. */
size_t jscc_counter_warnings(const jscc_pattern_counter *self, jscc_error *warnings);

#endif
