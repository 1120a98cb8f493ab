/* Improving a lifted LDPC code, with its real decoder as the judge. */
#ifndef JSCC_REFINE_H
#define JSCC_REFINE_H

#include <jscc/code.h>
#include <stdint.h>

JSCC_BEGIN_DECLS

typedef struct {
    int rounds;  /* that are done */
    int changes; /* that were kept */

    /* The SNR per source bit at which the code is tried. It falls as the code improves, and FER
     * 0.01 comes a little above it. */
    double snr_db;

    double floor_fer; /* as jscc_estimate_floor() would have it, at floor_db */
    double floor_db;
    bool interrupted;
} jscc_refinement;

typedef struct {
    double p;         /* or JSCC_P_DESIGN */
    int rounds;       /* each tries a few dozen changes, and keeps at most one */
    double max_floor; /* the FER that weak sets may cause, about 0.9 dB above FER 0.01 */
    int floor_effort; /* in the search for those sets; long codes hide some from the usual 1 */
    double
        floor_price; /* a floor that is e times too high is as bad as so many iterations a frame */
    uint64_t seed;
    int threads; /* 0 uses every core; the result does not depend on it */

    /* It saves its state in this file as it goes, and resumes from it. NULL for none. */
    const char *checkpoint;

    /* Called after each round, unless NULL. Returning false ends the search. */
    bool (*progress)(const jscc_code *best, const jscc_refinement *so_far, void *context);
    void *context;
} jscc_refine_settings;

JSCC_API jscc_refine_settings jscc_refine_defaults(void);

/* Returns a code of the same k and n, designed for p. `outcome` may be NULL. */
JSCC_API jscc_code *jscc_refine(const jscc_code *code, const jscc_refine_settings *settings,
                                jscc_refinement *outcome, jscc_error *error);

JSCC_END_DECLS

#endif
