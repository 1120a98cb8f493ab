/* Successive cancellation for all paths of a list at once: a vector's lanes are the paths.
 *
 * When a path takes over another's lane, only the origins change. Each level's values follow when
 * they are next read.
 */
#ifndef JSCC_POLAR_KERNELS_TREE_H
#define JSCC_POLAR_KERNELS_TREE_H

#include "base/isa.h"

#include <jscc/decoder.h>
#include <stddef.h>
#include <stdint.h>

enum {
    JSCC_TREE_LEVELS = 15
};

typedef float jscc_path_llrs[JSCC_MAX_LIST_SIZE];
typedef uint8_t jscc_path_bits[JSCC_MAX_LIST_SIZE];

/* A level of 2^l values starts at index 2^l, so both arrays have 2 * length rows, each with a value
 * for every path. The top level's LLRs are the input, and its sums end up as the word. */
typedef struct {
    size_t stages;
    size_t paths;
    float *llrs;
    uint8_t *sums; /* of the finished left half at each level */
    jscc_path_bits llr_origins[JSCC_TREE_LEVELS];
    jscc_path_bits sum_origins[JSCC_TREE_LEVELS];
} jscc_tree;

typedef struct {
    /* Works out each path's LLR for bit `index`, which comes next, and adds to `costs` minus the
     * logarithm of the probability of a 0, and of a 1. */
    void (*path_metrics)(jscc_tree *tree, size_t index, jscc_path_llrs *costs);

    /* Takes each path's value for that bit. */
    void (*commit)(jscc_tree *tree, size_t index, const uint8_t *bits);
} jscc_tree_kernels;

JSCC_DECLARE_KERNELS(jscc_tree_kernels);

#endif
