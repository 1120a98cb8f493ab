/* Finds the bursts in a stream of samples, and acquires each one's timing and carrier. */
#ifndef JSCC_LINK_BURST_SYNCHRONISER_H
#define JSCC_LINK_BURST_SYNCHRONISER_H

#include "link/burst/demodulation/demodulator.h"
#include "link/burst/input.h"

enum {
    JSCC_MAX_BURST_KINDS = 4
};

typedef struct {
    double samples_per_symbol;
    double search; /* in symbol rates */
    size_t kinds;
    jscc_burst_description descriptions[JSCC_MAX_BURST_KINDS];

    /* Kinds that share a preamble are told apart by their pilots, which takes the longest one's
     * time. This function may settle it sooner. It gets rough LLRs of a frame's first
     * JSCC_HEAD_BITS, and returns their log-likelihood for one kind. It may be NULL. */
    float (*weigh_head)(void *context, size_t kind, const float *llrs);
    void *context;
} jscc_synchroniser_settings;

typedef struct jscc_synchroniser jscc_synchroniser;

jscc_synchroniser *jscc_synchroniser_create(const jscc_synchroniser_settings *settings,
                                            jscc_arena *arena);

/* Returns the layouts of its kinds. */
const jscc_burst_layout *jscc_synchroniser_layouts(const jscc_synchroniser *self);

/* Makes room for a burst of any of its kinds. */
jscc_acquired_burst jscc_synchroniser_new_burst(const jscc_synchroniser *self, jscc_arena *arena);

/* Returns its input, to tune, to narrow and to end. */
jscc_input *jscc_synchroniser_input(jscc_synchroniser *self);

/* These do what the functions of jscc_burst_receiver do. */
jscc_interference jscc_synchroniser_interference(const jscc_synchroniser *self);
size_t jscc_synchroniser_write(jscc_synchroniser *self, const float *samples, size_t count);

/* Acquires the next burst whose samples have all been written. Returns false if there is none. */
bool jscc_synchroniser_read(jscc_synchroniser *self, jscc_acquired_burst *burst);

#endif
