/**
 * @file
 * Refining: a local search that changes a lifted LDPC code, and compares the candidates by running
 * the real decoder.
 */
#ifndef JSCC_REFINE_H
#define JSCC_REFINE_H

#include <jscc/code.h>
#include <stdint.h>

JSCC_BEGIN_DECLS

/** The state of a refinement. */
typedef struct {
    int rounds;  /**< The rounds that are done. */
    int changes; /**< The changes that were kept. */

    /**
     * The SNR per source bit, in dB, at which candidates are compared. It falls as the code
     * improves, and a frame error rate (FER) of 0.01 comes a little above it.
     */
    double snr_db;

    /** The estimated error floor, as jscc_estimate_floor() defines it. */
    double floor_fer;

    /** The SNR per source bit of that estimate, in dB. */
    double floor_db;

    bool interrupted; /**< Whether `progress` ended the search. */
} jscc_refinement;

/** The settings of a refinement. Start from jscc_refine_defaults(). */
typedef struct {
    /** The probability of a one to design for, or JSCC_P_DESIGN. */
    double p;

    /** Each round tries 64 changes, and keeps at most one. */
    int rounds;

    /**
     * The highest estimated error floor that is free of cost, as a FER about 0.9 dB above FER 0.01.
     */
    double max_floor;

    /**
     * The search for trapping sets runs this many times as long. Long codes hide some from the
     * default of 1.
     */
    int floor_effort;

    /** A floor that is e times too high costs as much as this many more iterations a frame. */
    double floor_price;

    uint64_t seed; /**< The seed of the changes and the test frames. */

    /** 0 uses every core. The result does not depend on it. */
    int threads;

    /** The file in which it saves its state as it goes, and from which it resumes; or NULL. */
    const char *checkpoint;

    /** Is called after each round, unless it is NULL. Returning false ends the search. */
    bool (*progress)(const jscc_code *best, const jscc_refinement *so_far, void *context);

    void *context; /**< Is passed to `progress`. */
} jscc_refine_settings;

/**
 * Gives settings to start from.
 * @return Those of `jscc search refine`.
 */
JSCC_API jscc_refine_settings jscc_refine_defaults(void);

/**
 * Improves a code.
 * @param code A quasi-cyclic LDPC code, which stays as it is.
 * @param settings The settings.
 * @param[out] outcome The final state, or NULL.
 * @param[out] error Receives the cause of a failure.
 * @return A new code of the same k and n, for jscc_code_destroy(); or NULL.
 */
JSCC_API jscc_code *jscc_refine(const jscc_code *code, const jscc_refine_settings *settings,
                                jscc_refinement *outcome, jscc_error *error);

JSCC_END_DECLS
#endif
