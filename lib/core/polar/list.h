/* Joint list decoding: each path runs successive cancellation on the channel and on the source, and
 * adds up both costs. That needs the kept bits on the channel's inputs, in their own order. */
#ifndef JSCC_POLAR_LIST_H
#define JSCC_POLAR_LIST_H

#include "polar/frame.h"
#include "polar/kernels/tree.h"

typedef struct {
    const jscc_polar_code *code;
    const jscc_tree_kernels *kernels;
    size_t paths;
    jscc_tree source;
    jscc_tree channel;

    /* The path metric of using each slot. A path pays for a slot, and all before it, when it first
     * puts a 1 there. A prior for each bit would charge wrong paths too little, and the right one
     * again and again. */
    float slot_costs[JSCC_POLAR_MAX_SLOTS + 1];
    jscc_path_bits slots_paid;

    jscc_path_llrs costs;       /* infinite for a lane that has no path yet */
    jscc_path_llrs other_costs; /* of each path, had it taken the other bit */
} jscc_list;

static inline bool jscc_list_can_decode(const jscc_polar_code *code)
{
    return !code->design.systematic && !code->design.mapped;
}

/* Free it even after a failure. */
bool jscc_list_init(jscc_list *self, const jscc_polar_code *code, int paths, jscc_isa isa,
                    jscc_error *error);
void jscc_list_free(jscc_list *self);

/* Takes what jscc_joint_load() does. Leaves its best guess in the frame's `source`, and returns
 * whether the CRC holds. */
bool jscc_list_decode(jscc_list *self, const float *llrs, const float *priors,
                      jscc_polar_frame *frame);

#endif
