/* Monte Carlo error rates, from real encoded frames. */
#ifndef JSCC_SIMULATE_H
#define JSCC_SIMULATE_H

#include <jscc/statistics.h>

JSCC_BEGIN_DECLS

typedef struct {
    double p;      /* the source's; the decoder is told decoder.p */
    double snr_db; /* Es/N0 per source bit */
    const char *channel;
    jscc_decoder_settings decoder;
    uint64_t max_frames;
    uint64_t max_frame_errors; /* ends the run sooner; 0 never does */
    uint64_t seed;
    int threads; /* 0 uses every core; the counts do not depend on it */

    /* Unless 0, this is the baseline of separate coding: so many source bits are compressed,
     * ideally, to the code's k uniform ones, and decoder.p should be 0.5. A frame whose index does
     * not fit, or is decoded wrongly, comes out as all of the common bit. */
    size_t separate_bits;

    /* Counts to go on from, with frame number start.frames. The limits include them. */
    jscc_counts start;

    /* Called now and then with the counts so far, unless NULL. Returning false ends the run. */
    bool (*progress)(const jscc_counts *counts, void *context);
    void *context;
} jscc_simulation;

JSCC_API jscc_simulation jscc_simulation_defaults(void);

JSCC_API bool jscc_simulate(const jscc_code *code, const jscc_simulation *simulation,
                            jscc_counts *counts, jscc_error *error);

/* Whether the counts have reached one of the limits. */
JSCC_API bool jscc_simulation_is_done(const jscc_simulation *simulation, const jscc_counts *counts);

/* The mutual information between the source bits and the decoder's LLRs, over max_frames frames.
 * Fills decoder.max_iterations + 1 values, the first from before any iteration, so that limit must
 * be set. A frame that ends early keeps its last value. */
JSCC_API bool jscc_measure_trajectory(const jscc_code *code, const jscc_simulation *simulation,
                                      double *information, jscc_error *error);

/* The Es/N0 per source bit that equals `snr_db` per `unit`: "source", "symbol" or "compressed". */
JSCC_API bool jscc_snr_per_source_bit(const jscc_code *code, double snr_db, const char *unit,
                                      double *source_snr_db, jscc_error *error);

JSCC_END_DECLS
#endif
