/* One round of refining: the code and a few dozen candidates decode the same test frames, and the
 * best candidate takes the code's place if it is clearly better. */
#ifndef JSCC_DESIGN_REFINE_ROUND_H
#define JSCC_DESIGN_REFINE_ROUND_H

#include "design/refine/test_frames.h"
#include "ldpc/weak_sets.h"

#include <jscc/refine.h>

/* A round's outcome depends only on the settings, the code and `state`. */
typedef struct {
    const jscc_refine_settings *settings;
    size_t threads;
    jscc_weak_costs costs;

    jscc_code *code; /* with one copy of its protograph */
    jscc_weak_sets *weak;
    jscc_refinement state;

    jscc_test_frames test_frames;
    int *scores; /* the iterations that the code takes for each frame */
} jscc_refiner;

/* Runs the code alone on new frames, and moves the SNR toward where about one in eight fails.
 * `failures` gets the share that did. */
bool jscc_refiner_calibrate(jscc_refiner *self, jscc_random *random, double *failures,
                            jscc_error *error);

bool jscc_refiner_run_round(jscc_refiner *self, jscc_error *error);

/* Sets the state's floor, and returns the set that adds most to it, or NULL. */
const jscc_weak_set *jscc_refiner_update_floor(jscc_refiner *self);

#endif
